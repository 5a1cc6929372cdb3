package org.tacitstm.verification.explorer;

import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.verification.explorer.Worker.Store;
import org.tacitstm.verification.sandbox.Fiber;

/** Carries out the steps of an execution's threads, when its scheduler lets it. */
final class Machine {
  /** A wait that outlasts this many rounds with nothing changing is taken to be endless. */
  private static final int LONGEST_WAIT = 300;

  private static final int MOST_STEPS = 200_000;

  static Machine current;

  final Heap heap;
  final Races races;

  /** The reference that the last {@link #read} found. */
  Object reference;

  /** Counts the stores to variables that AArch64 could show before an earlier atomic update. */
  int unfencedStores;

  String lastAbortCause;
  int turns;

  private final Execution execution;
  private final Setup setup;
  private final Chooser choices;
  private final StoreBuffers buffers;
  private final Trace trace;

  /** Null while a thread runs with no other beside it: during the set-up and the epilogue. */
  private Scheduler scheduler;

  private final Scheduler programScheduler;
  private Worker running = new Worker(0, null);
  private int steps;

  Machine(
      Execution execution,
      Setup setup,
      Heap heap,
      Scheduler scheduler,
      Chooser choices,
      Trace trace) {
    this.execution = execution;
    this.setup = setup;
    this.heap = heap;
    races = new Races(heap);
    programScheduler = scheduler;
    this.choices = choices;
    this.trace = trace;
    buffers = new StoreBuffers(execution.workers, heap, choices);
  }

  /** Makes sandboxed code take its steps here. */
  void makeCurrent() {
    current = this;
  }

  /** Runs a thread until it is preempted, waits or finishes. */
  void run(Worker worker) {
    scheduler = programScheduler;
    resume(worker);
  }

  void stopScheduling() {
    scheduler = null;
  }

  /** Runs a thread to its end, once scheduling has stopped. */
  void runUndisturbed(Worker worker) {
    while (!worker.finished) {
      if (worker.stuck) {
        throw new Violation("a transaction waits for ever although all others have finished");
      }
      resume(worker);
    }
  }

  private void resume(Worker worker) {
    running = worker;
    StoreBuffers.show(worker);
    Races.watched = scheduler == null ? null : worker;
    try {
      worker.finished = worker.fiber.run();
    } catch (RuntimeException e) {
      throw new Violation("thread " + worker.number + " threw " + e, e);
    } finally {
      Races.watched = null;
      StoreBuffers.hide(worker);
    }
    races.requireNone();
    if (worker.finished) {
      buffers.flush(worker);
    }
  }

  boolean hasLowLimits() {
    return setup.hasLowLimits();
  }

  Worker running() {
    return running;
  }

  int choose(int count) {
    int choice = scheduler == null ? 0 : choices.choose(count);
    running.observe(choice);
    return choice;
  }

  long chooseNumber(long last) {
    long number = scheduler == null ? 0 : choices.chooseNumber(last);
    running.observe(number);
    return number;
  }

  /** Tells whether the thread takes a step now. If not, it repeats the call when it resumes. */
  boolean admits(Step.Type type, Cell cell) {
    if (!Fiber.justResumed() && scheduler != null) {
      boolean isVisible = isVisible(type, cell);
      if (Fiber.pinned == 0 && scheduler.preempts(running, type, cell, isVisible)) {
        Fiber.suspending = true;
        return false;
      }
    }
    if (++steps > MOST_STEPS) {
      throw new Violation("livelock: no end after " + MOST_STEPS + " steps");
    }
    // A class initializer is not watched, and runs in one execution only.
    if (running.mayOverflow && cell != null && Races.watched != null && running.failsNow()) {
      throw new Exhaustion();
    }
    running.observe(type.hashCode());
    if (type != Step.Type.LOAD && type != Step.Type.WAIT) {
      running.spinsLeft = 0;
      running.stuck = false;
    }
    return true;
  }

