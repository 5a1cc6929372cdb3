package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.history.History;
import org.tacitstm.verification.explorer.Program.Transaction;

/** One run of a program on a fresh instance of the runtime: its threads and their history. */
final class Execution {
  /** The attempt that stands for ordinary code reading the fields once all threads are done. */
  private static final int FIELDS = 98;

  private static final int EPILOGUE = 99;

  final List<Worker> workers = new ArrayList<>();
  final Machine machine;

  private final Setup setup;
  private final Program program;
  private final Variables variables;
  private final Driver driver;
  private final List<Event> events = new ArrayList<>();

  /** A hash of the set of attempts that have ended, which is all that real-time order needs. */
  private long ended;

  Execution(Setup setup, Program program, Scheduler scheduler, Chooser choices, Trace trace) {
    this.setup = setup;
    this.program = program;
    variables = new Variables(program.variables());
    machine =
        new Machine(
            this, setup, new Heap(variables, program.variables()), scheduler, choices, trace);
    machine.makeCurrent();
    try {
      driver = setup.drivers().create(variables, setup.attempts());
    } catch (RuntimeException e) {
      throw new Violation("the set-up threw " + e, e);
    }
    for (List<Transaction> thread : program.threads()) {
      workers.add(new Worker(workers.size() + 1, driver.thread(thread)));
    }
  }

  void record(Worker worker, Event event) {
    events.add(event);
    long summary =
        Fingerprints.mix(
            Fingerprints.mix(event.type().hashCode(), event.variable()), event.value());
    switch (event.type()) {
      case BEGIN -> summary = Fingerprints.mix(ended, event.attempt());
      case COMMIT, ABORT, THROW -> ended ^= Fingerprints.mix(0, event.attempt());
      default -> {}
    }
    worker.results = Fingerprints.mix(worker.results, summary);
    worker.observe(summary);
  }

  /** Returns a hash of all that the rest of the execution and its verdict depend on. */
  long fingerprint() {
    long hash = machine.heap.hash();
    for (Worker worker : workers) {
      boolean forgettable = worker.finished && !worker.hasPublished;
      hash = Fingerprints.mix(hash, forgettable ? worker.results : worker.past);
      hash = Fingerprints.mix(hash, worker.buffer.size());
    }
    return hash;
  }

  boolean endsInReadOf(Worker worker) {
    Event last = events.isEmpty() ? null : events.get(events.size() - 1);
    return last != null && last.type() == Event.Type.READ && last.attempt() == worker.attempt;
  }

  boolean isFinished() {
    for (int i = 0; i < workers.size(); i++) {
      if (!workers.get(i).finished) {
        return false;
      }
    }
    return true;
  }

  History history() {
    return new History(events);
  }

  /** Returns a waiting thread that may yet time out, since no thread can run otherwise. */
  Worker breakStalemate() {
    for (Worker worker : workers) {
      if (!worker.finished && !worker.stuck) {
        return worker;
      }
    }
    throw new Violation("deadlock: every unfinished thread waits for ever");
  }

  /** Appends the real fields, and a last transaction that must commit because it is alone. */
  History conclude() {
    for (int variable = 0; variable < program.variables(); variable++) {
      events.add(new Event(FIELDS, Event.Type.READ, variable, variables.peek(variable)));
    }
    events.add(new Event(FIELDS, Event.Type.COMMIT, 0, 0));
    machine.stopScheduling();
    Worker last =
        new Worker(workers.size() + 1, driver.thread(List.of(program.epilogue(EPILOGUE))));
    machine.runUndisturbed(last);
    History history = history();
    if (!setup.isAcceptable(history)) {
      throw new Violation(setup.criterion() + " is violated");
    }
    if (events.get(events.size() - 1).type() != Event.Type.COMMIT) {
      throw new Violation("a transaction aborted although all others had finished");
    }
    if (setup.needsRivalToAbort() && !program.hasErrors()) {
      requireRivalForEachAbort();
    }
    return history;
  }

  private void requireRivalForEachAbort() {
    int running = 0;
    boolean alone = false;
    for (Event event : events) {
      switch (event.type()) {
        case BEGIN -> alone = running++ == 0;
        case COMMIT, THROW -> running -= event.attempt() == FIELDS ? 0 : 1;
        case ABORT -> {
          if (alone) {
            throw new Violation("attempt " + event.attempt() + " aborted with no rival");
          }
          running--;
        }
        default -> {}
      }
    }
  }
}
