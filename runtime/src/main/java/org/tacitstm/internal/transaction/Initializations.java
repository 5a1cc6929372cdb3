package org.tacitstm.internal.transaction;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.JdkInternals;

/** The class initializers that a transaction has run between its attempts. */
final class Initializations {
  private @Nullable Class<?> deferred;

  /** Each class tried, with what its initializer threw, which is owed to the code that needs it. */
  private @Nullable Map<Class<?>, @Nullable Error> outcomes;

  /** Notes a class for {@link #runDeferred}. Returns false if that has been tried already. */
  boolean defer(Class<?> type) {
    if (outcomes != null && outcomes.containsKey(type)) {
      return false;
    }
    deferred = type;
    return true;
  }

  void runDeferred() {
    Class<?> type = Objects.requireNonNull(deferred);
    Map<Class<?>, @Nullable Error> tried = outcomes != null ? outcomes : new HashMap<>();
    outcomes = tried;
    try {
      JdkInternals.initialize(type);
      tried.put(type, null);
    } catch (Error failure) {
      tried.put(type, failure);
    }
  }

  void runNow(Class<?> type) {
    Error failure = outcomes == null ? null : outcomes.get(type);
    if (failure != null) {
      throw failure;
    }
    JdkInternals.initialize(type);
  }

  void reset() {
    if (deferred != null) {
      deferred = null;
      outcomes = null;
    }
  }
}
