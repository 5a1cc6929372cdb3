package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.Tracer;

/** Has the engine's transactions traced for as long as there is an observer or a decorator. */
public final class Tracing implements Function<AtomicMethod, Tracer> {
  private final Engine engine;
  private final RecentWrites recentWrites = new RecentWrites();
  private volatile List<Observer> observers = List.of();
  private volatile @Nullable Function<@Nullable Tracer, Tracer> decorator;

  public Tracing(Engine engine) {
    this.engine = engine;
  }

  /** Adds or removes an observer. Transactions that are under way keep those that they had. */
  public synchronized void setObserving(Observer observer, boolean observing) {
    List<Observer> changed = new ArrayList<>(observers);
    changed.remove(observer);
    if (observing) {
      changed.add(observer);
    }
    observers = List.copyOf(changed);
    engine.traceWith(changed.isEmpty() && decorator == null ? null : this);
  }

  /** Gives each transaction a tracer that wraps the observers' one, or null if there are none. */
  public synchronized void decorateWith(Function<@Nullable Tracer, Tracer> decorator) {
    this.decorator = decorator;
    engine.traceWith(this);
  }

  @Override
  public Tracer apply(AtomicMethod method) {
    Function<@Nullable Tracer, Tracer> around = decorator;
    if (around == null) {
      return traceOf(method);
    }
    return around.apply(observers.isEmpty() ? null : traceOf(method));
  }

  private Tracer traceOf(AtomicMethod method) {
    return new TransactionTrace(method.name(), observers, engine.gate(), recentWrites);
  }
}
