package org.tacitstm.verification.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.mutation.Mutator.Mutant;
import org.tacitstm.verification.sampling.Subject;

/** The {@code mutate} profile. Its name keeps it out of an ordinary build. */
class MutationReport {
  /** The contention managers only choose whom to abort, and have tests of their own. */
  private static final String ALGORITHMS =
      "algorithm\\.(lockbased|nonblocking|hybrid)\\.(?!dstm\\.Conten)|\\.Presence";

  private static final Pattern CLASSES =
      Pattern.compile(System.getProperty("mutate.classes", ALGORITHMS));

  /** How many seeds of each subject are searched for samples that a mutant would change. */
  private static final int SEEDS = Integer.getInteger("explore.samples", 800);

  /** How many such samples each mutant must pass to survive. */
  private static final int FIRST_TRIALS = 200;

  /** How many further seeds one must pass if its survival has not been explained. */
  private static final int FURTHER_TRIALS = Integer.getInteger("mutate.trials", 50_000);

  private record Sample(Subject subject, long seed) {}

  private final Mutator mutator = new Mutator(CLASSES);
  private final Map<Integer, List<Sample>> trials = new HashMap<>();

  private final Map<RareSchedule, BitSet> schedules = new LinkedHashMap<>();

  @Test
  void everyMutantIsKilledOrExplained() throws IOException {
    findTrials();
    Set<String> explained = explainedSurvivors();
    Map<String, Integer> totals = new TreeMap<>();
    List<String> unexplained = new ArrayList<>();
    for (int number = 0; number < mutator.mutants().size(); number++) {
      Mutant mutant = mutator.mutants().get(number);
      String fate = fateOf(number, explained.contains(mutant.name()) ? 0 : FURTHER_TRIALS);
      totals.merge(fate, 1, Integer::sum);
      if (!fate.equals("killed") && !explained.contains(mutant.name())) {
        unexplained.add(mutant.name());
        System.out.printf("%s (%s) %s%n", mutant.name(), mutant.source(), fate);
      } else if (fate.equals("killed") && explained.contains(mutant.name())) {
        System.out.printf("%s is killed, and needs no explanation%n", mutant.name());
      }
    }
    System.out.printf("%d mutants: %s%n", mutator.mutants().size(), totals);
    assertEquals(0, unexplained.size(), "mutants that survivors.txt does not explain");
  }

  private void findTrials() {
    List<Subject> subjects =
        Subject.matching(System.getProperty("explore.only", "(?!auto)"), mutator);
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

  private String fateOf(int mutant, int furtherTrials) {
    List<Sample> samples = trials.getOrDefault(mutant, List.of());
    if (samples.isEmpty()) {
      return failsASchedule(mutant) ? "killed" : "changed no sample";
    }
    for (int trial = 0; trial < samples.size() + furtherTrials; trial++) {
      if (trial == samples.size() && failsASchedule(mutant)) {
        return "killed";
      }
      Sample sample = samples.get(trial % samples.size());
      Switchboard.activate(mutant);
      if (!sample.subject.passes(trial < samples.size() ? sample.seed : SEEDS + trial)) {
        return "killed";
      }
    }
    return "survived";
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

  private static Set<String> explainedSurvivors() throws IOException {
    try (InputStream in = MutationReport.class.getResourceAsStream("survivors.txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().collect(Collectors.toSet());
    }
  }
}
