package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;

/** Not even an attempt that aborts may see half of a commit. This is what opacity adds. */
@JCStressTest
@State
@Outcome(
    id = {"0, 0", "2, 0"},
    expect = ACCEPTABLE,
    desc = "Before or after the writer.")
@Outcome(expect = FORBIDDEN, desc = "Some attempt saw one write without the other.")
public class TornRead {
  private final Cell first = new Cell();
  private final Cell second = new Cell();

  @Untracked private int tornAttempts;

  @Actor
  @Atomic
  public void write() {
    first.value = 1;
    second.value = 1;
  }

  @Actor
  public void read(II_Result result) {
    result.r1 = sum();
    result.r2 = tornAttempts;
  }

  @Atomic
  private int sum() {
    int sum = first.value + second.value;
    if (sum == 1) {
      tornAttempts++;
    }
    return sum;
  }
}
