package org.tacitstm.internal.algorithm.hybrid.htm;

import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.Backoff;

/**
 * The coherence protocol: which contexts track each line, and in which mode. The requester wins. It
 * first marks the line, with a full fence, and then dooms every conflicting holder or, if that one
 * is already committing, waits for it. So of two conflicting requests at least one sees the other.
 *
 * <p>A line has one word for each bank of 31 contexts. Bit {@code i} says that the bank's context
 * {@code i} holds the line shared, and bit {@code 32 + i} that it holds it exclusively; only that
 * context changes them. The top bit of the first bank's word is set during a direct write.
 */
final class Directory {
  static final int CONTEXTS_PER_BANK = 31;

  /** Every context's bit for shared mode. */
  static final long SHARED = (1L << CONTEXTS_PER_BANK) - 1;

  /** Every context's bit for exclusive mode. */
  static final long EXCLUSIVE = SHARED << Integer.SIZE;

  private static final long DIRECT_WRITE = Long.MIN_VALUE;

  private final Contexts contexts;
  private final Words[] banks;

  Directory(int lineCount, int bankCount, Contexts contexts) {
    this.contexts = contexts;
    banks = new Words[bankCount];
    for (int bank = 0; bank < bankCount; bank++) {
      banks[bank] = new Words(lineCount);
    }
  }

  /** Returns the context's own marks on a line, to be tested against a mode. */
  long marks(int line, int context) {
    return bankOf(context).getVolatile(line) & bitsOf(context);
  }

  /**
   * Adds a line to a context's tracking set, in a mode in which it does not hold it yet.
   *
   * @return false if a direct write to the line is under way, which the context loses to
   */
  boolean track(int line, int context, long mode) {
    Words own = bankOf(context);
    long earlier = own.getAndAdd(line, bitsOf(context) & mode);
    long conflicting = mode == SHARED ? EXCLUSIVE : SHARED | EXCLUSIVE;
    for (int bank = 0; bank < banks.length; bank++) {
      long word = banks[bank] == own ? earlier : banks[bank].getVolatile(line);
      if ((word & DIRECT_WRITE) != 0) {
        return false;
      }
      evict(line, bank, word & conflicting, context);
    }
    return true;
  }

  void untrack(int line, int context) {
    long marks = marks(line, context);
    if (marks != 0) {
      // Pairs with any later load of this word: who finds the line unmarked sees the write-back.
      bankOf(context).getAndAdd(line, -marks);
    }
  }

  /**
   * Precedes a direct load. A commit that this misses takes effect after the access began, so the
   * load may return the value from either side of it.
   */
  void beforeDirectRead(int line, int requester) {
    evictAll(line, EXCLUSIVE, requester);
  }

  /**
   * Takes a line from all tracking sets, and keeps it out of them until {@link #endDirectWrite}.
   */
  void beginDirectWrite(int line, int requester) {
    for (int round = 0; ; ) {
      long word = banks[0].getVolatile(line);
      if ((word & DIRECT_WRITE) != 0) {
        await(round++);
      } else if (banks[0].compareAndSet(line, word, word | DIRECT_WRITE)) {
        evictAll(line, SHARED | EXCLUSIVE, requester);
        return;
      }
    }
  }

  void endDirectWrite(int line) {
    // Adding the top bit clears it. Pairs with the marking in track, which then sees the store.
    banks[0].getAndAdd(line, DIRECT_WRITE);
  }

  private void evictAll(int line, long modes, int requester) {
    for (int bank = 0; bank < banks.length; bank++) {
      evict(line, bank, banks[bank].getVolatile(line) & modes, requester);
    }
  }

  private void evict(int line, int bank, long marks, int requester) {
    for (long rest = (marks | marks >>> Integer.SIZE) & SHARED; rest != 0; rest &= rest - 1) {
      int holder = bank * CONTEXTS_PER_BANK + Long.numberOfTrailingZeros(rest);
      if (holder != requester) {
        evictHolder(line, holder, marks);
      }
    }
  }

  private void evictHolder(int line, int holder, long conflicting) {
    long status = contexts.status(holder);
    if (Contexts.isActive(status)) {
      // The marks may have been those of an earlier lease.
      if ((marks(line, holder) & conflicting) == 0 || contexts.doom(holder, status)) {
        return;
      }
      status = contexts.status(holder);
    }
    for (int round = 0;
        Contexts.isCommitting(status) && contexts.status(holder) == status;
        round++) {
      await(round);
    }
  }

  private Words bankOf(int context) {
    return banks[context / CONTEXTS_PER_BANK];
  }

  private static long bitsOf(int context) {
    return (1L | 1L << Integer.SIZE) << (context % CONTEXTS_PER_BANK);
  }

  private static void await(int round) {
    try {
      Backoff.await(round);
    } catch (StackOverflowError | OutOfMemoryError cannotSleep) {
      // The waiter may be halfway through a write-back, so it has to go on, if only by spinning.
    }
  }
}
