package org.tacitstm.internal.algorithm.nonblocking.dstm;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 3: a read takes ownership as a write does, so each takes a constant number of steps.
 */
final class VisibleSpeculation extends DstmSpeculation {
  VisibleSpeculation(Dstm shared) {
    super(shared);
  }

  @Override
  @ForceInline
  @Nullable Owner openForRead(int slot) {
    own(slot);
    return self;
  }

  @Override
  void confirmRead(int slot, @Nullable Owner opened) {}

  @Override
  void validate() {}

  @Override
  protected void claim(Object base, long offset, int kind) {
    own(slotOf(base, offset));
  }

  @ForceInline
  private void own(int slot) {
    Owner owner = owners.getVolatile(slot);
    if (!isSelf(owner)) {
      acquire(slot, owner);
    }
  }
}
