package org.tacitstm.internal.memory;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** A shared reference on cache lines of its own, null at first. */
@Contended
public final class Pointer<T> {
  private static final long VALUE = Layout.fieldOffset(Pointer.class, "value");

  @SuppressWarnings("unused") // Reached by offset.
  private @Nullable T value;

  public Pointer() {}

  public Pointer(T initial) {
    value = initial;
  }

  @ForceInline
  @SuppressWarnings("unchecked") // Nothing but a T is ever stored.
  public @Nullable T getVolatile() {
    return (T) Memory.loadReferenceVolatile(this, VALUE);
  }

  @ForceInline
  public void setRelease(@Nullable T update) {
    Memory.storeReferenceRelease(this, VALUE, update);
  }

  @ForceInline
  public boolean compareAndSet(@Nullable T expected, @Nullable T update) {
    return Memory.compareAndSetReference(this, VALUE, expected, update);
  }
}
