package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.auto.Member;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** The accesses of a claiming twin, which runs only in attempts that have joined a partition. */
public final class ClaimingBarriers {
  private static final int CHUNK_BYTES = 1 << Member.REFERENCE_CHUNK_SHIFT;

  private ClaimingBarriers() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    Object source = Checks.nonNull(base);
    attempt.claim(source, offset, false);
    return Memory.load(source, offset, kind);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    Object source = Checks.nonNull(base);
    attempt.claim(source, offset, false);
    return Memory.loadReference(source, offset);
  }

  @ForceInline
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    store(base, bits, offset, kind, null, attempt);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    storeReference(base, value, offset, null, attempt);
  }

  /**
   * Precedes a plain load of a field that is about to be stored to. Returns the object, if it
   * needed the claim.
   */
  @ForceInline
  public static @Nullable Object claimForUpdate(
      @Nullable Object base, int offset, Attempt attempt) {
    Object target = Checks.nonNull(base);
    return attempt.claim(target, offset, true) ? target : null;
  }

  /** The store that may end an update, given what {@link #claimForUpdate} last returned. */
  @ForceInline
  public static void store(
      @Nullable Object base,
      long bits,
      int offset,
      int kind,
      @Nullable Object claimed,
      Attempt attempt) {
    Object target = Checks.nonNull(base);
    attempt.prepareClaimingWrite(target, offset, kind, target == claimed);
    Memory.store(target, offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base,
      @Nullable Object value,
      int offset,
      @Nullable Object claimed,
      Attempt attempt) {
    Object target = Checks.nonNull(base);
    attempt.prepareClaimingWrite(target, offset, Kind.REFERENCE, target == claimed);
    Memory.storeReference(target, offset, value);
  }

  @ForceInline
  public static long loadElement(@Nullable Object array, int index, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    int exactKind = kind == Kind.BYTE && base instanceof boolean[] ? Kind.BOOLEAN : kind;
    attempt.claim(base, Checks.elementOffset(base, index, exactKind), false);
    return PlainAccess.loadElement(base, index, kind);
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(
      @Nullable Object array, int index, Attempt attempt) {
    @Nullable Object[] base = (Object[]) Checks.nonNull(array);
    attempt.claim(base, Checks.elementOffset(base, index, Kind.REFERENCE), false);
    return base[index];
  }

  /**
   * Precedes a plain load of an element, given the chunk last claimed. Returns the index at which
   * its own chunk starts.
   */
  @ForceInline
  public static int claimForScan(
      @Nullable Object array,
      int index,
      @Nullable Object lastArray,
      int lastStart,
      Attempt attempt) {
    int chunkLength = CHUNK_BYTES / Layout.elementBytes(Kind.REFERENCE);
    boolean covered = ((index - lastStart) & -chunkLength) == 0 && array == lastArray;
    return covered && attempt.keepsClaims() ? lastStart : claimChunk(array, index, attempt);
  }

  @DontInline
  private static int claimChunk(@Nullable Object array, int index, Attempt attempt) {
    Object base = Checks.nonNull(array);
    long offset = Checks.elementOffset(base, index, Kind.REFERENCE);
    attempt.claim(base, offset, false);
    int bytesIntoChunk = (int) (offset % CHUNK_BYTES);
    return index - bytesIntoChunk / Layout.elementBytes(Kind.REFERENCE);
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
    long offset = Checks.elementOffset(base, index, Kind.REFERENCE);
    attempt.prepareClaimingWrite(base, offset, Kind.REFERENCE, false);
    base[index] = value;
  }

  @ForceInline
  private static void storeElementOfKind(
      Object array, int index, long bits, int kind, Attempt attempt) {
    long offset = Checks.elementOffset(array, index, kind);
    attempt.prepareClaimingWrite(array, offset, kind, false);
    Memory.store(array, offset, kind, bits);
  }
}
