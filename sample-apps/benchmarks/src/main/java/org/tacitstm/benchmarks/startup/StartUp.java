package org.tacitstm.benchmarks.startup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.ClassFileLocator;
import org.tacitstm.benchmarks.workload.Contenders;

/** Times whole JVMs, from their launch to the line that {@link FirstCommit} prints. */
public final class StartUp {
  public static final String WORKLOAD = "startup";
  public static final String IDLE_AGENT = "idle-agent";
  public static final String NO_AGENT = "no-agent";

  private StartUp() {}

  /**
   * Launches the three kinds of JVM in turn, after a round that fills the file cache.
   *
   * @return the milliseconds of each kind
   */
  public static Map<String, List<Double>> measure(String agentFlag, int rounds)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("tacit-startup");
    Path program = folder.resolve("program.jar");
    Path idleAgent = folder.resolve("idle-agent.jar");
    try {
      writeJar(program, FirstCommit.class);
      writeJar(idleAgent, IdleAgent.class);
      String withByteBuddy = program + File.pathSeparator + jarOf(ByteBuddy.class);
      Map<String, List<String>> commands = new LinkedHashMap<>();
      commands.put(NO_AGENT, java("plain", "-cp", program.toString()));
      commands.put(IDLE_AGENT, java("plain", "-javaagent:" + idleAgent, "-cp", withByteBuddy));
      commands.put(
          Contenders.AUTO, java(FirstCommit.TRANSACTIONAL, agentFlag, "-cp", program.toString()));
      return timeInTurn(commands, rounds);
    } finally {
      Files.deleteIfExists(program);
      Files.deleteIfExists(idleAgent);
      Files.delete(folder);
    }
  }

  private static Map<String, List<Double>> timeInTurn(
      Map<String, List<String>> commands, int rounds) throws IOException, InterruptedException {
    Map<String, List<Double>> times = new LinkedHashMap<>();
    for (int round = 0; round <= rounds; round++) {
      for (Map.Entry<String, List<String>> command : commands.entrySet()) {
        double millis = millisToFirstLine(command.getValue());
        if (round > 0) {
          times.computeIfAbsent(command.getKey(), kind -> new ArrayList<>()).add(millis);
        }
      }
    }
    return times;
  }

  private static double millisToFirstLine(List<String> command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (BufferedReader output = jvm.inputReader(UTF_8)) {
      String line = output.readLine();
      long end = System.nanoTime();
      if (jvm.waitFor() != 0 || !"100".equals(line)) {
        throw new IOException("This JVM failed: " + String.join(" ", command));
      }
      return (end - start) / 1e6;
    }
  }

  private static List<String> java(String mode, String... options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(List.of(FirstCommit.class.getName(), mode));
    return command;
  }

  /** Each class gets a jar of its own, so that no JVM opens the suite's libraries. */
  private static void writeJar(Path jar, Class<?> only) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", only.getName());
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      out.putNextEntry(new JarEntry(only.getName().replace('.', '/') + ".class"));
      out.write(ClassFileLocator.ForClassLoader.read(only));
    }
  }

  private static Path jarOf(Class<?> member) throws IOException {
    try {
      return Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException malformed) {
      throw new IOException("Cannot locate the jar of " + member.getName(), malformed);
    }
  }
}
