package org.tacitstm.internal.algorithm.hybrid.htm;

import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.log.LongLog;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;

/**
 * One thread's transactions on an {@link Htm}: {@link #begin}, any accesses, perhaps {@link
 * #commit}, and always {@link #end}. Once its tracking set is invalid, its next access or its
 * commit throws.
 *
 * <p>Metadata stores are buffered here. Data stores are buffered by the caller, who needs to take
 * some of them back when a nested scope fails; it announces each with {@link #prepareStore}.
 */
public final class HardwareTransaction {
  private final Htm htm;
  private final LongLog trackedLines = new LongLog();
  private final WriteSet wordStores = new WriteSet();

  private int context;
  private boolean running;
  private int writtenLines;

  /** Stays set if the stack or the heap ran out between marking a line and evicting its holders. */
  private boolean requestPending;

  private long wordAccesses;
  private long directAccesses;

  public HardwareTransaction(Htm htm) {
    this.htm = htm;
  }

  public void begin() {
    int leased = htm.contexts.lease(context);
    if (leased == Contexts.NONE) {
      throw AbortCause.HTM_NO_CONTEXT.abort();
    }
    context = leased;
    running = true;
  }

  /** Loads data that the caller has not buffered. */
  public long load(Object base, long offset, int kind) {
    track(base, offset, Directory.SHARED);
    long bits = Memory.load(base, offset, kind);
    requireValid();
    return bits;
  }

  /** Loads data that the caller has not buffered. */
  public @Nullable Object loadReference(Object base, long offset) {
    track(base, offset, Directory.SHARED);
    Object value = Memory.loadReference(base, offset);
    requireValid();
    return value;
  }

  /** Takes a location's line exclusively, so that {@link #commit} may store to it. */
  public void prepareStore(Object base, long offset) {
    track(base, offset, Directory.EXCLUSIVE);
    requireValid();
  }

  public long loadWord(long[] words, int index) {
    wordAccesses++;
    long offset = Htm.offsetOf(words, index);
    int entry = wordStores.find(words, offset);
    if (entry == WriteSet.ABSENT) {
      return load(words, offset, Kind.LONG);
    }
    requireValid();
    return wordStores.entries().bits(entry);
  }

  public void storeWord(long[] words, int index, long value) {
    wordAccesses++;
    long offset = Htm.offsetOf(words, index);
    prepareStore(words, offset);
    wordStores.put(wordStores.find(words, offset), words, offset, Kind.LONG, value, null);
  }

  /** Loads a word's committed value without tracking it. */
  public long loadWordDirectly(long[] words, int index) {
    suspend();
    long value = htm.loadWord(words, index, context);
    requireValid();
    return value;
  }

  /** Adds to a word at once, whether or not the transaction goes on to commit. */
  public void addToWordDirectly(long[] words, int index, long delta) {
    requireValid();
    suspend();
    htm.getAndAddWord(words, index, delta, context);
  }

  /** Stores the buffered words and {@code dataStores} in one atomic step, or throws. */
  public void commit(WriteSet dataStores) {
    double chance = htm.spuriousAbortChance;
    if (chance > 0 && ThreadLocalRandom.current().nextDouble() < chance) {
      throw AbortCause.HTM_SPURIOUS.abort();
    }
    if (writtenLines == 0) {
      requireValid();
    } else if (htm.contexts.startCommit(context)) {
      // Pairs with the fence in Htm.load: who loads a new value finds this context committing.
      Memory.releaseFence();
      dataStores.writeBack();
      wordStores.writeBack();
    } else {
      throw AbortCause.HTM_CONFLICT.abort();
    }
    end(); // Others are waiting for these lines.
  }

  /** Empties the tracking set, however far the transaction got. Never fails or allocates. */
  public void end() {
    if (!running) {
      return;
    }
    for (int i = 0; i < trackedLines.size(); i++) {
      htm.directory.untrack((int) trackedLines.get(i), context);
    }
    htm.contexts.free(context);
    running = false;
    requestPending = false;
    writtenLines = 0;
    trackedLines.clear();
    wordStores.clear();
  }

  /** Returns how many loads and stores of metadata this thread has made, direct ones included. */
  public long wordAccesses() {
    return wordAccesses;
  }

  public long directAccesses() {
    return directAccesses;
  }

  private void track(Object base, long offset, long mode) {
    if (requestPending) {
      throw AbortCause.HTM_SPURIOUS.abort(); // Hardware does not survive a fault either.
    }
    int line = htm.lineOf(base, offset);
    long marks = htm.directory.marks(line, context);
    if ((marks & (mode | Directory.EXCLUSIVE)) == 0) {
      request(line, mode, marks == 0);
    }
  }

  private void request(int line, long mode, boolean isNew) {
    requireValid(); // A doomed transaction must not take others with it.
    boolean exclusive = mode == Directory.EXCLUSIVE;
    if ((isNew && trackedLines.size() == htm.profile.trackedLines())
        || (exclusive && writtenLines == htm.profile.writtenLines())) {
      throw AbortCause.HTM_CAPACITY.abort();
    }
    requestPending = true;
    if (isNew) {
      trackedLines.add(line);
    }
    if (exclusive) {
      writtenLines++;
    }
    if (!htm.directory.track(line, context, mode)) {
      throw AbortCause.HTM_CONFLICT.abort();
    }
    requestPending = false;
  }

  private void suspend() {
    if (!htm.profile.hasDirectAccesses()) {
      throw new IllegalStateException(htm.profile + " has no direct accesses in a transaction");
    }
    wordAccesses++;
    directAccesses++;
  }

  private void requireValid() {
    // Pairs with Contexts.doom, which precedes every store to a line that is tracked here.
    Memory.acquireFence();
    if (!Contexts.isActive(htm.contexts.status(context))) {
      throw AbortCause.HTM_CONFLICT.abort();
    }
  }
}
