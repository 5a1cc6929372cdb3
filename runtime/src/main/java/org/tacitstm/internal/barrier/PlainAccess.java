package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Memory;

/** Accesses to final and {@code @Untracked} fields, which a twin may lack the right to name. */
public final class PlainAccess {
  private PlainAccess() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind) {
    return Memory.load(Checks.nonNull(base), offset, kind);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset) {
    return Memory.loadReference(Checks.nonNull(base), offset);
  }

  @ForceInline
  public static void store(@Nullable Object base, long bits, int offset, int kind) {
    Memory.store(Checks.nonNull(base), offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(@Nullable Object base, @Nullable Object value, int offset) {
    Memory.storeReference(Checks.nonNull(base), offset, value);
  }
}
