package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tacitstm.annotation.Atomic;

/** Once an object is unlinked, no transaction writes back to it. */
@JCStressTest
@State
@Outcome(
    id = {"0, 2", "1, 2"},
    expect = ACCEPTABLE,
    desc = "The owner wrote last.")
@Outcome(expect = FORBIDDEN, desc = "A late write-back overwrote the owner's value.")
public class PrivatizationAgainstWriter {
  private final Cell cell = new Cell();
  private @Nullable Cell shared = cell;

  @Actor
  public void unlinkAndUse(II_Result result) {
    unlink();
    result.r1 = cell.value;
    cell.value = 2;
  }

  @Actor
  @Atomic
  public void writeIfShared() {
    if (shared != null) {
      shared.value = 1;
    }
  }

  @Arbiter
  public void finalValue(II_Result result) {
    result.r2 = cell.value;
  }

  @Atomic
  private void unlink() {
    shared = null;
  }
}
