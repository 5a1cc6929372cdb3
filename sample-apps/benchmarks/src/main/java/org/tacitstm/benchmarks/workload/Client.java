package org.tacitstm.benchmarks.workload;

import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One thread's record of what it has done. JMH pads it against false sharing. */
@State(Scope.Thread)
public class Client {
  /** Counts from zero, in the order in which the threads joined. */
  int number;

  /** The sum of this thread's effects, in its scenario's terms. */
  long tally;

  private long allocatedBefore;

  @Setup
  public void join(Arena arena) {
    arena.admit(this);
  }

  @Setup(Level.Iteration)
  public void startCounting() {
    allocatedBefore = Allocation.byThisThread();
  }

  @TearDown(Level.Iteration)
  public void stopCounting() {
    Allocation.add(Allocation.byThisThread() - allocatedBefore);
  }
}
