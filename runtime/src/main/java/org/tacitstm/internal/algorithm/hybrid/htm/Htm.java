package org.tacitstm.internal.algorithm.hybrid.htm;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.Slots;

/**
 * An emulated best-effort hardware transactional memory, after the model of Brown and Ravi, <i>On
 * the Cost of Concurrency in Hybrid Transactional Memory</i> (2019). It knows nothing of the
 * algorithms that run on it.
 *
 * <p>Cached accesses belong to a {@link HardwareTransaction}. The methods here are the direct ones,
 * which software must use for all memory that hardware transactions may touch: a load aborts those
 * that have written its line, and a store those that have read or written it. None of them sees
 * part of a commit. Data is addressed as in {@link Memory}, and metadata as a word of an array.
 *
 * <p>A direct store holds its line for a moment, so it must not be called where the stack may run
 * out. Nothing here allocates.
 */
public final class Htm {
  final Profile profile;
  final double spuriousAbortChance;
  final Contexts contexts;
  final Directory directory;

  private final int lineCount;

  /** Scales an offset so that one line of the profile is one chunk of {@link Slots}. */
  private final int offsetShift;

  /**
   * Creates an idle machine.
   *
   * @param lineCount a power of two: locations are hashed to this many lines
   * @param hardwareThreads how many transactions, at least, can run at once
   * @param spuriousAbortChance the chance that a transaction aborts for no reason
   */
  public Htm(Profile profile, int lineCount, int hardwareThreads, double spuriousAbortChance) {
    this.profile = profile;
    this.lineCount = lineCount;
    this.spuriousAbortChance = spuriousAbortChance;
    offsetShift = Integer.numberOfTrailingZeros(profile.lineBytes() / 64);
    int banks = (hardwareThreads - 1) / Directory.CONTEXTS_PER_BANK + 1;
    contexts = new Contexts(banks * Directory.CONTEXTS_PER_BANK);
    directory = new Directory(lineCount, banks, contexts);
  }

  public long load(Object base, long offset, int kind) {
    directory.beforeDirectRead(lineOf(base, offset), Contexts.NONE);
    long bits = Memory.load(base, offset, kind);
    Memory.acquireFence(); // Having seen a store, later accesses see the marks that preceded it.
    return bits;
  }

  public @Nullable Object loadReference(Object base, long offset) {
    directory.beforeDirectRead(lineOf(base, offset), Contexts.NONE);
    Object value = Memory.loadReference(base, offset);
    Memory.acquireFence(); // As in load.
    return value;
  }

  /** Stores the buffered values one by one. */
  public void writeBack(WriteSet writes) {
    LocationLog entries = writes.entries();
    for (int entry = 0; entry < entries.size(); entry++) {
      int line = beginWrite(entries.base(entry), entries.offset(entry), Contexts.NONE);
      entries.store(entry);
      directory.endDirectWrite(line);
    }
  }

  /** Has the effect of storing the value that a location already holds. */
  public void touch(Object base, long offset) {
    directory.endDirectWrite(beginWrite(base, offset, Contexts.NONE));
  }

  public long loadWord(long[] words, int index) {
    return loadWord(words, index, Contexts.NONE);
  }

  public void storeWord(long[] words, int index, long value) {
    long offset = offsetOf(words, index);
    int line = beginWrite(words, offset, Contexts.NONE);
    // Pairs with loadWord, which then sees all that the caller has stored.
    Memory.storeLongRelease(words, offset, value);
    directory.endDirectWrite(line);
  }

  public boolean compareAndSetWord(long[] words, int index, long expected, long value) {
    long offset = offsetOf(words, index);
    int line = beginWrite(words, offset, Contexts.NONE);
    boolean swapped = Memory.compareAndSetLong(words, offset, expected, value);
    directory.endDirectWrite(line);
    return swapped;
  }

  public long getAndAddWord(long[] words, int index, long delta) {
    return getAndAddWord(words, index, delta, Contexts.NONE);
  }

  long loadWord(long[] words, int index, int requester) {
    long offset = offsetOf(words, index);
    directory.beforeDirectRead(lineOf(words, offset), requester);
    return Memory.loadLongVolatile(words, offset);
  }

  long getAndAddWord(long[] words, int index, long delta, int requester) {
    long offset = offsetOf(words, index);
    int line = beginWrite(words, offset, requester);
    long earlier = Memory.getAndAddLong(words, offset, delta);
    directory.endDirectWrite(line);
    return earlier;
  }

  int lineOf(Object base, long offset) {
    return Slots.of(base, offset >>> offsetShift, lineCount);
  }

  static long offsetOf(long[] words, int index) {
    return Layout.elementOffset(Kind.LONG, Layout.checkIndex(index, words.length));
  }

  private int beginWrite(Object base, long offset, int requester) {
    int line = lineOf(base, offset);
    directory.beginDirectWrite(line, requester);
    // Pairs with the fence in requireValid: a holder that loads the new value finds itself doomed.
    Memory.releaseFence();
    return line;
  }
}
