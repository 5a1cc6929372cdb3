package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.tacitstm.internal.history.History;

/**
 * Runs a program under one schedule that a seed decides. The seed also decides how often threads
 * switch: some faults need many switches between operations, and others a thread that stalls for
 * long in the middle of one.
 */
final class Sampler implements Scheduler {
  private static final double[] CHANCES_BETWEEN_OPERATIONS = {0.3, 0.7, 1};
  private static final double[] CHANCES_WITHIN = {0, 0.01, 0.03, 0.1, 0.3};

  /** A stall lasts for up to two to this power of switches among the other threads. */
  private static final int LONGEST_STALL_SHIFT = 5;

  private final SplittableRandom random;
  private final double chanceBetweenOperations;
  private final double chanceWithin;

  /** Whether threads stall after every read and between transactions, all for about as long. */
  private final boolean stallsEvenly;

  private final Execution execution;
  private final int[] stalledUntil;
  private int switches;
  private Cell lastLoaded;

  private Sampler(Setup setup, Program program, long seed, Trace trace) {
    random = new SplittableRandom(seed);
    stallsEvenly = random.nextBoolean();
    chanceWithin = oneOf(CHANCES_WITHIN) / (stallsEvenly ? 1 << LONGEST_STALL_SHIFT : 1);
    chanceBetweenOperations = stallsEvenly ? 1 : oneOf(CHANCES_BETWEEN_OPERATIONS);
    stalledUntil = new int[program.threads().size() + 1];
    execution = new Execution(setup, program, this, new RandomChoices(random), trace);
  }

  static History run(Setup setup, Program program, long seed) {
    return new Sampler(setup, program, seed, null).execute();
  }

  /** Repeats a run that ended in a violation, to tell its steps. */
  static Violation explain(Setup setup, Program program, long seed) {
    Trace trace = new Trace();
    Sampler replay = new Sampler(setup, program, seed, trace);
    try {
      replay.execute();
    } catch (Violation violation) {
      return Explorer.explain(violation, program, replay.execution, trace);
    }
    throw new AssertionError("a violation did not recur in its replay");
  }

  @Override
  public boolean isContended(Worker worker, Cell cell, boolean isUpdate) {
    return true;
  }

  @Override
  public boolean preempts(Worker worker, Step.Type type, Cell cell, boolean isVisible) {
    // A switch at each round of a long poll would nearly always come before the poll ran out.
    boolean polls = type == Step.Type.LOAD && (cell == lastLoaded || worker.spinsLeft > 0);
    lastLoaded = type == Step.Type.LOAD ? cell : null;
    if (polls || type == Step.Type.WAIT) {
      return false;
    }
    // A transaction's place in a history depends on when it begins, reads and commits.
    boolean begins = type == Step.Type.BEGIN;
    boolean between = begins || (type == Step.Type.OPERATION && execution.endsInReadOf(worker));
    if (random.nextDouble() >= (between ? chanceBetweenOperations : chanceWithin)) {
      return false;
    }
    int shift = stallsEvenly ? LONGEST_STALL_SHIFT : random.nextInt(LONGEST_STALL_SHIFT + 1);
    boolean startsAtOnce = begins && (!stallsEvenly || worker.attempt == 0);
    int stall = startsAtOnce ? 0 : random.nextInt(1 << shift);
    stalledUntil[worker.number] = switches + 1 + stall;
    return true;
  }

  private History execute() {
    while (!execution.isFinished()) {
      lastLoaded = null;
      execution.machine.run(pick());
    }
    return execution.conclude();
  }

  /** Returns a thread that is not stalled, or else the one whose stall ends first. */
  private Worker pick() {
    switches++;
    List<Worker> ready = new ArrayList<>();
    int earliest = Integer.MAX_VALUE;
    for (Worker worker : execution.workers) {
      int from = Math.max(switches, stalledUntil[worker.number]);
      if (worker.canRun() && from <= earliest) {
        if (from < earliest) {
          ready.clear();
        }
        earliest = from;
        ready.add(worker);
      }
    }
    return ready.isEmpty() ? execution.breakStalemate() : ready.get(random.nextInt(ready.size()));
  }

  private double oneOf(double[] values) {
    return values[random.nextInt(values.length)];
  }
}
