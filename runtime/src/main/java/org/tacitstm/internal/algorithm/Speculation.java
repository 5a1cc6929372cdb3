package org.tacitstm.internal.algorithm;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.sync.Backoff;

/**
 * One thread's attempts under an algorithm. Writes are buffered here, so subclasses load only what
 * the attempt has not written.
 *
 * <p>An attempt is {@link #begin}, any reads and writes, perhaps {@link #commit}, and always {@link
 * #end}. A method that finds a conflict throws {@link AbortCause#abort()}.
 *
 * <p>A read or write may also run out of stack or memory at any call or allocation, and the user
 * may catch that and go on: record an intent before acting on shared state. The other methods are
 * assured of some 30 small frames of stack, but must not allocate once a commit is past undoing.
 */
public abstract class Speculation {
  /** No clock has this value. */
  public static final long NOT_QUIET = -1;

  protected final WriteSet writes = new WriteSet();

  /**
   * Starts an attempt.
   *
   * @param gateVersion a recent version of the free gate. Once the gate has left it, another
   *     transaction may be writing in place, with no regard to the algorithm's metadata.
   * @param losses how many attempts of this transaction have been lost so far
   */
  public abstract void begin(long gateVersion, int losses);

  /**
   * May follow {@link #begin}, if the attempt is unlikely to write. It may then keep no read set,
   * and lose if it writes after all.
   *
   * @return a value of {@link SpeculatingAlgorithm#clock}, or {@link #NOT_QUIET}. While the clock
   *     stays at it and the gate is unchanged, a plain load is as good as {@link #load}.
   */
  public long expectNoWrites() {
    return NOT_QUIET;
  }

  /** Returns a primitive that is consistent with all that the attempt has loaded. */
  protected abstract long load(Object base, long offset, int kind);

  /** Returns a reference that is consistent with all that the attempt has loaded. */
  protected abstract @Nullable Object loadReference(Object base, long offset);

  /**
   * Precedes the buffering of a location that is not in the write set. Undoing a nested scope drops
   * locations from the set again, so one may be claimed twice, or claimed and never written.
   */
  protected void claim(Object base, long offset, int kind) {}

  /**
   * Makes the attempt take effect, or throws having changed no data. On return its values are in
   * the real fields. A commit that writes has announced itself to {@link Algorithm#awaitCommits}
   * with a full fence, and found the gate unchanged after that.
   */
  public abstract void commit();

  /** Releases all that the attempt holds, however far it got. Must not fail or allocate. */
  protected abstract void release(boolean committed);

  /**
   * Tells whether all values loaded so far belong to one state. An exception or a {@code retry}
   * from an attempt for which this is false is discarded. Opaque algorithms need not override it.
   */
  public boolean isConsistent() {
    return true;
  }

  /** Aborts an attempt that may be looping over an inconsistent view. Usually a single load. */
  public void poll() {}

  /** Tells whether the current attempt runs on a hardware fast path, for the statistics. */
  public boolean isOnFastPath() {
    return false;
  }

  /** Tells whether that fast path is the first of three, which keeps no metadata. */
  public boolean isUninstrumented() {
    return false;
  }

  /** Returns about how many reads the attempt has logged, for the message of an error. */
  public long loggedReads() {
    return 0;
  }

  /** Waits, if the algorithm wants to, between a lost attempt and the next. */
  public void pauseAfterLoss(int losses) {
    Backoff.pause(losses);
  }

  public final void end(boolean committed) {
    release(committed);
    writes.clear();
  }

  public final WriteSet writes() {
    return writes;
  }

  @ForceInline
  public final long read(Object base, long offset, int kind) {
    return writes.mayContain(base, offset)
        ? readPerhapsWritten(base, offset, kind)
        : load(base, offset, kind);
  }

  @ForceInline
  public final @Nullable Object readReference(Object base, long offset) {
    return writes.mayContain(base, offset)
        ? readReferencePerhapsWritten(base, offset)
        : loadReference(base, offset);
  }

  /** Buffers {@code reference} if the kind is {@link Kind#REFERENCE}, and otherwise the bits. */
  public final void write(
      Object base, long offset, int kind, long bits, @Nullable Object reference) {
    int entry = writes.find(base, offset);
    if (entry == WriteSet.ABSENT) {
      claim(base, offset, kind);
    }
    writes.put(entry, base, offset, kind, bits, reference);
  }

  // These two finish the read, so that the usual one keeps no value alive across a call.
  @DontInline
  private long readPerhapsWritten(Object base, long offset, int kind) {
    int entry = writes.find(base, offset);
    return entry == WriteSet.ABSENT ? load(base, offset, kind) : writes.entries().bits(entry);
  }

  @DontInline
  private @Nullable Object readReferencePerhapsWritten(Object base, long offset) {
    int entry = writes.find(base, offset);
    return entry == WriteSet.ABSENT
        ? loadReference(base, offset)
        : writes.entries().reference(entry);
  }
}
