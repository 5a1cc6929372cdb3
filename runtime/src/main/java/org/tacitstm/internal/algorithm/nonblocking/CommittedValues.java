package org.tacitstm.internal.algorithm.nonblocking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.nonblocking.Overlay.Cell;
import org.tacitstm.internal.algorithm.nonblocking.Overlay.Value;
import org.tacitstm.internal.algorithm.nonblocking.WriteBack.Handover;
import org.tacitstm.internal.algorithm.nonblocking.WriteBack.Pending;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Pointer;

/**
 * Keeps committed values in the real fields without making anybody depend on a committer's thread.
 *
 * <p>A thread that stalls just before a store will make that store whenever it wakes, and neither a
 * CAS nor a check can stop it. So others <em>overtake</em> it: they cover the locations that it
 * writes with an {@link Overlay}, which transactions then use in place of those fields. A later
 * commit to such a location updates the overlay and then the field. When the stalled thread wakes,
 * it stores the overlay's latest values and removes the overlay.
 *
 * <p>A field is stored to only by transactions that wrote it, inside their own commits. Once they
 * have all returned, it is right, no overlay hides it, and nothing here refers to it. Overtaking
 * consists of CASes that anybody may repeat or abandon, so an error in a barrier does no harm.
 *
 * <p>A commit is <em>settled</em> once it is done or overtaken. The algorithm sees to it that all
 * earlier commits to a location are settled before it loads the location or prepares to write it,
 * and discards the result if another commit to it has intervened.
 */
public final class CommittedValues {
  private static final Handover[] NO_HANDOVERS = {};

  /** Stands for a commit that stores nothing. Making it initializes the class outside a barrier. */
  public static final WriteBack NOTHING = new WriteBack(null);

  private final long patience;

  /** Null unless a commit has been overtaken, so transactions normally only read it. */
  private final Pointer<WriteBack[]> overtaken = new Pointer<>();

  public CommittedValues(Patience patience) {
    this.patience = patience.roundsBeforeSharing();
  }

  @ForceInline
  public long load(Object base, long offset, int kind) {
    Value covering = covering(base, offset);
    return covering == null ? Memory.load(base, offset, kind) : covering.bits;
  }

  @ForceInline
  public @Nullable Object loadReference(Object base, long offset) {
    Value covering = covering(base, offset);
    return covering == null ? Memory.loadReference(base, offset) : covering.reference;
  }

  /** Does all the waiting and allocating that a commit needs. The values must never change. */
  public WriteBack prepare(LocationLog values) {
    WriteBack[] stalled = overtaken.getVolatile();
    return new WriteBack(
        new Pending(values, stalled == null ? NO_HANDOVERS : handovers(stalled, values)));
  }

  /** Stores the values of the caller's own commit, which has taken effect. Never allocates. */
  public void complete(WriteBack own) {
    if (own.store()) {
      forgetIfAllDone();
    }
  }

  /** Settles another thread's commit, which has taken effect, by waiting if patience allows. */
  public void awaitOrOvertake(WriteBack other) {
    if (!other.await(patience)) {
      overtake(other);
    }
  }

  /** Settles another thread's commit, which has taken effect, at once. */
  public void overtake(WriteBack other) {
    Pending pending = other.pending();
    if (pending != null) {
      pending.handOver();
      // Listed first, so that whoever finds it covered can rely on the list.
      list(other);
      if (!other.cover(pending)) {
        forgetIfAllDone();
      }
    }
  }

  /** Tells whether every commit that has been overtaken so far is done. */
  public boolean areOvertakenDone() {
    WriteBack[] stalled = overtaken.getVolatile();
    return stalled == null || areDone(stalled);
  }

  /** Waits until every commit that has been overtaken so far is done. */
  public void awaitOvertaken() {
    WriteBack[] stalled = overtaken.getVolatile();
    if (stalled != null) {
      for (WriteBack writeBack : stalled) {
        writeBack.await(Long.MAX_VALUE);
      }
    }
  }

  @ForceInline
  private @Nullable Value covering(Object base, long offset) {
    WriteBack[] stalled = overtaken.getVolatile();
    return stalled == null ? null : coveringSlowPath(stalled, base, offset);
  }

  // Any cell will do: a commit updates all the cells of a location before it counts as settled.
  @DontInline
  private @Nullable Value coveringSlowPath(WriteBack[] stalled, Object base, long offset) {
    for (WriteBack writeBack : stalled) {
      Cell cell = sharedCell(writeBack, base, offset);
      if (cell != null) {
        return cell.latest();
      }
    }
    forgetIfAllDone();
    return null;
  }

  @DontInline
  private Handover[] handovers(WriteBack[] stalled, LocationLog values) {
    Map<Cell, Handover> byCell = new LinkedHashMap<>();
    for (WriteBack writeBack : stalled) {
      for (int entry = 0; entry < values.size(); entry++) {
        Cell cell = sharedCell(writeBack, values.base(entry), values.offset(entry));
        if (cell != null) {
          byCell.put(cell, new Handover(cell, cell.latest(), Value.of(values, entry)));
        }
      }
    }
    return byCell.values().toArray(NO_HANDOVERS);
  }

  /** Returns the cell if the commit covers this location and is not done when patience ends. */
  private @Nullable Cell sharedCell(WriteBack writeBack, Object base, long offset) {
    Overlay overlay = writeBack.overlay();
    Cell cell = overlay == null ? null : overlay.cellAt(base, offset);
    return cell == null || writeBack.await(patience) ? null : cell;
  }

  private void list(WriteBack added) {
    while (true) {
      WriteBack[] stalled = overtaken.getVolatile();
      List<WriteBack> kept = new ArrayList<>();
      for (int i = 0; stalled != null && i < stalled.length; i++) {
        if (stalled[i] == added) {
          return;
        }
        if (!stalled[i].isDone()) {
          kept.add(stalled[i]);
        }
      }
      kept.add(added);
      if (overtaken.compareAndSet(stalled, kept.toArray(new WriteBack[0]))) {
        return;
      }
    }
  }

  private void forgetIfAllDone() {
    WriteBack[] stalled = overtaken.getVolatile();
    if (stalled != null && areDone(stalled)) {
      overtaken.compareAndSet(stalled, null);
    }
  }

  private static boolean areDone(WriteBack[] writeBacks) {
    for (WriteBack writeBack : writeBacks) {
      if (!writeBack.isDone()) {
        return false;
      }
    }
    return true;
  }
}
