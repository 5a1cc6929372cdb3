package org.tacitstm.internal.algorithm.nonblocking.avstm;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.CommittedValues;
import org.tacitstm.internal.algorithm.nonblocking.Roster.Seat;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Words;

/** A thread's attempts under {@link Avstm}. */
final class AvstmSpeculation extends Speculation {
  /**
   * How often in a row other commits may spoil one read or commit. Lock-freedom lets that go on for
   * ever, so the attempt has to lose in order to get its turn alone.
   */
  static final int TRIES = 64;

  private final Avstm shared;
  private final CommittedValues values;
  private final Words writeVersions;
  private final boolean opaque;
  private final ReadSlots reads = new ReadSlots();

  private Interval interval = new Interval(0, reads);

  /** This thread's copy of the interval's start. */
  private long min;

  /** The latest commit that this attempt knows to be finished. */
  private @Nullable Commit finished;

  private @Nullable Seat<Interval> seat;
  private boolean seated;
  private long gateVersion;

  AvstmSpeculation(Avstm shared) {
    this.shared = shared;
    values = shared.values;
    writeVersions = shared.writeVersions;
    opaque = shared.isOpaque();
  }

  @Override
  public void begin(long gateVersion, int losses) {
    this.gateVersion = gateVersion;
    min = finishLatest().highestPoint();
    interval = new Interval(min, reads);
    seat = shared.live.enter(seat, interval);
    seated = true;
  }

  @Override
  public long loggedReads() {
    return reads.size();
  }

  @Override
  @ForceInline
  protected long load(Object base, long offset, int kind) {
    int slot = slotOf(base, offset);
    long bits;
    int tries = 0;
    do {
      announceRead(slot, tries++);
      bits = values.load(base, offset, kind);
    } while (!confirmRead(slot));
    return bits;
  }

  @Override
  @ForceInline
  protected @Nullable Object loadReference(Object base, long offset) {
    int slot = slotOf(base, offset);
    Object value;
    int tries = 0;
    do {
      announceRead(slot, tries++);
      value = values.loadReference(base, offset);
    } while (!confirmRead(slot));
    return value;
  }

  @Override
  public void commit() {
    if (writes.isEmpty()) {
      if (!isConsistent()) {
        throw AbortCause.READ_CONFLICT.abort();
      }
      return;
    }
    LocationLog written = writes.entries().copy();
    Commit.Request request =
        new Commit.Request(interval, reads.toArray(), slotsOf(written), gateVersion);
    Commit previous;
    Commit commit;
    int tries = 0;
    do {
      requireTriesLeft(tries++);
      previous = finishLatest();
      requireRoom();
      commit = new Commit(request, values.prepare(written), previous.highestPoint());
    } while (!shared.latest.compareAndSet(previous, commit));
    commit.run(shared);
    shared.live.trim();
  }

  /**
   * Without opacity this serializes the reads, as a read-only commit does. An exception that
   * reaches the user is a result like any other, so later writers have to respect it.
   */
  @Override
  public boolean isConsistent() {
    if (opaque) {
      return true;
    }
    // A commit that starts after this sees the versions. An earlier one has lowered max.
    raiseReadVersions();
    finishLatest();
    return min < interval.max();
  }

  /** An attempt with room left has seen a state that the commits so far, in order, went through. */
  @Override
  @ForceInline
  public void poll() {
    if (!opaque) {
      requireRoom();
    }
  }

  @Override
  protected void release(boolean committed) {
    // Under opacity even an aborted attempt keeps its place. A writer's commit has seen to its own.
    if (opaque && (!committed || writes.isEmpty())) {
      raiseReadVersions();
    }
    if (seated && seat != null) {
      seat.leave();
      seated = false;
    }
    reads.clear();
    finished = null;
  }

  @ForceInline
  private void announceRead(int slot, int tries) {
    requireTriesLeft(tries);
    // Finishing first keeps a commit whose value is about to be read from lowering max.
    finishLatest();
    reads.add(slot);
  }

  /**
   * Returns false if a commit has started since the read was announced. If none has, later ones see
   * the slot and the new start, since both were stored with a full fence.
   */
  @ForceInline
  private boolean confirmRead(int slot) {
    // The fence in this check also keeps the value's load before those that follow.
    if (!shared.gate.isUnchanged(gateVersion)) {
      throw AbortCause.PREEMPTED.abort();
    }
    long version = writeVersions.getVolatile(slot);
    if (version > min) {
      interval.raiseMin(version - min);
      min = version;
    }
    if (opaque) {
      requireRoom();
    }
    return shared.latest.getVolatile() == finished;
  }

  @ForceInline
  private Commit finishLatest() {
    Commit latest = shared.latest();
    if (latest != finished) {
      shared.finish(latest);
      finished = latest;
    }
    return latest;
  }

  @ForceInline
  private void requireRoom() {
    if (min >= interval.max()) {
      throw AbortCause.READ_CONFLICT.abort();
    }
  }

  @ForceInline
  private static void requireTriesLeft(int tries) {
    if (tries == TRIES) {
      throw AbortCause.SPOILED_VALIDATION.abort();
    }
  }

  private void raiseReadVersions() {
    for (int entry = 0; entry < reads.size(); entry++) {
      Avstm.raise(shared.readVersions, reads.get(entry), min);
    }
  }

  private int[] slotsOf(LocationLog written) {
    int[] slots = new int[written.size()];
    for (int entry = 0; entry < slots.length; entry++) {
      slots[entry] = slotOf(written.base(entry), written.offset(entry));
    }
    return slots;
  }

  @ForceInline
  private int slotOf(Object base, long offset) {
    return shared.slots.of(base, offset);
  }
}
