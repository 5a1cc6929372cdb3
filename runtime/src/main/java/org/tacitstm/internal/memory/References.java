package org.tacitstm.internal.memory;

import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** An array of shared references, all null at first. */
public final class References<T> {
  private final @Nullable Object[] values;

  public References(int length) {
    values = new Object[length];
  }

  public int length() {
    return values.length;
  }

  @ForceInline
  @SuppressWarnings("unchecked") // Nothing but a T is ever stored.
  public @Nullable T getVolatile(int index) {
    return (T) Memory.loadReferenceVolatile(values, offset(index));
  }

  @ForceInline
  public void setRelease(int index, @Nullable T update) {
    Memory.storeReferenceRelease(values, offset(index), update);
  }

  @ForceInline
  public boolean compareAndSet(int index, @Nullable T expected, @Nullable T update) {
    return Memory.compareAndSetReference(values, offset(index), expected, update);
  }

  @ForceInline
  private long offset(int index) {
    return Layout.elementOffset(Kind.REFERENCE, Objects.checkIndex(index, values.length));
  }
}
