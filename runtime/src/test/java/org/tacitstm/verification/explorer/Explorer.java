package org.tacitstm.verification.explorer;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.function.Consumer;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.Event;
import org.tacitstm.verification.driver.AlgorithmFactory;
import org.tacitstm.verification.driver.Arguments;
import org.tacitstm.verification.driver.SpeculationDriver;
import org.tacitstm.verification.sandbox.Edit;
import org.tacitstm.verification.sandbox.Sandbox;

/**
 * Runs {@link Program}s on the runtime's own classes under schedules that it controls, and throws a
 * {@link Violation} with the steps that led to it. Every execution must meet the criterion, leave
 * the right values in the fields, end, and let one more transaction commit afterwards.
 */
public final class Explorer {
  private final Driver.Factory original;
  private Driver.Factory sandboxed;
  private List<Edit> faults = List.of();
  private Criterion criterion = Criterion.OPACITY;
  private int attempts = 1;
  private int preemptions = Setup.UNBOUNDED;
  private boolean buffersStores;
  private boolean timesOut;
  private boolean needsRivalToAbort;
  private boolean hasLowLimits;

  private Explorer(Driver.Factory original) {
    this.original = original;
  }

  /** Explores the algorithm that agent arguments choose. Keep {@code locks} small. */
  public static Explorer of(String arguments) {
    return of(new Arguments(arguments));
  }

  /** Explores what a lambda creates, such as {@code () -> new Tl2(new Slots(4))}. */
  public static Explorer of(AlgorithmFactory algorithms) {
    return driving(SpeculationDriver.factory(algorithms));
  }

  public static Explorer driving(Driver.Factory drivers) {
    return new Explorer(drivers);
  }

  public Explorer expecting(Criterion criterion) {
    this.criterion = criterion;
    return this;
  }

  /** Lets a transaction try this often before it gives up; the default is once. */
  public Explorer attempts(int attempts) {
    this.attempts = attempts;
    return this;
  }

  /** Bounds the switches away from a thread that could go on; by default there is no bound. */
  public Explorer preemptions(int preemptions) {
    this.preemptions = preemptions;
    return this;
  }

  /** Gives each thread a store buffer, as x86 does; the default is sequential consistency. */
  public Explorer totalStoreOrder() {
    buffersStores = true;
    return this;
  }

  /** Also lets a bounded wait run out while the thread that it waits for could go on. */
  public Explorer timeouts() {
    timesOut = true;
    return this;
  }

  /** Also requires that an attempt which overlaps no other never aborts. */
  public Explorer abortingOnlyBesideRivals() {
    needsRivalToAbort = true;
    return this;
  }

  /** Lowers the limits that are constants in the code, such as the size of a log that is kept. */
  public Explorer lowLimits() {
    hasLowLimits = true;
    return this;
  }

  public Explorer planting(Edit... faults) {
    this.faults = List.of(faults);
    sandboxed = null;
    return this;
  }

  public Result explore(String... programs) {
    return explore(List.of(programs));
  }

  /** Runs each program under every schedule and random choice within the bounds. */
  public Result explore(List<String> programs) {
    Result result = new Result();
    for (String program : programs) {
      new Search(setup(), Program.parse(program), result).run();
    }
    return result;
  }

  /** Explores until a violation, which a planted fault must cause, and returns it. */
  public Violation catches(String... programs) {
    return assertThrows(Violation.class, () -> explore(programs), () -> "missed " + faults);
  }

  /**
   * Runs a program under one schedule, once for each random choice and each way that store buffers
   * can drain. Threads that the script leaves unfinished then finish in order.
   */
  public Result run(String program, Consumer<Script> schedule) {
    Result result = new Result();
    run(Program.parse(program), schedule, result);
    return result;
  }

  /** Runs a program under the one random schedule that a seed gives, with no bound on switches. */
  public void sample(String program, long seed) {
    if (!passesSample(program, seed)) {
      throw Sampler.explain(setup(), Program.parse(program), seed);
    }
  }

  /** Like {@link #sample}, but only tells whether there was no violation. */
  public boolean passesSample(String program, long seed) {
    try {
      Sampler.run(setup(), Program.parse(program), seed);
      return true;
    } catch (Violation violation) {
      return false;
    }
  }

  /** Starts one execution, to measure: every choice is the first, and nothing is checked. */
  public Script start(String program) {
    return new Script(setup(), Program.parse(program), new Choices());
  }

  /**
   * Freezes thread 1 before each of its steps in turn. Meanwhile the other threads run one after
   * another, and each of their transactions must commit within its attempts.
   */
  public Result freezeAtEveryStep(String text) {
    Program program = Program.parse(text);
    Result result = new Result();
    boolean[] frozen = {true};
    for (int steps = 0; frozen[0]; steps++) {
      int before = steps;
      frozen[0] = false;
      run(
          program,
          script -> {
            int[] taken = {0};
            frozen[0] |= script.tryRunUntil(1, step -> taken[0]++ == before);
            for (int thread = 2; thread <= program.threads().size(); thread++) {
              requireCommits(script, thread, program.threads().get(thread - 1).size());
            }
          },
          result);
    }
    return result;
  }

  static Violation explain(Violation violation, Program program, Execution execution, Trace trace) {
    return new Violation(
        String.format(
            "%s%nprogram: %s%nhistory: %s%n%s",
            violation.getMessage(), program, execution.history(), trace),
        violation.getCause());
  }

  private static void requireCommits(Script script, int thread, int transactions) {
    long before = script.history().count(Event.Type.COMMIT);
    script.finish(thread);
    if (script.history().count(Event.Type.COMMIT) - before != transactions) {
      throw new Violation("thread " + thread + " could not commit while thread 1 was frozen");
    }
  }

  private void run(Program program, Consumer<Script> schedule, Result result) {
    Choices choices = new Choices();
    do {
      Script script = new Script(setup(), program, choices);
      result.addExecution();
      try {
        schedule.accept(script);
        result.addHistory(script.conclude());
      } catch (Violation violation) {
        throw explain(violation, program, script.execution, script.trace);
      }
    } while (choices.advance());
  }

  private Setup setup() {
    if (sandboxed == null) {
      Machine.current = null;
      sandboxed = (Driver.Factory) Sandbox.with(faults).adopt(original);
    }
    return new Setup(
        sandboxed,
        criterion,
        attempts,
        preemptions,
        buffersStores,
        timesOut,
        needsRivalToAbort,
        hasLowLimits,
        new Fingerprints());
  }
}
