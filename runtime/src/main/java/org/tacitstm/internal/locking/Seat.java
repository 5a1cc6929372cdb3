package org.tacitstm.internal.locking;

import static org.tacitstm.internal.locking.LockSet.CLAIM_SHIFT;
import static org.tacitstm.internal.locking.LockSet.READ;
import static org.tacitstm.internal.locking.LockSet.WAITING;
import static org.tacitstm.internal.locking.LockSet.WRITE;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;

/**
 * The place of one attempt in the {@link Phase}, with the locks that it holds until it ends.
 *
 * <p>To take a lock, an attempt writes a claim in its own {@link LockSet}, fences, and reads the
 * {@link Directory}. If that names no possible rival, the lock is its own. Otherwise it latches the
 * directory's word and searches the rivals' sets. Of two attempts, one therefore always sees the
 * other's claim or latch. {@link Standing} decides who gives way when they conflict.
 */
@Contended // Written by every attempt, and the collector may move it beside anything.
public final class Seat {
  /** No key has its low bits set. */
  public static final long NO_KEY = 1;

  private static final long EXACT_KEY = ~Keys.FLAGS;
  private static final int HELD_OR_CLAIMED_READ = READ | READ << CLAIM_SHIFT;
  private static final int HELD_OR_CLAIMED_WRITE = WRITE | WRITE << CLAIM_SHIFT;

  /** So many locks no longer fit the processor's cache. It is a power of two. */
  public static final int MANY_LOCKS = 1 << 13;

  // These only say whether locks are worth measuring, so they err on the low side.
  private static final long NANOS_PER_LOCK = 25;

  private static final long MORE_NANOS_AMONG_MANY = 125;

  /** A search of a rival's locks fetches cache lines from its core. */
  private static final long NANOS_PER_SEARCH = 300;

  final int number;

  /** Odd while an attempt is here. */
  private final Word visits = new Word();

  /** The attempts here that committed without having waited for a lock. */
  final Word unhinderedCommits = new Word();

  /** The sum of {@link #lockNanos()} over the attempts here. */
  final Word allLockNanos = new Word();

  private final Standing standing;
  private final Sleepers sleepers = new Sleepers();
  private final LockSet locks;
  private final Seats all;
  private final Directory directory;
  private final int groupCount;
  private final long readerBit;
  private final long writerBit;

  private long lostUpgrade = NO_KEY;
  private long searches;

  // The word that this seat has latched, kept here in case the stack overflows before it lets go.
  private boolean latched;
  private long latchedKey;
  private long latchedWord;

  Seat(int number, Seats all, Directory directory, Word tickets, Dimensions dimensions) {
    this.number = number;
    this.all = all;
    this.directory = directory;
    standing = new Standing(tickets);
    locks = new LockSet(dimensions.lockPlaces());
    groupCount = dimensions.groups();
    readerBit = 1L << (number % groupCount);
    writerBit = readerBit << Directory.GROUPS;
  }

  public Standing standing() {
    return standing;
  }

  /** Returns the key that the attempt had read and was refused to write, or {@link #NO_KEY}. */
  public long lostUpgrade() {
    return lostUpgrade;
  }

  public int lockCount() {
    return locks.size();
  }

  /** Returns about how long the attempt's locks take in compiled code, whatever they took now. */
  public long lockNanos() {
    return locks.size() * NANOS_PER_LOCK
        + Math.max(0, locks.size() - MANY_LOCKS) * MORE_NANOS_AMONG_MANY
        + searches * NANOS_PER_SEARCH;
  }

  /** Tells at a glance whether a lock is held. It may miss one. */
  @ForceInline
  public boolean seemsToHold(long key, boolean toWrite) {
    return locks.seemsToHold(key, toWrite ? WRITE : READ);
  }

  /** Takes a lock, unless it is held. Returns false if the attempt has to give way instead. */
  @ForceInline
  public boolean lock(long key, boolean toWrite) {
    int rights = rights(toWrite);
    int place = locks.placeOf(key);
    int flags = locks.flagsAt(place);
    if ((flags & rights) == rights) {
      return true;
    }
    claim(place, key, flags, rights);
    // Pairs with the CAS in Directory.latch: a rival sees the claim, or this sees its latch or
    // bits.
    Memory.fullFence();
    return settle(place, key, flags, toWrite);
  }

  /** Like {@link #lock} for the parts of an array from first to last, with one fence for all. */
  public boolean lockParts(int identityHash, int first, int last, boolean toWrite) {
    int rights = rights(toWrite);
    boolean claimed = false;
    for (int part = first; part <= last; part++) {
      long key = Keys.of(identityHash, part);
      int place = locks.placeOf(key);
      int flags = locks.flagsAt(place);
      if ((flags & rights) != rights) {
        claim(place, key, flags, rights);
        claimed = true;
      }
    }
    if (!claimed) {
      return true;
    }
    Memory.fullFence(); // As in lock.
    for (int part = first; part <= last; part++) {
      long key = Keys.of(identityHash, part);
      int place = locks.placeOf(key);
      int flags = locks.flagsAt(place);
      if ((flags & rights) != rights && !settle(place, key, flags, toWrite)) {
        return false;
      }
    }
    return true;
  }

  /** Occupies the seat, with a full fence, if it is free. */
  boolean tryOccupy() {
    long count = visits.getVolatile();
    return (count & 1) == 0 && visits.compareAndSet(count, count + 1);
  }

  boolean isOccupied() {
    return (visits.getVolatile() & 1) != 0;
  }

