package org.tacitstm.benchmarks.fork;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/**
 * The main class of a measured JVM. It reads one command from each line of its input, and answers
 * with a line of {@code name=number} pairs.
 */
public final class Fork {
  /** Starts an answer, and so tells it from what the JVM's own flags print. */
  public static final String ANSWER = "answer:";

  /** Builds the data anew, for the number of threads that follows. */
  public static final String OPEN = "open";

  /** Runs at full speed, for the milliseconds that follow. */
  public static final String RUN = "run";

  /** Runs with a clock around every operation, for the milliseconds that follow. */
  public static final String OBSERVE = "observe";

  /** Ends the threads and checks the data. */
  public static final String CHECK = "check";

  private final Workload workload;
  private final String contender;
  private @Nullable Crew crew;

  private Fork(Workload workload, String contender) {
    this.workload = workload;
    this.contender = contender;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    Fork fork = new Fork(Workload.named(arguments[0]), arguments[1]);
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      String[] words = line.split(" ", 2);
      int amount = Integer.parseInt(words[1]);
      Watchdog watchdog = new Watchdog(amount);
      StringBuilder answer = new StringBuilder(ANSWER);
      fork.obey(words[0], amount)
          .forEach((name, value) -> answer.append(' ').append(name).append('=').append(value));
      watchdog.disarm();
      System.out.println(answer);
    }
    System.exit(0);
  }

  private Map<String, Double> obey(String command, int amount) throws InterruptedException {
    switch (command) {
      case OPEN -> {
        crew = new Crew(workload.open(contender, amount), amount);
        // Every contender starts on compacted data, whatever garbage its set-up left in between.
        System.gc();
      }
      case RUN -> {
        return run(requireNonNull(crew), amount);
      }
      case OBSERVE -> {
        return requireNonNull(crew).observe(amount);
      }
      case CHECK -> requireNonNull(crew).dismissAndCheck();
      default -> throw new IllegalArgumentException("There is no command named " + command);
    }
    return Map.of();
  }

  private Map<String, Double> run(Crew running, int millis) throws InterruptedException {
    Map<String, Long> before = counts();
    Map<String, Double> metrics = new HashMap<>(running.run(millis));
    double operations = (double) running.operations();
    counts()
        .forEach(
            (name, count) ->
                metrics.put(name, (count - before.getOrDefault(name, 0L)) / operations));
    return metrics;
  }

  private Map<String, Long> counts() {
    Map<String, Long> counts = new HashMap<>();
    if (Contenders.isTacit(contender)) {
      Statistics statistics = Stm.statistics();
      counts.put(Metrics.ABORTS, statistics.aborts());
      counts.put(Metrics.IRREVOCABLE, statistics.irrevocable());
      statistics
          .abortsByCause()
          .forEach((cause, count) -> counts.put(Metrics.CAUSE_PREFIX.concat(cause), count));
      statistics
          .commitsByPath()
          .forEach((path, count) -> counts.put(Metrics.PATH_PREFIX.concat(path), count));
    }
    return counts;
  }
}
