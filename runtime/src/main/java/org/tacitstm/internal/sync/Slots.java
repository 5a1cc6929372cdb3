package org.tacitstm.internal.sync;

import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Headers;

/**
 * Maps locations to the slots of a hashed table. Java has no addresses, so the base's identity hash
 * stands in for one. A slot covers a chunk of an object or array: 64 bytes, or with {@code
 * granularity=field} a single field or element.
 */
public final class Slots {
  private static final int BLOCK_SHIFT = 6;

  /** Odd, so chunks use every slot, and past a cache line of slots, so neighbours share none. */
  private static final int CHUNK_STRIDE = 17;

  private final int count;
  private final int chunkShift;

  /** A slot for each 64 bytes, in a table whose size is a power of two. */
  public Slots(int count) {
    this(count, BLOCK_SHIFT);
  }

  private Slots(int count, int chunkShift) {
    this.count = count;
    this.chunkShift = chunkShift;
  }

  public static Slots from(Settings settings) {
    boolean perField = settings.is(Option.GRANULARITY, "field");
    return new Slots(settings.integer(Option.LOCKS), perField ? 0 : BLOCK_SHIFT);
  }

  /** Returns the slot of a location's 64 bytes, in a table whose size is a power of two. */
  @ForceInline
  public static int of(Object base, long offset, int tableSize) {
    return ofChunk(base, offset >>> BLOCK_SHIFT, tableSize);
  }

  @ForceInline
  public int of(Object base, long offset) {
    return ofChunk(base, offset >>> chunkShift, count);
  }

  public int count() {
    return count;
  }

  @ForceInline
  private static int ofChunk(Object base, long chunk, int tableSize) {
    return (Headers.hashOf(base) + (int) chunk * CHUNK_STRIDE) & (tableSize - 1);
  }
}