  /** Gives up all locks and the seat. What was written under them has been committed or undone. */
  public void leave(boolean committed) {
    if (committed && !standing.wasHindered()) {
      unhinderedCommits.setRelease(unhinderedCommits.getVolatile() + 1);
    }
    allLockNanos.setRelease(allLockNanos.getVolatile() + lockNanos());
    searches = 0;
    dropLatch();
    locks.clear();
    standing.reset();
    lostUpgrade = NO_KEY;
    // Pairs with the loads in isOccupied and tryOccupy, which then see the attempt's stores.
    visits.setRelease(visits.getVolatile() + 1);
    sleepers.wakeAll();
  }

  @ForceInline
  private static int rights(boolean toWrite) {
    return toWrite ? READ | WRITE : READ;
  }

  @ForceInline
  private void claim(int place, long key, int flags, int rights) {
    locks.setFlags(place, key, (flags & ~WAITING) | rights << CLAIM_SHIFT);
  }

  /** Turns a claim, which a fence has followed, into a lock. */
  @ForceInline
  private boolean settle(int place, long key, int flags, boolean toWrite) {
    long own = toWrite ? readerBit | writerBit : readerBit;
    long word = directory.wordOf(key);
    if ((word & (own | Directory.LATCH)) != own || rivalsIn(word, toWrite) != 0) {
      return contend(place, key, flags & READ, toWrite);
    }
    locks.setFlags(place, key, rights(toWrite));
    return true;
  }

  /** Returns a bit for each group in which another seat may hold a conflicting lock. */
  @ForceInline
  private long rivalsIn(long word, boolean toWrite) {
    long groups = (toWrite ? word | word >>> Directory.GROUPS : word >>> Directory.GROUPS);
    long others = all.count() > groupCount ? Directory.READERS : Directory.READERS & ~readerBit;
    return groups & others;
  }

  @DontInline
  private boolean contend(int place, long key, int held, boolean toWrite) {
    dropLatch();
    locks.setFlags(place, key, held | rights(toWrite) << CLAIM_SHIFT | WAITING);
    for (int round = 0; ; ) {
      Seat obstacle = grantOrFindObstacle(place, key, held, toWrite);
      if (obstacle == null) {
        return true;
      }
      standing.beginWait();
      do {
        if (!standing.mayWaitFor(obstacle.standing, round)) {
          lostUpgrade = held != 0 ? key : NO_KEY;
          return false;
        }
        await(obstacle, round++);
      } while (isObstructedBy(obstacle, key, held, toWrite));
    }
  }

  private void await(Seat obstacle, int round) {
    if (round <= Backoff.YIELD_ROUNDS) {
      Backoff.await(round);
      return;
    }
    if (obstacle.standing.comesAfter(standing)) {
      obstacle.sleepers.wakeOwner(); // It has been wounded.
    }
    sleepers.sleepFor(obstacle.sleepers, round - Backoff.YIELD_ROUNDS - 1);
  }

  /** Prefers the waiter just ahead of this one, so that each end of an attempt wakes few. */
  private Seat nearer(@Nullable Seat known, Seat other) {
    boolean isAhead = standing.comesAfter(other.standing);
    return known == null
            || (isAhead
                && (other.standing.comesAfter(known.standing)
                    || !standing.comesAfter(known.standing)))
        ? other
        : known;
  }

  private @Nullable Seat grantOrFindObstacle(int place, long key, int held, boolean toWrite) {
    latchedKey = key;
    latchedWord = directory.latch(key) | (toWrite ? readerBit | writerBit : readerBit);
    latched = true;
    Seat obstacle = null;
    for (long groups = rivalsIn(latchedWord, toWrite); groups != 0; groups &= groups - 1) {
      int group = Long.numberOfTrailingZeros(groups);
      int inSlot = 0;
      searches++;
      for (int other = group; other < all.count(); other += groupCount) {
        Seat seat = all.get(other);
        int flags = seat.locks.flagsOf(key, directory.slotMask());
        inSlot |= flags;
        if (flags != 0 && seat != this && isObstructedBy(seat, key, held, toWrite)) {
          obstacle = nearer(obstacle, seat);
        }
      }
      if ((inSlot & HELD_OR_CLAIMED_WRITE) == 0) {
        latchedWord &= ~(1L << (group + Directory.GROUPS));
      }
      if (toWrite && (inSlot & HELD_OR_CLAIMED_READ) == 0) {
        latchedWord &= ~(1L << group);
      }
    }
    if (obstacle == null) {
      locks.setFlags(place, key, rights(toWrite));
    }
    unlatch();
    return obstacle;
  }

  private boolean isObstructedBy(Seat rival, long key, int held, boolean toWrite) {
    int flags = rival.locks.flagsOf(key, EXACT_KEY);
    int conflicting = toWrite ? READ : WRITE;
    if ((flags & conflicting) != 0) {
      return true;
    }
    // Older waiters go first, so that readers cannot starve a writer. One that is waiting for this
    // attempt's read lock gains nothing by that.
    return (flags & conflicting << CLAIM_SHIFT) != 0
        && ((flags & WAITING) == 0 || (held == 0 && standing.comesAfter(rival.standing)));
  }

  /** Precedes every wait, since an overflow of the stack may have left a word latched. */
  void dropLatch() {
    if (latched) {
      unlatch();
    }
  }

  private void unlatch() {
    directory.unlatch(latchedKey, latchedWord);
    latched = false;
  }
}
