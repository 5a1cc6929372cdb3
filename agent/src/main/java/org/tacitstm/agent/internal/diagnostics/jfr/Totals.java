package org.tacitstm.agent.internal.diagnostics.jfr;

import static org.tacitstm.agent.internal.diagnostics.Diagnostics.TALLY;

import org.tacitstm.agent.internal.diagnostics.tally.Facts;
import org.tacitstm.internal.link.Installation;
import org.tacitstm.internal.transaction.Counters;

/** Emits the periodic events. */
final class Totals {
  private Totals() {}

  static void emitStatistics() {
    Counters totals = Installation.engine().totals();
    Events.Statistics event = new Events.Statistics();
    event.algorithm = Installation.engine().algorithmName();
    event.commits = totals.commits();
    event.rollbacks = totals.rollbacks();
    event.irrevocable = totals.irrevocable();
    event.aborts = totals.abortsByCause().values().stream().mapToLong(Long::longValue).sum();
    event.abortsByCause = totals.abortsByCause().toString();
    event.commit();
  }

  static void emitMethods() {
    for (Facts.Method method : TALLY.facts().methods()) {
      Events.AtomicMethod event = new Events.AtomicMethod();
      event.method = method.name();
      event.commits = method.commits();
      event.rollbacks = method.rollbacks();
      event.irrevocable = method.irrevocable();
      event.aborts = method.totalAborts();
      event.abortsByCause = method.aborts().toString();
      event.unattributedAborts = method.unattributedAborts();
      event.usefulTime = method.usefulNanos();
      event.abortedTime = method.abortedNanos();
      event.waitingTime = method.waitingNanos();
      event.sleepingTime = method.sleepingNanos();
      event.meanReads = method.readSet().mean();
      event.maxReads = method.readSet().max();
      event.meanWrites = method.writeSet().mean();
      event.maxWrites = method.writeSet().max();
      event.commit();
    }
  }

  static void emitFields() {
    for (Facts.Conflict conflict : TALLY.facts().conflicts()) {
      Events.ConflictingField event = new Events.ConflictingField();
      event.field = conflict.field();
      event.aborts = conflict.aborts();
      event.inferred = conflict.inferred();
      event.commit();
    }
  }

  static void emitCalls() {
    for (Facts.IrrevocableCall call : TALLY.facts().irrevocableCalls()) {
      Events.IrrevocableCall event = new Events.IrrevocableCall();
      event.method = call.method();
      event.call = call.call();
      event.source = call.source();
      event.advice = call.advice();
      event.count = call.count();
      event.timeAlone = call.aloneNanos();
      event.commit();
    }
  }
}
