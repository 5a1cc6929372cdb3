package org.tacitstm.internal.algorithm.nonblocking.avstm;

import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.nonblocking.CommittedValues;
import org.tacitstm.internal.algorithm.nonblocking.Roster.Seat;
import org.tacitstm.internal.algorithm.nonblocking.WriteBack;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * A writer's request to commit, with all that another thread needs to carry it out. It starts when
 * it becomes {@link Avstm#latest}, and no read completes and no other starts until it is finished.
 */
final class Commit {
  private static final long UNDECIDED = -1;
  private static final long NO_POINT = -2;
  private static final long PREEMPTED = -3;

  private static final long OUTCOME = Layout.fieldOffset(Commit.class, "outcome");
  private static final long FINISHED = Layout.fieldOffset(Commit.class, "finished");

  private final Request request;
  private final WriteBack writeBack;
  private final long highestBefore;

  /** The point, or a negative reason for having none. The first thread to decide sets it. */
  @SuppressWarnings("unused") // Reached by offset.
  private long outcome = UNDECIDED;

  @SuppressWarnings("unused") // Reached by offset.
  private long finished;

  Commit(Request request, WriteBack writeBack, long highestBefore) {
    this.request = request;
    this.writeBack = writeBack;
    this.highestBefore = highestBefore;
  }

  /** Returns the finished commit that precedes all others. */
  static Commit origin() {
    Request empty = new Request(new Interval(0, new ReadSlots()), new int[0], new int[0], 0);
    Commit origin = new Commit(empty, CommittedValues.NOTHING, 0);
    origin.finished = 1;
    return origin;
  }

  boolean isFinished() {
    return Memory.loadLongVolatile(this, FINISHED) != 0;
  }

  /** Returns the highest point of all commits up to this one, which must be finished. */
  long highestPoint() {
    return Math.max(highestBefore, outcome());
  }

  /** Carries the commit out on its owner's thread, or aborts. Never allocates. */
  void run(Avstm shared) {
    long point = decide(shared);
    if (point < 0) {
      setFinished();
      writeBack.discard();
      throw (point == PREEMPTED ? AbortCause.PREEMPTED : AbortCause.READ_CONFLICT).abort();
    }
    publish(shared, point);
    shared.values.complete(writeBack);
    setFinished();
  }

  /** Carries the commit out on another thread, which leaves only the fields to the owner. */
  void help(Avstm shared) {
    long point = decide(shared);
    if (point >= 0) {
      publish(shared, point);
      shared.values.overtake(writeBack);
    }
    setFinished();
  }

  // The choice that wins the CAS was made wholly while this commit was the latest and unfinished.
  private long decide(Avstm shared) {
    long decided = outcome();
    if (decided != UNDECIDED) {
      return decided;
    }
    long choice = shared.gate.isUnchanged(request.gateVersion) ? choosePoint(shared) : PREEMPTED;
    return Memory.compareAndSetLong(this, OUTCOME, UNDECIDED, choice) ? choice : outcome();
  }

  private long choosePoint(Avstm shared) {
    long min = request.interval.min();
    // Live readers first: one that leaves meanwhile has by then raised the read versions.
    if (shared.isOpaque()) {
      min = Math.max(min, highestLiveReader(shared));
    }
    min = Math.max(min, highestReadVersion(shared));
    long room = request.interval.max() - min;
    if (room <= 1) {
      // Equal points are ordered as their commits are, so the start itself will do.
      return room == 1 ? min : NO_POINT;
    }
    return min + 1 + ThreadLocalRandom.current().nextLong(Math.min(room - 1, shared.window));
  }

  private long highestLiveReader(Avstm shared) {
    long highest = 0;
    for (Seat<Interval> seat = shared.live.first(); seat != null; seat = seat.next()) {
      Interval other = seat.occupant();
      if (other != null && overwritesReadOf(other)) {
        highest = Math.max(highest, other.min());
      }
    }
    return highest;
  }

  private long highestReadVersion(Avstm shared) {
    long highest = 0;
    for (int slot : request.writeSlots) {
      highest = Math.max(highest, shared.readVersions.getVolatile(slot));
    }
    return highest;
  }

  private void publish(Avstm shared, long point) {
    for (int slot : request.readSlots) {
      Avstm.raise(shared.readVersions, slot, point);
    }
    for (int slot : request.writeSlots) {
      Avstm.raise(shared.readVersions, slot, point);
      Avstm.raise(shared.writeVersions, slot, point);
    }
    for (Seat<Interval> seat = shared.live.first(); seat != null; seat = seat.next()) {
      Interval other = seat.occupant();
      // A late helper must leave alone those who have read this commit's own values.
      if (other != null && overwritesReadOf(other) && !isFinished()) {
        other.lowerMax(point);
      }
    }
  }

  private boolean overwritesReadOf(Interval other) {
    return other != request.interval && other.hasReadAny(request.writeSlots);
  }

  private long outcome() {
    return Memory.loadLongVolatile(this, OUTCOME);
  }

  private void setFinished() {
    // Pairs with the load in isFinished: who sees it sees the versions, intervals and values.
    Memory.storeLongRelease(this, FINISHED, 1);
  }

  /** The part of a commit that stays the same when another gets in first. */
  static final class Request {
    private final Interval interval;
    private final int[] readSlots;
    private final int[] writeSlots;
    private final long gateVersion;

    Request(Interval interval, int[] readSlots, int[] writeSlots, long gateVersion) {
      this.interval = interval;
      this.readSlots = readSlots;
      this.writeSlots = writeSlots;
      this.gateVersion = gateVersion;
    }
  }
}
