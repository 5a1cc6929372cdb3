package org.tacitstm.samples.soak;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.OwnJar;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Starts a {@link SoakJvm} for each algorithm in turn. */
@Command(
    name = "soak",
    description = "Runs the samples under forced aborts, and checks that memory stays flat.")
public final class Soak implements Callable<Integer> {
  private static final long GRACE_SECONDS = 120;

  @Option(names = "--seconds", converter = Count.class, description = "For each algorithm.")
  int seconds = 60;

  @Option(names = "--algorithms", split = ",", paramLabel = "NAME", description = "Which to soak.")
  List<String> algorithms = new ArrayList<>(AlgorithmChoice.names());

  @Option(names = "--chaos", description = "The chance of a forced abort at an access or a commit.")
  double chaos = 0.002;

  @Option(
      names = "--agent-jar",
      paramLabel = "FILE",
      defaultValue = "${sys:tacit.agent.jar:-agent/target/tacit-agent.jar}",
      description = "The agent.")
  Path agentJar = Path.of("");

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkOptions();
    List<String> failed = new ArrayList<>();
    for (String algorithm : algorithms) {
      System.out.println(algorithm);
      if (!survives(algorithm)) {
        failed.add(algorithm);
      }
    }
    System.out.println(failed.isEmpty() ? "All held." : "Failed: " + String.join(", ", failed));
    return failed.isEmpty() ? 0 : 1;
  }

  private void checkOptions() {
    for (String algorithm : algorithms) {
      if (!AlgorithmChoice.names().contains(algorithm)) {
        throw new UsageException(
            "no algorithm is named '" + algorithm + "'; choose from " + AlgorithmChoice.names());
      }
    }
    if (!(chaos > 0 && chaos < 1)) {
      throw new UsageException("--chaos must lie between 0 and 1");
    }
    if (!Files.isRegularFile(agentJar)) {
      throw new UsageException(agentJar + " is missing: build it with mvn package");
    }
  }

  private boolean survives(String algorithm) throws IOException, InterruptedException {
    String chance = BigDecimal.valueOf(chaos).toPlainString();
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-javaagent:" + agentJar + "=algorithm=" + algorithm + ",chaos=" + chance,
                // With these, a collection leaves only what is strongly reachable.
                "-XX:+UseSerialGC",
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-XX:SoftRefLRUPolicyMSPerMB=0",
                "-cp",
                OwnJar.path().toString(),
                SoakJvm.class.getName(),
                String.valueOf(seconds))
            .inheritIO()
            .start();
    try {
      if (!jvm.waitFor(seconds + GRACE_SECONDS, TimeUnit.SECONDS)) {
        System.out.println("  WRONG  it hung, and was stopped");
        return false;
      }
      return jvm.exitValue() == 0;
    } finally {
      jvm.destroyForcibly();
    }
  }
}
