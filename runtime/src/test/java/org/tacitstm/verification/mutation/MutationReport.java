package org.tacitstm.verification.mutation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.mutation.Mutator.Mutant;
import org.tacitstm.verification.sampling.Subject;

/** The {@code mutate} profile. Its name keeps it out of an ordinary build. */
class MutationReport {
  /**
   * The algorithms, and the part of the life cycle that carries out the protocol of {@code auto}.
   * Left out is what only chooses among correct paths, all of which the explorer takes: the
   * contention managers, and the timing of {@code auto}.
   */
  private static final String ALGORITHMS =
      "algorithm\\.(lockbased|nonblocking|hybrid)\\.(?!dstm\\.Conten)"
          + "|algorithm\\.(auto\\.Auto|Mode)"
          + "|internal\\.locking\\.(?!Sleepers)"
          + "|sync\\.(Presence|SequenceLock)"
          + "|transaction\\.Attempt\\.(confirm|open(Under|Optim|To)|(tryT|t)akeGate|lock)"
          + "|transaction\\.AttemptControl\\."
          + "(try.*Routine|finishRoutine|continue|beginSteered|beginAlone|isConsistent|release)";

  /** Is searched for in the full name of each method. */
  private static final Pattern METHODS =
      Pattern.compile(System.getProperty("mutate.methods", ALGORITHMS));

  /** How many seeds of each subject are searched for samples that a mutant would change. */
  private static final int SEEDS = Integer.getInteger("explore.samples", 800);

  /** How many such samples each mutant must pass to survive. */
  private static final int FIRST_TRIALS = 200;

  /** How many further seeds one must pass if its survival has not been explained. */
  private static final int FURTHER_TRIALS = Integer.getInteger("mutate.trials", 50_000);

  private record Sample(Subject subject, long seed) {}

  private final Mutator mutator = new Mutator(METHODS);
  private final Map<Integer, List<Sample>> trials = new HashMap<>();

  private final Map<RareSchedule, BitSet> schedules = new LinkedHashMap<>();

  @Test
  void everyMutantIsKilledOrExplained() throws IOException {
    findTrials();
    Survivors survivors = Survivors.read();
    Map<String, Integer> totals = new TreeMap<>();
    int unexplained = 0;
    for (int number = 0; number < mutator.mutants().size(); number++) {
      Mutant mutant = mutator.mutants().get(number);
      String kind = survivors.kindOf(mutant.name());
      boolean killed = isKilled(number, kind == null ? FURTHER_TRIALS : 0);
      totals.merge(killed ? "killed" : kind == null ? "unexplained" : kind, 1, Integer::sum);
      if (!killed && kind == null) {
        unexplained++;
        String fate = trials.containsKey(number) ? "survived" : "changed no sample";
        System.out.printf("%s (%s) %s%n", mutant.name(), mutant.source(), fate);
      } else if (killed && survivors.names(mutant.name())) {
        System.out.printf("%s is killed, and needs no explanation%n", mutant.name());
      }
    }
    System.out.printf("%d mutants: %s%n", mutator.mutants().size(), totals);
    assertEquals(0, unexplained, "mutants that survivors.txt does not explain");
  }

  private void findTrials() {
    List<Subject> subjects = Subject.matching(System.getProperty("explore.only", ""), mutator);
    for (RareSchedule schedule : RareSchedule.all(mutator)) {
      Switchboard.activate(Switchboard.NONE);
      schedule.run();
      schedules.put(schedule, (BitSet) Switchboard.differing().clone());
    }
    for (long seed = 0; seed < SEEDS; seed++) {
      for (Subject subject : subjects) {
        Switchboard.activate(Switchboard.NONE);
        subject.check(seed);
        Sample sample = new Sample(subject, seed);
        BitSet differing = Switchboard.differing();
        differing.stream().forEach(mutant -> addTrial(mutant, sample));
      }
    }
  }

  private void addTrial(int mutant, Sample sample) {
    List<Sample> samples = trials.computeIfAbsent(mutant, unused -> new ArrayList<>());
    if (samples.size() < FIRST_TRIALS) {
      samples.add(sample);
    }
  }

  private boolean isKilled(int mutant, int furtherTrials) {
    List<Sample> samples = trials.getOrDefault(mutant, List.of());
    Switchboard.activate(mutant);
    if (samples.stream().anyMatch(sample -> !sample.subject.passes(sample.seed))
        || failsASchedule(mutant)) {
      return true;
    }
    for (int trial = 0; !samples.isEmpty() && trial < furtherTrials; trial++) {
      if (!samples.get(trial % samples.size()).subject.passes(SEEDS + trial)) {
        return true;
      }
    }
    return false;
  }

  private boolean failsASchedule(int mutant) {
    return schedules.entrySet().stream()
        .anyMatch(entry -> entry.getValue().get(mutant) && fails(entry.getKey(), mutant));
  }

  private static boolean fails(RareSchedule schedule, int mutant) {
    Switchboard.activate(mutant);
    try {
      schedule.run();
      return false;
    } catch (Violation violation) {
      return true;
    } catch (IllegalStateException scriptDoesNotFit) {
      return false;
    }
  }
}
