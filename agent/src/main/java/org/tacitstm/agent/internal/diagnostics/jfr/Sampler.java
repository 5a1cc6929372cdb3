package org.tacitstm.agent.internal.diagnostics.jfr;

import java.util.concurrent.atomic.AtomicLong;
import org.tacitstm.agent.internal.AgentJar;
import org.tacitstm.agent.internal.diagnostics.Diagnostics;
import org.tacitstm.agent.internal.diagnostics.trace.ForcingCall;
import org.tacitstm.agent.internal.diagnostics.trace.Observer;

/**
 * Turns aborts and irrevocable calls into events. Recordings are left on in production, so it has a
 * budget: when that is spent, it stops observing until the next period. A program with few
 * transactions is therefore seen whole, and one with many is sampled.
 */
final class Sampler implements Observer {
  static final Sampler INSTANCE = new Sampler();
  static final long PERIOD_MILLIS = 100;

  // In units of one traced access.
  private static final long BUDGET_PER_PERIOD = 20_000;
  private static final long COST_OF_A_TRANSACTION = 16;
  private static final long COST_OF_AN_EVENT = 400;

  private final AtomicLong budget = new AtomicLong();

  static {
    AgentJar.loadPackage(Sampler.class.getPackageName());
  }

  private Sampler() {}

  /** A debt is carried over, so that huge transactions are traced rarely. */
  void startPeriod(boolean wanted) {
    long allowed =
        budget.updateAndGet(left -> Math.min(left + BUDGET_PER_PERIOD, BUDGET_PER_PERIOD));
    Diagnostics.TRACING.setObserving(this, wanted && allowed > 0);
  }

  @Override
  public void aborted(Aborted attempt) {
    Events.Abort event = new Events.Abort();
    Blame blame = attempt.blame();
    event.method = attempt.method();
    event.cause = attempt.cause().name();
    event.fields = blame == null ? "" : String.join(", ", blame.fields());
    event.inferred = blame != null && blame.inferred();
    event.timeLost = attempt.nanos();
    event.reads = attempt.reads();
    event.writes = attempt.writes();
    event.commit();
    spend(COST_OF_AN_EVENT);
  }

  @Override
  public void ended(Ended transaction) {
    ForcingCall call = transaction.forcingCall();
    if (call != null) {
      Events.Irrevocable event = new Events.Irrevocable();
      event.method = transaction.method();
      event.call = call.call();
      event.source = call.source();
      event.advice = call.advice();
      event.timeAlone = transaction.irrevocableNanos();
      event.commit();
      spend(COST_OF_AN_EVENT);
    }
    spend(COST_OF_A_TRANSACTION + transaction.accesses());
  }

  private void spend(long cost) {
    if (budget.addAndGet(-cost) <= 0) {
      Diagnostics.TRACING.setObserving(this, false);
    }
  }
}
