package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * The class initializers that a transaction triggers. One that could meet transactions' data is
 * <i>deferred</i>: the attempt is undone, and the initializer runs before the next, while no
 * transaction does. An irrevocable attempt cannot be undone, so just before it becomes irrevocable
 * it looks ahead for the classes that it will need.
 */
final class Initializations {
  private final Engine engine;
  private final Transaction transaction;
  private final AttemptControl control;

  private @Nullable List<Initializer> deferred;

  /** Each class tried, with what its initializer threw, which is owed to the code that needs it. */
  private @Nullable Map<Class<?>, @Nullable Error> outcomes;

  /** Set only when the thread has reached new code, since looking ahead is slow. */
  private @Nullable Supplier<List<Initializer>> foresight;

  Initializations(Engine engine, Transaction transaction, AttemptControl control) {
    this.engine = engine;
    this.transaction = transaction;
    this.control = control;
  }

  void initialize(Initializer initializer) {
    Class<?> type = initializer.type();
    if (wasTried(type) || initializer.isSelfContained()) {
      runNow(type);
    } else if (transaction.isIrrevocable()) {
      runAmidWrites(initializer);
    } else {
      deferred = List.of(initializer);
      throw AbortCause.CLASS_INITIALIZATION.abort();
    }
  }

  void lookAheadWith(Supplier<List<Initializer>> foresight) {
    this.foresight = foresight;
  }

  /** Precedes becoming irrevocable. It aborts if a class should be initialized first. */
  void lookAhead() {
    if (foresight != null) {
      deferForeseen(foresight);
    }
  }

  /** Follows the undoing of an attempt that has deferred. */
  void runDeferred() {
    List<Initializer> due = Objects.requireNonNull(deferred);
    deferred = null;
    for (Initializer initializer : due) {
      if (!JdkInternals.isInitialized(initializer.type())) {
        runAlone(initializer);
      }
    }
  }

  void reset() {
    if (outcomes != null) {
      outcomes = null;
    }
  }

  private void deferForeseen(Supplier<List<Initializer>> ahead) {
    List<Initializer> needed = new ArrayList<>();
    for (Initializer initializer : ahead.get()) {
      if (!wasTried(initializer.type())) {
        needed.add(initializer);
      }
    }
    foresight = needed.isEmpty() ? null : ahead;
    if (!needed.isEmpty()) {
      transaction.attempt().poll(); // An inconsistent view must not choose what to initialize.
      deferred = needed;
      throw AbortCause.CLASS_INITIALIZATION.abort();
    }
  }

  private void runAlone(Initializer initializer) {
    GateHold hold = new GateHold(engine);
    try {
      control.runAloneBetweenAttempts(hold);
      transaction.runOutside(() -> tryToRun(initializer.type()));
    } finally {
      hold.release();
      control.forget(hold);
    }
    if (engine.waiters.exist()) {
      engine.waiters.wakeThoseChanged();
    }
    hold.reportTo(initializer);
  }

  private void runAmidWrites(Initializer initializer) {
    transaction.continueAlone();
    Attempt attempt = transaction.attempt();
    Overlap overlap = new Overlap(attempt);
    transaction.runOutside(() -> tryToRun(initializer.type()));
    Predicate<Object> spared = overlap.toSpare();
    if (spared != null) {
      attempt.undo.spare((base, offset) -> spared.test(base));
      initializer.noteOverlap(attempt);
    }
    runNow(initializer.type());
  }

  private boolean wasTried(Class<?> type) {
    return outcomes != null && outcomes.containsKey(type);
  }

  private void tryToRun(Class<?> type) {
    Map<Class<?>, @Nullable Error> tried = outcomes != null ? outcomes : new HashMap<>();
    outcomes = tried;
    try {
      JdkInternals.initialize(type);
      tried.put(type, null);
    } catch (Error failure) {
      tried.put(type, failure);
    }
  }

  private void runNow(Class<?> type) {
    Error failure = outcomes == null ? null : outcomes.get(type);
    if (failure != null) {
      throw failure;
    }
    transaction.runOutside(() -> JdkInternals.initialize(type));
  }
}
