package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.tacitstm.annotation.Atomic;

/** Once an object is unlinked, no transaction sees what its owner writes to it. */
@JCStressTest
@State
@Outcome(
    id = {"-1", "0"},
    expect = ACCEPTABLE,
    desc = "Unlinked, or read while it was shared.")
@Outcome(expect = FORBIDDEN, desc = "A private value was read.")
public class PrivatizationAgainstReader {
  private final Cell cell = new Cell();
  private @Nullable Cell shared = cell;

  @Actor
  public void unlinkAndUse() {
    unlink();
    cell.value = 1;
  }

  @Actor
  public void read(I_Result result) {
    result.r1 = valueIfShared();
  }

  @Atomic
  private int valueIfShared() {
    Cell seen = shared;
    return seen == null ? -1 : seen.value;
  }

  @Atomic
  private void unlink() {
    shared = null;
  }
}
