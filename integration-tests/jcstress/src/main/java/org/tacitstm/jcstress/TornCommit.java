package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.tacitstm.annotation.Atomic;

/** A transaction that commits has seen all of another's writes or none, in either order. */
@JCStressTest
@State
@Outcome(
    id = {"0", "3"},
    expect = ACCEPTABLE,
    desc = "Before or after the writer.")
@Outcome(expect = FORBIDDEN, desc = "Part of a commit.")
public class TornCommit {
  private final Cell first = new Cell();
  private final Cell second = new Cell();
  private final long[] third = new long[1];

  @Actor
  @Atomic
  public void write() {
    first.value = 1;
    second.value = 1;
    third[0] = 1;
  }

  @Actor
  public void read(I_Result result) {
    result.r1 = sum();
  }

  @Atomic
  private int sum() {
    return second.value + first.value + (int) third[0];
  }
}
