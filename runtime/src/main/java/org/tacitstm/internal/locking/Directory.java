package org.tacitstm.internal.locking;

import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.Backoff;

/**
 * Says, for each slot of keys, which seats may hold a lock there. A seat's bits stay after it has
 * let go, until a rival finds that they are stale. So data that one thread uses, or that all only
 * read, is locked again and again without a store here.
 *
 * <p>A slot's word has a bit for each of 31 groups of seats that may read, a bit for each that may
 * write, and a latch. The bits change only under the latch.
 */
final class Directory {
  static final int GROUPS = 31;
  static final long READERS = (1L << GROUPS) - 1;
  static final long WRITERS = READERS << GROUPS;
  static final long LATCH = Long.MIN_VALUE;

  private final Words words;
  private final int shift;

  /** Makes one with that many slots, a power of two above one. */
  Directory(int slots) {
    words = new Words(slots);
    shift = Long.numberOfLeadingZeros(slots) + 1;
  }

  /** Returns the bits in which the keys of one slot agree. */
  long slotMask() {
    return -1L << shift;
  }

  @ForceInline
  long wordOf(long key) {
    return words.getVolatile((int) (key >>> shift));
  }

  /** Takes the latch, with a full fence, and returns the word without it. */
  long latch(long key) {
    for (int round = 0; ; round++) {
      long word = wordOf(key);
      if ((word & LATCH) == 0 && words.compareAndSet((int) (key >>> shift), word, word | LATCH)) {
        return word;
      }
      Backoff.await(round);
    }
  }

  void unlatch(long key, long word) {
    // Pairs with wordOf: who sees this word also sees the grant that was made under the latch.
    words.setRelease((int) (key >>> shift), word);
  }
}
