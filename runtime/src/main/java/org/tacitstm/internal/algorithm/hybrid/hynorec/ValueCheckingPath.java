package org.tacitstm.internal.algorithm.hybrid.hynorec;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.Htm;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.ValuesRead;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.sync.SequenceLock;

/** The slow path of {@link HybridNorec}: NOrec, in direct accesses. */
final class ValueCheckingPath implements Path {
  /** Validations for one read that commits may spoil, before the attempt counts as lost. */
  private static final int SPOILED_VALIDATIONS_TOLERATED = 8;

  private final Htm htm;
  private final GlobalLock esl;
  private final long[] gsl;
  private final ValuesRead reads = new ValuesRead();

  /** While gsl has this value, all logged values are current. */
  private long snapshot;

  private long validationSteps;

  ValueCheckingPath(Htm htm, GlobalLock esl, long[] gsl) {
    this.htm = htm;
    this.esl = esl;
    this.gsl = gsl;
  }

  @Override
  public void begin() {
    // Rounding an odd value down makes the first read wait for that commit.
    snapshot = htm.loadWord(gsl, 0) & ~1L;
  }

  @Override
  public long loggedReads() {
    return reads.entries().size();
  }

  @Override
  public long load(Object base, long offset, int kind) {
    for (int spoiled = 0; ; spoiled++) {
      long bits = htm.load(base, offset, kind);
      if (htm.loadWord(gsl, 0) == snapshot) {
        reads.add(base, offset, kind, bits);
        return bits;
      }
      advanceSnapshot(spoiled);
    }
  }

  @Override
  public @Nullable Object loadReference(Object base, long offset) {
    for (int spoiled = 0; ; spoiled++) {
      Object value = htm.loadReference(base, offset);
      if (htm.loadWord(gsl, 0) == snapshot) {
        reads.addReference(base, offset, value);
        return value;
      }
      advanceSnapshot(spoiled);
    }
  }

  @Override
  public void commit(WriteSet writes) {
    if (writes.isEmpty()) {
      return;
    }
    // First esl, or a fast writer could still commit after the validation.
    esl.lock();
    // Additions rather than stores, since a doomed fast writer may still add its two directly.
    long version = htm.getAndAddWord(gsl, 0, 1);
    try {
      if (version != snapshot) {
        validate();
      }
      htm.writeBack(writes);
    } finally {
      htm.getAndAddWord(gsl, 0, 1);
      esl.unlock();
    }
  }

  @Override
  public void release() {
    reads.clear();
  }

  @Override
  public long validationSteps() {
    return validationSteps;
  }

  /** The caller's next look at gsl confirms the new snapshot, or finds it spoiled. */
  private void advanceSnapshot(int spoiled) {
    if (spoiled == SPOILED_VALIDATIONS_TOLERATED) {
      throw AbortCause.SPOILED_VALIDATION.abort();
    }
    long version = htm.loadWord(gsl, 0);
    if (SequenceLock.isHeld(version)) {
      esl.awaitFree();
    } else {
      validate();
      snapshot = version;
    }
  }

  private void validate() {
    LocationLog entries = reads.entries();
    for (int entry = 0; entry < entries.size(); entry++) {
      validationSteps++;
      if (!isCurrent(entries, entry)) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }

  private boolean isCurrent(LocationLog entries, int entry) {
    Object base = entries.base(entry);
    long offset = entries.offset(entry);
    int kind = entries.kind(entry);
    return kind == Kind.REFERENCE
        ? htm.loadReference(base, offset) == entries.reference(entry)
        : htm.load(base, offset, kind) == entries.bits(entry);
  }
}
