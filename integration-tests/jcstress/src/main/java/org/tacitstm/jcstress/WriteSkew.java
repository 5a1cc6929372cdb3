package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tacitstm.annotation.Atomic;

/** Each transaction sets its own flag unless the other's is set. */
@JCStressTest
@State
@Outcome(
    id = {"1, 0", "0, 1"},
    expect = ACCEPTABLE,
    desc = "One went first.")
@Outcome(expect = FORBIDDEN, desc = "Neither saw the other.")
public class WriteSkew {
  private final Cell left = new Cell();
  private final Cell right = new Cell();

  @Actor
  public void setLeft() {
    setUnless(left, right);
  }

  @Actor
  public void setRight() {
    setUnless(right, left);
  }

  @Arbiter
  public void flags(II_Result result) {
    result.r1 = left.value;
    result.r2 = right.value;
  }

  @Atomic
  private static void setUnless(Cell own, Cell other) {
    if (other.value == 0) {
      own.value = 1;
    }
  }
}
