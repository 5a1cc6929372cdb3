package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.SequenceLock;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/** The accesses of a direct twin, which runs only in attempts that work in place. */
public final class DirectBarriers {
  private static final SequenceLock GATE = Transactions.ENGINE.gate();
  private static final boolean CHAOS = Transactions.ENGINE.hasChaos();

  private DirectBarriers() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    long bits = Memory.load(Checks.nonNull(base), offset, kind);
    afterLoad(attempt);
    return bits;
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    Object value = Memory.loadReference(Checks.nonNull(base), offset);
    afterLoad(attempt);
    return value;
  }

  @ForceInline
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    Object target = Checks.nonNull(base);
    beforeStore(target, offset, kind, attempt);
    Memory.store(target, offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    Object target = Checks.nonNull(base);
    beforeStore(target, offset, Kind.REFERENCE, attempt);
    Memory.storeReference(target, offset, value);
  }

  @ForceInline
  public static long loadElement(@Nullable Object array, int index, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (kind == Kind.BYTE && base instanceof boolean[]) {
      return loadElementOfKind(base, index, Kind.BOOLEAN, attempt);
    }
    return loadElementOfKind(base, index, kind, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(
      @Nullable Object array, int index, Attempt attempt) {
    Object value = ((Object[]) Checks.nonNull(array))[index];
    afterLoad(attempt);
    return value;
  }

  @ForceInline
  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (kind == Kind.BYTE && base instanceof boolean[]) {
      storeElementOfKind(base, index, bits & 1, Kind.BOOLEAN, attempt);
    } else {
      storeElementOfKind(base, index, bits, kind, attempt);
    }
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    @Nullable Object[] base = (Object[]) Checks.nonNull(array);
    beforeStore(base, Checks.elementOffset(base, index, Kind.REFERENCE), Kind.REFERENCE, attempt);
    base[index] = value;
  }

  @ForceInline
  private static long loadElementOfKind(Object array, int index, int kind, Attempt attempt) {
    long bits = Memory.load(array, Checks.elementOffset(array, index, kind), kind);
    afterLoad(attempt);
    return bits;
  }

  @ForceInline
  private static void storeElementOfKind(
      Object array, int index, long bits, int kind, Attempt attempt) {
    long offset = Checks.elementOffset(array, index, kind);
    beforeStore(array, offset, kind, attempt);
    Memory.store(array, offset, kind, bits);
  }

  @ForceInline
  private static void afterLoad(Attempt attempt) {
    attempt.confirmReads(GATE);
    if (CHAOS) {
      attempt.tossChaos();
    }
  }

  @ForceInline
  private static void beforeStore(Object base, long offset, int kind, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    attempt.prepareWrite(base, offset, kind);
  }
}
