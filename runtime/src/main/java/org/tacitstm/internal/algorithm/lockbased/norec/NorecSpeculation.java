package org.tacitstm.internal.algorithm.lockbased.norec;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.ValuesRead;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;

/** A thread's attempts under {@link Norec}. */
public final class NorecSpeculation extends Speculation {
  /**
   * Validations in a row that commits may spoil. A long reader among busy writers would never
   * finish one, and has to lose in order to get its turn alone.
   */
  private static final int SPOILED_VALIDATIONS_TOLERATED = 8;

  private final SequenceLock sequence;
  private final ValuesRead reads = new ValuesRead();

  /** The version of the sequence lock at which all logged values were current. */
  private long snapshot;

  private long validatedReads;

  NorecSpeculation(SequenceLock sequence) {
    this.sequence = sequence;
  }

  @Override
  public void begin(long gateVersion, int losses) {
    snapshot = gateVersion;
    validatedReads = 0;
  }

  /** Returns how often the attempt has logged or re-read a value: what its reads have cost it. */
  public long readSteps() {
    return reads.entries().size() + validatedReads;
  }

  @Override
  public long loggedReads() {
    return reads.entries().size();
  }

  @Override
  @ForceInline
  protected long load(Object base, long offset, int kind) {
    long bits = Memory.load(base, offset, kind);
    reads.add(base, offset, kind, bits);
    if (!sequence.isUnchanged(snapshot)) {
      return reload();
    }
    return bits;
  }

  @Override
  @ForceInline
  protected @Nullable Object loadReference(Object base, long offset) {
    Object value = Memory.loadReference(base, offset);
    reads.addReference(base, offset, value);
    if (!sequence.isUnchanged(snapshot)) {
      return reloadReference();
    }
    return value;
  }

  @Override
  public void commit() {
    if (writes.isEmpty()) {
      return;
    }
    for (int round = 0; !sequence.tryAcquire(snapshot); round++) {
      if (sequence.version() == snapshot) {
        Backoff.await(round); // A starving transaction goes first.
      } else {
        revalidate(false);
      }
    }
    writes.writeBack();
    sequence.release(snapshot + 1);
  }

  @Override
  protected void release(boolean committed) {
    reads.clear();
  }

  @DontInline
  private long reload() {
    revalidate(true);
    return reads.entries().bits(reads.entries().size() - 1);
  }

  @DontInline
  private @Nullable Object reloadReference() {
    revalidate(true);
    return reads.entries().reference(reads.entries().size() - 1);
  }

  /** Moves the snapshot forward; the last read, if not yet returned, may take a newer value. */
  private void revalidate(boolean lastReadIsPending) {
    LocationLog entries = reads.entries();
    for (int spoiled = 0; spoiled < SPOILED_VALIDATIONS_TOLERATED; spoiled++) {
      long version = sequence.awaitFree();
      if (lastReadIsPending) {
        entries.refresh(entries.size() - 1);
      }
      validatedReads += entries.size();
      if (!entries.matchesMemory()) {
        throw AbortCause.READ_CONFLICT.abort();
      }
      if (sequence.isUnchanged(version)) {
        snapshot = version;
        return;
      }
    }
    throw AbortCause.SPOILED_VALIDATION.abort();
  }
}
