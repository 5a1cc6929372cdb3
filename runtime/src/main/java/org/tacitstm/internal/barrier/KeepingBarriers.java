package org.tacitstm.internal.barrier;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The stores of a keeping twin. They are made in place and never undone, so the first one to a
 * shared object makes the transaction irrevocable.
 */
public final class KeepingBarriers {
  private KeepingBarriers() {}

  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    Memory.store(prepared(Checks.nonNull(base), offset, attempt), offset, kind, bits);
  }

  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    Memory.storeReference(prepared(Checks.nonNull(base), offset, attempt), offset, value);
  }

  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    boolean isFlag = kind == Kind.BYTE && base instanceof boolean[];
    int actualKind = isFlag ? Kind.BOOLEAN : kind;
    long offset = Checks.elementOffset(base, index, actualKind);
    Memory.store(prepared(base, attempt), offset, actualKind, isFlag ? bits & 1 : bits);
  }

  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    Object base = Checks.nonNull(array);
    long offset = Checks.elementOffset(base, index, Kind.REFERENCE);
    Checks.storable(base, value);
    Memory.storeReference(prepared(base, attempt), offset, value);
  }

  private static Object prepared(Object base, int field, Attempt attempt) {
    if (!attempt.isLocal(base)) {
      LibraryCall.beforeKeptStore(base, field, attempt);
    }
    return base;
  }

  /** Returns an object once it may be written as the library wrote it. */
  private static Object prepared(Object base, Attempt attempt) {
    if (!attempt.isLocal(base)) {
      LibraryCall.beforeKeptChange(attempt);
    }
    return base;
  }
}
