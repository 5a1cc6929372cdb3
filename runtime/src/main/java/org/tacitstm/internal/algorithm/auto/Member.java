package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.memory.Headers;

/** One thread's part in a {@link Partition}. Its claims outlast its transactions. */
@Contended // Written by every attempt, and the collector may move it beside anything.
public final class Member {
  /** Arrays of references are mostly scanned or private, and are claimed 64 bytes at a time. */
  public static final int REFERENCE_CHUNK_SHIFT = 6;

  private static final long COMPANY_CHECK_NANOS = 4_000_000;

  /** Longer than a thread usually waits for a core. */
  private static final int CHECKS_ALONE_TOLERATED = 8;

  private @Nullable Partition partition;

  /** The partition's table while an attempt is inside it. */
  private long[] claims = Claims.NONE;

  private long mask;
  private long owner;
  private int slot;
  private long lastCheckNanos;
  private int checksAlone;

  /** Tells whether one glance shows the claim. It never gives a new object a hash. */
  @ForceInline
  public boolean quicklyFinds(Object base, long offset, boolean toWrite) {
    int hash = Headers.visibleHash(base);
    return hash != Headers.UNKNOWN && isSeenToHold(Claims.keyOf(base, hash, offset), toWrite);
  }

  /** Claims a location, or aborts. */
  public void claim(Object base, long offset, boolean toWrite) {
    if (claims == Claims.NONE) {
      throw AbortCause.PREEMPTED.abort();
    }
    long key = Claims.keyOf(base, offset);
    if (!isSeenToHold(key, toWrite)) {
      current().claim(key, owner, toWrite);
    }
  }

  /** Returns the version at which the partition holds the gate. */
  public long gateVersion() {
    return current().heldVersion();
  }

  /** Ends an attempt, whose writes have been committed or undone. Any later claim aborts. */
  public void leave() {
    Partition left = current();
    claims = Claims.NONE;
    mask = 0;
    left.leave(slot);
  }

  boolean tryEnter(Partition open) {
    if (partition != open) {
      owner = open.admit();
      partition = open;
      checksAlone = 0;
    }
    int entered = open.enter(slot);
    if (entered < 0) {
      return false;
    }
    slot = entered;
    claims = open.claims;
    mask = Claims.maskOf(claims);
    return true;
  }

  void closeIfAlone(long nowNanos) {
    if (nowNanos - lastCheckNanos > COMPANY_CHECK_NANOS) {
      Partition inside = current();
      lastCheckNanos = nowNanos;
      checksAlone = inside.lastToCheck == owner ? checksAlone + 1 : 0;
      inside.lastToCheck = owner;
      if (checksAlone == CHECKS_ALONE_TOLERATED) {
        inside.close(Partition.End.DESERTED);
      }
    }
  }

  @ForceInline
  private boolean isSeenToHold(long key, boolean toWrite) {
    return toWrite
        ? Claims.isSeenToAllowWrite(claims, mask, key, owner)
        : Claims.isSeenToAllowRead(claims, mask, key, owner);
  }

  @SuppressWarnings("NullAway") // Set by tryEnter, which precedes every use.
  private Partition current() {
    return partition;
  }
}
