package org.tacitstm.internal.memory;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;

/** A shared {@code long} on cache lines of its own. */
@Contended
public final class Word {
  static final long VALUE = Layout.fieldOffset(Word.class, "value");

  @SuppressWarnings("unused") // Reached by offset.
  private long value;

  @ForceInline
  public long getVolatile() {
    return Memory.loadLongVolatile(this, VALUE);
  }

  @ForceInline
  public long getPlain() {
    return Memory.load(this, VALUE, Kind.LONG);
  }

  @ForceInline
  public void setRelease(long update) {
    Memory.storeLongRelease(this, VALUE, update);
  }

  @ForceInline
  public boolean compareAndSet(long expected, long update) {
    return Memory.compareAndSetLong(this, VALUE, expected, update);
  }

  @ForceInline
  public long getAndAdd(long delta) {
    return Memory.getAndAddLong(this, VALUE, delta);
  }
}
