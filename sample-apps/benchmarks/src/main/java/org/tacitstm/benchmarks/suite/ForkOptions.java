package org.tacitstm.benchmarks.suite;

import java.io.FileNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.workload.Contenders;
import picocli.CommandLine.Option;

/** The flags of the JVMs that are measured. */
public final class ForkOptions {
  /** A heap that is already paged in, or short runs would charge page faults to allocation. */
  private static final List<String> HEAP = List.of("-Xms128m", "-Xmx1g", "-XX:+AlwaysPreTouch");

  /**
   * A heap that keeps its size unless the data needs more. One that grew during a short turn would
   * charge that turn for paging it in, and only some contenders would pay.
   */
  private static final List<String> STEADY_HEAP =
      List.of("-Xms256m", "-Xmn128m", "-XX:GCTimeRatio=1");

  @Option(
      names = "--agent-jar",
      paramLabel = "<file>",
      defaultValue = "${sys:tacit.agent.jar:-agent/target/tacit-agent.jar}",
      description = "The agent (the one in agent/target).")
  Path agentJar = Path.of("");

  @Option(
      names = "--baseline-jar",
      paramLabel = "<file>",
      description = "Another agent, whose default algorithm joins the rivals.")
  @Nullable Path baselineJar;

  @Option(
      names = "--agent-arguments",
      paramLabel = "<key=value,...>",
      description = "More arguments for the agent.")
  String agentArguments = "";

  @Option(names = "--jvm", paramLabel = "<flag>", description = "One more flag for every fork.")
  List<String> moreFlags = new ArrayList<>();

  public void requireAgentJar() throws FileNotFoundException {
    if (!Files.isRegularFile(agentJar)) {
      throw new FileNotFoundException(agentJar + " is missing: build it with mvn package");
    }
    if (baselineJar != null && !Files.isRegularFile(baselineJar)) {
      throw new FileNotFoundException(baselineJar + " is missing");
    }
  }

  String agentFlag(String algorithm) {
    return "-javaagent:" + agentJar + "=algorithm=" + algorithm + "," + agentArguments;
  }

  /** Returns the flags for an algorithm's name, which further agent arguments may follow. */
  public List<String> flagsForAlgorithm(String algorithm) {
    List<String> flags = new ArrayList<>(HEAP);
    flags.add(agentFlag(algorithm));
    flags.addAll(moreFlags);
    return flags;
  }

  /** Locks and other STMs run with no agent. */
  List<String> flagsFor(String contender) {
    List<String> flags = new ArrayList<>(HEAP);
    flags.add(Compilers.KEEP_QUEUE);
    flags.addAll(STEADY_HEAP);
    if (Contenders.ALGORITHMS.contains(contender)) {
      flags.add(agentFlag(contender));
    } else if (contender.equals(Contenders.BASELINE)) {
      flags.add("-javaagent:" + baselineJar);
    }
    flags.addAll(moreFlags);
    return flags;
  }
}
