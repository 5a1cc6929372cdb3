package org.tacitstm.benchmarks.permissiveness;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.samples.history.Replay;
import org.tacitstm.samples.history.Schedule;

/**
 * How many of some opaque histories each algorithm accepted.
 *
 * @param drawn how many histories were drawn to find the opaque ones
 * @param unsafe each history that an algorithm accepted although it is not opaque
 */
record Acceptance(int opaque, int drawn, Map<String, Integer> accepted, List<String> unsafe) {
  static final int TRIES = 100;

  /** The paper promises only that each opaque history has some chance. */
  static final String PERSISTENT = "avstm, any of " + TRIES + " runs";

  static Acceptance measure(RandomHistories histories, int opaque) {
    Map<String, Replay> replays = new LinkedHashMap<>();
    Replay.ALGORITHMS.forEach(choice -> replays.put(choice.argumentName(), new Replay(choice)));
    Replay avstm = new Replay(AlgorithmChoice.AVSTM);
    Map<String, Integer> accepted = new LinkedHashMap<>();
    List<String> unsafe = new ArrayList<>();
    int drawn = 0;
    for (int found = 0; found < opaque; drawn++) {
      Schedule history = histories.next();
      if (RandomHistories.isOpaque(history)) {
        found++;
        accepted.merge(PERSISTENT, acceptances(avstm, history, TRIES), Integer::sum);
        replays.forEach(
            (name, replay) -> accepted.merge(name, acceptances(replay, history, 1), Integer::sum));
      } else {
        replays.forEach(
            (name, replay) -> {
              if (replay.run(history).isAccepted()) {
                unsafe.add(name + " accepted " + history);
              }
            });
      }
    }
    return new Acceptance(opaque, drawn, accepted, unsafe);
  }

  double percent(String algorithm) {
    return 100.0 * accepted.getOrDefault(algorithm, 0) / opaque;
  }

  /** Returns half the width of a 95% confidence interval, in percentage points. */
  double error(String algorithm) {
    double percent = percent(algorithm);
    return 1.96 * Math.sqrt(percent * (100 - percent) / opaque);
  }

  /** Returns 1 if any of the runs accepts the history, and otherwise 0. */
  private static int acceptances(Replay replay, Schedule history, int runs) {
    return IntStream.range(0, runs).anyMatch(run -> replay.run(history).isAccepted()) ? 1 : 0;
  }
}
