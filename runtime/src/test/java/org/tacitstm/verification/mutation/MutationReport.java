package org.tacitstm.verification.mutation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
          + "(try.*Routine|finishRoutine|continue|beginSteered|isConsistent)";

  /** Is searched for in the full name of each method. */
  private static final Pattern METHODS =
      Pattern.compile(System.getProperty("mutate.methods", ALGORITHMS));

  /** How many seeds of each subject are searched for samples that a mutant would change. */
  private static final int SEEDS = Integer.getInteger("explore.samples", 800);

  /** How many such samples each mutant must pass to survive. */
  private static final int FIRST_TRIALS = 200;

  /** How many further seeds one must pass if its survival has not been explained. */
  private static final int FURTHER_TRIALS = Integer.getInteger("mutate.trials", 50_000);

  private static final int TRIALS_BEFORE_SEARCHES = 2_000;

  private record Sample(Subject subject, long seed) {
    boolean fails() {
      return !subject.passes(seed);
    }
  }

  /**
   * A schedule or a search that the unchanged code passes, and the mutants that would change it.
   */
  private record Check(String name, Runnable body, BitSet differing) {
    static Check of(Object name, Runnable body) {
      Switchboard.activate(Switchboard.NONE);
      body.run();
      return new Check(name.toString(), body, (BitSet) Switchboard.differing().clone());
    }

    boolean kills(int mutant) {
      try {
        if (differing.get(mutant)) {
          body.run();
        }
        return false;
      } catch (Violation violation) {
        return true;
      } catch (IllegalStateException scriptDoesNotFit) {
        return false;
      }
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private final Mutator mutator = new Mutator(METHODS);
  private final Map<Integer, List<Sample>> trials = new HashMap<>();

  private final List<Check> schedules = new ArrayList<>();
  private final List<Check> searches = new ArrayList<>();

  @Test
  void everyMutantIsKilledOrExplained() throws IOException {
    findTrials();
    Survivors survivors = Survivors.read();
    Map<String, Integer> totals = new TreeMap<>();
    int unexplained = 0;
    for (int number = 0; number < mutator.mutants().size(); number++) {
      Mutant mutant = mutator.mutants().get(number);
      String kind = survivors.kindOf(mutant.name());
      Optional<?> killer = killerOf(number, kind != null);
      boolean killed = killer.isPresent();
      totals.merge(killed ? "killed" : kind == null ? "unexplained" : kind, 1, Integer::sum);
      if (!killed && kind == null) {
        unexplained++;
        String fate = trials.containsKey(number) ? "survived" : "changed no sample";
        System.out.printf("%s (%s) %s%n", mutant.name(), mutant.source(), fate);
      } else if (killed && survivors.names(mutant.name())) {
        System.out.printf("%s needs no explanation: it fails %s%n", mutant.name(), killer.get());
      }
    }
    System.out.printf("%d mutants: %s%n", mutator.mutants().size(), totals);
    assertEquals(0, unexplained, "mutants that survivors.txt does not explain");
  }

  private void findTrials() {
    List<Subject> subjects = Subject.matching(System.getProperty("explore.only", ""), mutator);
    RareSchedule.all(mutator).forEach(schedule -> schedules.add(Check.of(schedule, schedule::run)));
    NarrowSearch.all(mutator).forEach(search -> searches.add(Check.of(search, search::run)));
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

  /** Returns something that the mutant fails. The cheap trials come first. */
  private Optional<?> killerOf(int mutant, boolean isExplained) {
    List<Sample> samples = trials.getOrDefault(mutant, List.of());
    Switchboard.activate(mutant);
    Optional<Object> killer =
        Optional.empty().or(() -> samples.stream().filter(Sample::fails).findFirst());
    if (isExplained) {
      return killer;
    }
    int early = Math.min(TRIALS_BEFORE_SEARCHES, FURTHER_TRIALS);
    return killer
        .or(() -> schedules.stream().filter(check -> check.kills(mutant)).findFirst())
        .or(() -> failingSample(samples, 0, early))
        .or(() -> searches.stream().filter(check -> check.kills(mutant)).findFirst())
        .or(() -> failingSample(samples, early, FURTHER_TRIALS));
  }

  /** Tries new seeds on the subjects of some samples. */
  private static Optional<Sample> failingSample(List<Sample> samples, int from, int to) {
    return IntStream.range(from, samples.isEmpty() ? from : to)
        .mapToObj(n -> new Sample(samples.get(n % samples.size()).subject, SEEDS + n))
        .filter(Sample::fails)
        .findFirst();
  }
}
