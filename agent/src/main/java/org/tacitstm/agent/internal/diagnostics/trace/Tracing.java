package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.Tracer;

/** Has the engine's transactions traced for as long as there is an observer. */
public final class Tracing implements Function<AtomicMethod, Tracer> {
  private final Engine engine;
  private final RecentWrites recentWrites = new RecentWrites();
  private volatile List<Observer> observers = List.of();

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
    engine.traceWith(changed.isEmpty() ? null : this);
  }

  @Override
  public Tracer apply(AtomicMethod method) {
    return new TransactionTrace(method.name(), observers, engine.gate(), recentWrites);
  }
}
