package org.tacitstm.internal.transaction;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.internal.vm.annotation.Stable;
import org.tacitstm.internal.algorithm.MethodProfile;

/** An {@code @Atomic} method or a block's class: what it declares, and how it has behaved. */
public final class AtomicMethod {
  /** Not the opposite, since the JIT takes only a stable true for a constant. */
  @Stable final boolean revocable;

  @Stable final MethodProfile profile = new MethodProfile();

  /** See {@link Relay}. */
  final AtomicInteger lateSuccesses = new AtomicInteger();

  private final String name;
  private final List<Class<?>> commitOn;

  public AtomicMethod(String name, List<Class<?>> commitOn, boolean irrevocable) {
    this.name = name;
    this.commitOn = List.copyOf(commitOn);
    revocable = !irrevocable;
  }

  public String name() {
    return name;
  }

  boolean commitsOn(Throwable thrown) {
    // By index, since an iterator could be the allocation that fails.
    for (int i = 0; i < commitOn.size(); i++) {
      if (commitOn.get(i).isInstance(thrown)) {
        return true;
      }
    }
    return false;
  }
}
