package org.tacitstm.agent.internal.diagnostics.tally;

import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Aborted;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Blame;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Ended;

/** The running sums of one atomic method. */
final class MethodTally {
  private final String name;
  private final LongAdder commits = new LongAdder();
  private final LongAdder rollbacks = new LongAdder();
  private final LongAdder irrevocable = new LongAdder();
  private final Counts aborts = new Counts();
  private final LongAdder unattributed = new LongAdder();
  private final LongAdder usefulNanos = new LongAdder();
  private final LongAdder abortedNanos = new LongAdder();
  private final LongAdder waitingNanos = new LongAdder();
  private final LongAdder sleepingNanos = new LongAdder();
  private final Sizes reads = new Sizes();
  private final Sizes writes = new Sizes();

  MethodTally(String name) {
    this.name = name;
  }

  void add(Aborted attempt) {
    aborts.increment(attempt.cause().name());
    abortedNanos.add(attempt.nanos());
    Blame blame = attempt.blame();
    if (blame != null && blame.fields().isEmpty()) {
      unattributed.increment();
    }
  }

  void add(Ended transaction) {
    if (transaction.committed()) {
      commits.increment();
      reads.add(transaction.reads());
      writes.add(transaction.writes());
    } else {
      rollbacks.increment();
    }
    if (transaction.forcingCall() != null) {
      irrevocable.increment();
    }
    usefulNanos.add(transaction.usefulNanos());
    waitingNanos.add(transaction.waitingNanos());
    if (transaction.sleepingNanos() != 0) {
      sleepingNanos.add(transaction.sleepingNanos());
    }
  }

  Facts.Method facts() {
    long committed = commits.sum();
    return new Facts.Method(
        name,
        committed,
        rollbacks.sum(),
        irrevocable.sum(),
        aborts.largestFirst(),
        unattributed.sum(),
        usefulNanos.sum(),
        abortedNanos.sum(),
        waitingNanos.sum(),
        sleepingNanos.sum(),
        reads.over(committed),
        writes.over(committed));
  }

  private static final class Sizes {
    private final LongAdder sum = new LongAdder();
    private final LongAccumulator max = new LongAccumulator(Math::max, 0);

    void add(int size) {
      sum.add(size);
      max.accumulate(size);
    }

    Facts.SetSize over(long commits) {
      return new Facts.SetSize(commits == 0 ? 0 : sum.doubleValue() / commits, max.get());
    }
  }
}
