package org.tacitstm.benchmarks.workload;

import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread's record of what it has done. JMH pads it against false sharing. */
@State(Scope.Thread)
public class Client {
  /** Counts from zero, in the order in which the threads joined. */
  int number;

  /** The sum of this thread's effects, in its scenario's terms. */
  long tally;

  @Setup
  public void join(Arena arena) {
    arena.admit(this);
  }
}
