package org.tacitstm.verification.explorer;

import java.util.List;

/**
 * Runs one program under every schedule within the bound on preemptions. Two reductions lose no
 * behaviour:
 *
 * <ul>
 *   <li>An execution stops at a state that was reached before with as many preemptions to spare.
 *   <li>Threads switch only before an access that conflicts with one that another thread makes in
 *       some execution. Those are learnt on the way, and the search starts over after each new one.
 * </ul>
 */
final class Search implements Scheduler {
  private static final int WRITER_SHIFT = 16;
  private static final int THREADS = (1 << WRITER_SHIFT) - 1;

  private final Setup setup;
  private final Program program;
  private final Result result;

  /** For each location a bit for each thread that uses it, and above those for each that writes. */
  private final Fingerprints users = new Fingerprints();

  private Fingerprints visited;
  private Choices choices;
  private boolean foundConflict;
  private boolean tracing;
  private Execution execution;
  private int preemptionsLeft;
  private Worker successor;

  Search(Setup setup, Program program, Result result) {
    this.setup = setup;
    this.program = program;
    this.result = result;
  }

  void run() {
    do {
      visited = new Fingerprints();
      choices = new Choices();
      foundConflict = false;
      do {
        executeOrExplain();
      } while (!foundConflict && choices.advance());
    } while (foundConflict);
    result.addProgram(visited.size());
  }

  @Override
  public boolean isContended(Worker worker, Cell cell, boolean isUpdate) {
    if (cell.baseName < 0) {
      return true;
    }
    if (cell.users == 0) {
      cell.users = users.get(cell.name);
    }
    int self = 1 << worker.number;
    int use = isUpdate ? self | self << WRITER_SHIFT : self;
    int rivals = (isUpdate ? cell.users : cell.users >>> WRITER_SHIFT) & THREADS & ~self;
    if ((cell.users & use) != use) {
      cell.users |= use;
      users.put(cell.name, cell.users);
      foundConflict |= rivals != 0;
    }
    return rivals != 0;
  }

  @Override
  public boolean preempts(Worker worker, Step.Type type, Cell cell, boolean isVisible) {
    if (!isVisible) {
      return false;
    }
    if (worker.glued) {
      worker.glued = false;
      return false;
    }
    successor = pick(worker);
    return successor != worker;
  }

  private void executeOrExplain() {
    try {
      execute(null);
    } catch (Violation violation) {
      if (foundConflict) {
        return; // It could not be replayed, and the search that starts over meets it again.
      }
      Trace trace = new Trace();
      tracing = true;
      choices.rewind();
      try {
        execute(trace);
      } catch (Violation again) {
        throw Explorer.explain(again, program, execution, trace);
      }
      throw new AssertionError("a violation did not recur in its replay", violation);
    }
  }

  private void execute(Trace trace) {
    execution = new Execution(setup, program, this, choices, trace);
    preemptionsLeft = setup.preemptions();
    result.addExecution();
    for (Worker worker = pick(null); worker != null; ) {
      // Whoever is picked after a wait goes on to its next visible step.
      worker.glued |= worker.waiting;
      execution.machine.run(worker);
      if (worker.finished && execution.isFinished()) {
        if (isNew(null)) {
          result.addHistory(execution.conclude());
        }
        return;
      }
      worker = worker.finished || worker.waiting ? pick(null) : successor;
    }
  }

  /** Returns the thread to run, or null to abandon the execution. */
  private Worker pick(Worker running) {
    if (!isNew(running)) {
      return null;
    }
    if (running != null && preemptionsLeft == 0) {
      return running;
    }
    List<Worker> workers = execution.workers;
    int ready = 0;
    for (int i = 0; i < workers.size(); i++) {
      ready |= workers.get(i) != running && workers.get(i).canRun() ? 1 << i : 0;
    }
    int choice;
    if (running == null) {
      if (ready == 0) {
        return execution.breakStalemate();
      }
      choice = choices.choose(Integer.bitCount(ready));
    } else {
      choice = choices.choose(Integer.bitCount(ready) + 1) - 1;
      if (choice < 0) {
        return running;
      }
      preemptionsLeft -= isBounded() ? 1 : 0;
    }
    for (; choice > 0; choice--) {
      ready &= ready - 1;
    }
    return workers.get(Integer.numberOfTrailingZeros(ready));
  }

  private boolean isNew(Worker running) {
    if (tracing || choices.isReplaying()) {
      return true;
    }
    long state = execution.fingerprint();
    if (running != null && isBounded()) {
      state = Fingerprints.mix(state, running.number);
    }
    if (visited.get(state) > preemptionsLeft) {
      return false;
    }
    visited.put(state, preemptionsLeft + 1);
    return true;
  }

  private boolean isBounded() {
    return setup.preemptions() != Setup.UNBOUNDED;
  }
}
