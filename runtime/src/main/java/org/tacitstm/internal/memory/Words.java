package org.tacitstm.internal.memory;

import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;

/** An array of shared {@code long}s. */
public final class Words {
  private final long[] values;

  public Words(int length) {
    values = new long[length];
  }

  public int length() {
    return values.length;
  }

  @ForceInline
  public long getVolatile(int index) {
    return Memory.loadLongVolatile(values, offset(index));
  }

  @ForceInline
  public void setRelease(int index, long update) {
    Memory.storeLongRelease(values, offset(index), update);
  }

  @ForceInline
  public boolean compareAndSet(int index, long expected, long update) {
    return Memory.compareAndSetLong(values, offset(index), expected, update);
  }

  @ForceInline
  public long getAndAdd(int index, long delta) {
    return Memory.getAndAddLong(values, offset(index), delta);
  }

  @ForceInline
  private long offset(int index) {
    return Layout.elementOffset(Kind.LONG, Objects.checkIndex(index, values.length));
  }
}
