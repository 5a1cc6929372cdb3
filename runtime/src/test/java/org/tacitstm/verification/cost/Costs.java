package org.tacitstm.verification.cost;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tacitstm.verification.driver.Arguments;
import org.tacitstm.verification.driver.SpeculationDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Step;

/**
 * Measures an algorithm by the metrics of Figure 1 in Kuznetsov and Ravi's paper on LP. Where a
 * metric is a worst case, it builds executions like those of the paper's proofs, so the result is a
 * lower bound. Every thread has run a transaction before, and no variables share a slot.
 */
final class Costs {
  /** Nothing runs alone, and DSTM aborts an owner at once, keeping no priority. */
  private static final String AS_PUBLISHED = ",locks=128,serialAfter=never,contention=aggressive";

  private final Explorer explorer;

  Costs(String algorithm) {
    explorer =
        Explorer.driving(SpeculationDriver.warmedUp(new Arguments(algorithm + AS_PUBLISHED)));
  }

  /** Returns the cost of the read that brings the read set to a size, with no rival. */
  Counts read(int readSet) {
    Script script = startAfter(readSet - 1, reads(readSet));
    return during(script, () -> script.runOperations(1, 1));
  }

  /** Returns the cost of writing one more variable and committing, with no rival. */
  Counts writeAndCommit(int readSet) {
    Script script = startAfter(readSet, reads(readSet) + " w" + readSet);
    return during(script, () -> script.finish(1));
  }

  /** Returns the cost of a whole transaction that only reads, with no rival. */
  Counts readOnly(int readSet) {
    return Counts.of(explorer.start(reads(readSet)).finish(1).steps());
  }

  /**
   * Counts the locations on which two transactions with disjoint data sets contend.
   *
   * @param connected whether a third has written the variables of both, and is paused
   */
  int contendedByDisjoint(boolean connected) {
    Script script = explorer.start("wx ; rx wx | wy ; ry wy | wx wy");
    // Two commits overlap first, after which each thread has any commit slot to itself.
    script.runUntil(1, step -> step.stores("x")).tryRunUntil(2, step -> step.stores("y"));
    script.runUntil(1, Costs::begins).runUntil(2, Costs::begins);
    script.runOperations(3, connected ? 2 : 0);
    List<Step> steps = stepsOf(script, () -> script.finish(1).finish(2));
    Set<String> contended = new HashSet<>();
    for (Step update : steps) {
      for (Step other : steps) {
        if (update.type().isUpdate()
            && other.thread() != update.thread()
            && other.location().equals(update.location())) {
          contended.add(update.location());
        }
      }
    }
    return contended.size();
  }

  /** Returns how many of some writers can be poised at once to update what one read accesses. */
  int stalls(int writers) {
    String program = "rx" + threads(writers, writer -> "wx");
    Script alone = startAfter(0, program);
    List<Step> steps = stepsOf(alone, () -> alone.runOperations(1, 1));
    int most = 0;
    for (String location : steps.stream().map(Step::location).collect(toSet())) {
      Script script = explorer.start(program);
      int poised = 0;
      for (int thread = 2; thread <= writers + 1; thread++) {
        poised += script.tryRunUntil(thread, step -> step.stores(location)) ? 1 : 0;
      }
      most = Math.max(most, poised);
    }
    return most;
  }

  /**
   * Returns the most fences and CASes of a transaction that only reads, when each of its variables
   * has a writer that is paused, all at the same step.
   */
  long expensiveStepsOfReader(int writers) {
    String program = reads(writers) + threads(writers, writer -> "w" + writer);
    long most = 0;
    boolean paused = true;
    for (int steps = 0; paused; steps++) {
      Script script = explorer.start(program);
      paused = false;
      for (int thread = 2; thread <= writers + 1; thread++) {
        paused |= script.tryRunUntil(thread, after(steps));
      }
      most = Math.max(most, during(script, () -> script.finish(1)).expensive());
    }
    return most;
  }

  /** Tells whether a rival that is frozen at some step makes a transaction wait for ever. */
  boolean waitsForFrozenRival() {
    for (int steps = 0; ; steps++) {
      Script script = explorer.start("rx wx | rx wx");
      if (!script.tryRunUntil(1, after(steps))) {
        return false;
      }
      if (!script.finish(2).isFinished(2)) {
        return true;
      }
    }
  }

  /** Returns an execution in which thread 1 has begun, and has done so many operations. */
  private Script startAfter(int operations, String program) {
    return explorer
        .start(program)
        .runUntil(1, step -> step.type() == Step.Type.OPERATION)
        .runOperations(1, operations);
  }

  private static Predicate<Step> after(int steps) {
    int[] taken = {0};
    return step -> taken[0]++ == steps;
  }

  private static boolean begins(Step step) {
    return step.type() == Step.Type.BEGIN;
  }

  private static Counts during(Script script, Runnable part) {
    return Counts.of(stepsOf(script, part));
  }

  private static List<Step> stepsOf(Script script, Runnable part) {
    int before = script.steps().size();
    part.run();
    List<Step> steps = script.steps();
    return steps.subList(before, steps.size());
  }

  private static String reads(int count) {
    return IntStream.range(0, count).mapToObj(variable -> "r" + variable).collect(joining(" "));
  }

  private static String threads(int count, IntFunction<String> transaction) {
    return IntStream.range(0, count).mapToObj(i -> " | " + transaction.apply(i)).collect(joining());
  }
}
