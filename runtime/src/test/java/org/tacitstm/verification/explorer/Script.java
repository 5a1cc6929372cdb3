package org.tacitstm.verification.explorer;

import java.util.List;
import java.util.function.Predicate;
import org.tacitstm.internal.history.History;

/** An execution that a test drives by hand. Threads are counted from 1. */
public final class Script {
  final Trace trace = new Trace();
  final Execution execution;

  private Predicate<Step> stop;
  private boolean stopped;

  /** For each thread, the step before which it has stopped. */
  private final Step[] pending;

  Script(Setup setup, Program program, Choices choices) {
    pending = new Step[program.threads().size() + 1];
    execution = new Execution(setup, program, new Stopper(), choices, trace);
  }

  /** Runs a thread up to, but not into, the first step that matches; fails if there is none. */
  public Script runUntil(int thread, Predicate<Step> step) {
    if (!tryRunUntil(thread, step)) {
      throw new IllegalStateException("thread " + thread + " never reached the step\n" + trace);
    }
    return this;
  }

  /** The same, but returns false if the thread finishes or waits for ever instead. */
  public boolean tryRunUntil(int thread, Predicate<Step> step) {
    if (pending[thread] != null && step.test(pending[thread])) {
      return true;
    }
    Worker worker = worker(thread);
    stop = step;
    stopped = false;
    pending[thread] = null;
    while (!stopped && !worker.finished && (worker.canRun() || !worker.stuck)) {
      execution.machine.run(worker);
    }
    return stopped;
  }

  /** Runs a thread up to and including the first step that matches. */
  public Script runThrough(int thread, Predicate<Step> step) {
    runUntil(thread, step);
    step(thread);
    return this;
  }

  /** Takes one step, and tells whether the thread has another. */
  public boolean step(int thread) {
    int[] seen = {0};
    return tryRunUntil(thread, step -> seen[0]++ > 0);
  }

  /** Starts and completes so many reads, writes or commits, or as many as the thread has left. */
  public Script runOperations(int thread, int count) {
    int[] started = {0};
    tryRunUntil(
        thread,
        step ->
            step.type() == Step.Type.OPERATION
                ? started[0]++ == count
                : step.type() == Step.Type.BEGIN && started[0] == count);
    return this;
  }

  /** Runs a thread to its end, or until it waits for another. */
  public Script finish(int thread) {
    tryRunUntil(thread, step -> false);
    return this;
  }

  public boolean isFinished(int thread) {
    return worker(thread).finished;
  }

  public History history() {
    return execution.history();
  }

  /** Returns the name of the cause for which a bare algorithm last aborted an attempt. */
  public String lastAbortCause() {
    return execution.machine.lastAbortCause;
  }

  /** Counts the stores to variables that no store fence parts from an earlier atomic update. */
  public int unfencedStores() {
    return execution.machine.unfencedStores;
  }

  /** Returns the steps taken so far. */
  public List<Step> steps() {
    return List.copyOf(trace.steps);
  }

  /** Finishes all threads, in order, and checks the outcome. */
  History conclude() {
    while (!execution.isFinished()) {
      finish(
          execution.workers.stream()
              .filter(Worker::canRun)
              .findFirst()
              .orElseGet(execution::breakStalemate)
              .number);
    }
    return execution.conclude();
  }

  private Worker worker(int thread) {
    return execution.workers.get(thread - 1);
  }

  private final class Stopper implements Scheduler {
    @Override
    public boolean isContended(Worker worker, Cell cell, boolean isUpdate) {
      return true;
    }

    @Override
    public boolean preempts(Worker worker, Step.Type type, Cell cell, boolean isVisible) {
      if (worker.spinsLeft > 0 && (type == Step.Type.LOAD || type == Step.Type.WAIT)) {
        return false;
      }
      Step step = Trace.describe(worker, type, cell, execution.machine.heap);
      stopped = stop.test(step);
      pending[worker.number] = stopped ? step : null;
      return stopped;
    }
  }
}
