package org.tacitstm.it.harness;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A JVM to start. Its methods return changed copies; agents and flags keep the order of the calls.
 *
 * <pre>{@code
 * Jvm.on(jdk).agent("tl2,chaos=0.1").flags("-Xmx64m").run(Main.class).assertQuietSuccess();
 * }</pre>
 */
public record Jvm(Jdk jdk, List<String> options, List<Path> classPath, Duration timeout) {

  /** Returns a JVM with no agent and the class path of these tests. */
  public static Jvm on(Jdk jdk) {
    return new Jvm(jdk, List.of(), testClassPath(), Duration.ofMinutes(3));
  }

  public static Path agentJar() {
    String jar = System.getProperty("tacit.agent.jar");
    return Path.of(Objects.requireNonNull(jar, "tacit.agent.jar is not set: run mvn verify"));
  }

  public static List<Path> testClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .toList();
  }

  /** Adds the packaged agent, with no arguments. */
  public Jvm agent() {
    return flags("-javaagent:" + agentJar());
  }

  public Jvm agent(String arguments) {
    return flags("-javaagent:" + agentJar() + "=" + arguments);
  }

  public Jvm flags(String... flags) {
    return new Jvm(jdk, concat(options, List.of(flags)), classPath, timeout);
  }

  /** Leaves out the optimizing compiler, which costs more than it saves on code that runs once. */
  public Jvm quickToStart() {
    return flags("-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=240m", "-XX:+UseSerialGC");
  }

  /** Replaces the class path. */
  public Jvm classPath(Path... entries) {
    return new Jvm(jdk, options, List.of(entries), timeout);
  }

  public Jvm alsoOnClassPath(Path... entries) {
    return new Jvm(jdk, options, concat(classPath, List.of(entries)), timeout);
  }

  public Jvm timeout(Duration limit) {
    return new Jvm(jdk, options, classPath, limit);
  }

  public Exit run(Class<?> main, String... arguments) {
    return run(concat(List.of(main.getName()), List.of(arguments)).toArray(String[]::new));
  }

  /** Runs whatever may follow the options: a main class, a source file, -jar or --module. */
  public Exit run(String... arguments) {
    List<String> command = new ArrayList<>(List.of(jdk.tool("java")));
    command.addAll(options);
    command.addAll(classPathOption());
    command.addAll(List.of(arguments));
    return Exit.of(command, timeout);
  }

  /** Runs this JDK's javac against this class path, and asserts that it succeeds. */
  public void compile(Path output, String... sourcesAndOptions) {
    List<String> command = new ArrayList<>(List.of(jdk.tool("javac"), "-d", output.toString()));
    command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-proc:none"));
    command.addAll(classPathOption());
    command.addAll(List.of(sourcesAndOptions));
    Exit.of(command, timeout).assertSuccess();
  }

  @Override
  public String toString() {
    return String.join(" ", concat(List.of(jdk.toString()), options))
        .replace("-javaagent:" + agentJar() + "=", "");
  }

  private List<String> classPathOption() {
    List<String> entries = classPath.stream().map(Path::toString).toList();
    return entries.isEmpty() ? List.of() : List.of("-cp", String.join(File.pathSeparator, entries));
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