  private boolean isVisible(Step.Type type, Cell cell) {
    boolean contended = cell != null && scheduler.isContended(running, cell, type.isUpdate());
    return switch (type) {
      case LOAD -> contended && running.spinsLeft == 0;
      case STORE -> contended && !setup.buffersStores();
      case CAS -> contended || !running.buffer.isEmpty();
      case FENCE, END, WAIT -> !running.buffer.isEmpty();
      case BEGIN -> true;
      case OPERATION -> false;
    };
  }

  /** Returns a cell's content as the running thread sees it, and sets {@link #reference}. */
  long read(Cell cell) {
    Store own = null;
    if (cell.buffered > 0) {
      // A store that drains in the middle of a spin might as well have drained before it.
      if (running.spinsLeft == 0) {
        buffers.settle(cell, running);
        StoreBuffers.show(running);
      }
      own = running.newestStoreTo(cell);
    }
    if (cell.kind == Kind.REFERENCE) {
      reference = own != null ? own.reference() : cell.reference;
    }
    long content = own != null ? own.content() : cell.content;
    if (own == null && cell.lastStore != null) {
      running.clock = running.clock.after(cell.lastStore);
    }
    running.observe(content);
    running.watch.read(cell, content);
    return content;
  }

  void write(Cell cell, long content, Object value, boolean isAtomic) {
    running.hasPublished |= value != null && !(value instanceof Long);
    running.watch.wrote(cell, content);
    running.unfenced |= isAtomic;
    unfencedStores += !isAtomic && running.unfenced && heap.isVariable(cell) ? 1 : 0;
    if (!isAtomic
        && setup.buffersStores()
        && scheduler != null
        && scheduler.isContended(running, cell, true)) {
      running.buffer.add(new Store(cell, content, value, running.clock));
      cell.buffered++;
      Heap.show(cell, content, value);
      running.glued = false; // Others may act between this store and the step that drains it.
    } else {
      heap.write(cell, content, value, running.clock);
    }
    running.clock = running.clock.advanced();
  }

  void flush() {
    buffers.flush(running);
  }

  /** One round of a wait: the thread sleeps until something that it has read changes. */
  void await(int round) {
    Worker worker = running;
    if (worker.waiting) {
      Fiber.resuming = false;
      worker.waiting = false;
      worker.stuck = false;
      worker.spinsLeft = worker.watch.hasNews() ? 0 : LONGEST_WAIT;
      worker.observe(worker.spinsLeft);
    } else if (!admits(Step.Type.WAIT, null)) {
      return;
    } else {
      flush();
      log(Step.Type.WAIT, null, 0, null);
      if (mustSleep(worker, round)) {
        if (worker.number == 0) {
          throw new Violation("the set-up waits for ever");
        }
        worker.waiting = true;
        worker.glued = false;
        Fiber.suspending = true;
        return;
      }
    }
    worker.watch.clear();
  }

  private boolean mustSleep(Worker worker, int round) {
    if (worker.watch.hasNews() || worker.watch.isEmpty()) {
      worker.spinsLeft = 0;
      return false;
    }
    if (worker.spinsLeft > 0) {
      worker.stuck = --worker.spinsLeft == 0;
      return worker.stuck;
    }
    if (setup.timesOut() && round == 0 && choose(2) == 1) {
      worker.spinsLeft = LONGEST_WAIT;
      return false;
    }
    return true;
  }

  void record(Event.Type type, int variable, long value) {
    Event event = new Event(running.attempt, type, variable, value);
    execution.record(running, event);
    if (trace != null) {
      trace.add(event);
    }
  }

  void log(Step.Type type, Cell cell, long content, Object value) {
    if (trace != null && scheduler != null && running.spinsLeft == 0) {
      String shown =
          cell == null ? "" : cell.kind == Kind.REFERENCE ? heap.describe(value) : show(content);
      trace.add(Trace.describe(running, type, cell, heap), shown);
    }
  }

  private static String show(long bits) {
    return bits == (int) bits ? Long.toString(bits) : "0x" + Long.toHexString(bits);
  }
}
