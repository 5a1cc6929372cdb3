package org.tacitstm.verification.cost;

import java.util.List;
import org.tacitstm.verification.explorer.Step;

/** How many steps of each type some part of an execution took. */
record Counts(long loads, long stores, long fences, long atomics) {
  static Counts of(List<Step> steps) {
    return new Counts(
        count(steps, Step.Type.LOAD),
        count(steps, Step.Type.STORE),
        count(steps, Step.Type.FENCE),
        count(steps, Step.Type.CAS));
  }

  long updates() {
    return stores + atomics;
  }

  /** Returns the steps that are read-after-write or atomic-write-after-read patterns. */
  long expensive() {
    return fences + atomics;
  }

  @Override
  public String toString() {
    return loads + "/" + stores + "/" + fences + "/" + atomics;
  }

  private static long count(List<Step> steps, Step.Type type) {
    return steps.stream().filter(step -> step.type() == type).count();
  }
}
