package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.log.NewObjects;
import org.tacitstm.internal.log.UndoLog;
import org.tacitstm.internal.memory.Exchanges;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * An attempt's writes to the volatile fields of shared objects. Ordinary threads may rightly watch
 * and write such fields, so a write stays <i>hidden</i> here while the attempt could run again. It
 * is <i>published</i> at the commit, or once the transaction is irrevocable. Undoing a published
 * write leaves any later value alone.
 */
final class VolatileWrites {
  /** An attempt that reads one value again for so long is taken to be waiting for an answer. */
  private static final long POLLING_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** The same for one that meanwhile writes or allocates, and so is more likely just slow. */
  private static final long BUSY_POLLING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int FEWEST_POLLS = 8;

  private final UndoLog undo;

  private final Map<Location, Write> latest = new HashMap<>();

  /** In the order of their making, and so by scope. */
  private final List<Write> all = new ArrayList<>();

  private final Set<Write> hidden = new HashSet<>();

  /** Counts the writes, in order to publish them in program order. */
  private long clock;

  /** The volatile fields that were read while a write was hidden. */
  private final Map<Location, Read> laterReads = new HashMap<>();

  private static final class Location {
    final Object base;
    final long offset;

    Location(Object base, long offset) {
      this.base = base;
      this.offset = offset;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Location same && same.base == base && same.offset == offset;
    }

    @Override
    public int hashCode() {
      return Headers.hashOf(base) + (int) offset;
    }
  }

  /** A value, of which only the half that the field's kind calls for counts. */
  private static class Value {
    long bits;
    @Nullable Object reference;

    void load(Location at, int kind) {
      bits = kind == Kind.REFERENCE ? 0 : Memory.load(at.base, at.offset, kind);
      reference = kind == Kind.REFERENCE ? Memory.loadReference(at.base, at.offset) : null;
    }

    void copy(Value other) {
      bits = other.bits;
      reference = other.reference;
    }

    boolean isAt(Location at, int kind) {
      return kind == Kind.REFERENCE
          ? Memory.loadReference(at.base, at.offset) == reference
          : Memory.load(at.base, at.offset, kind) == bits;
    }
  }

  /** One scope's latest write to one field. */
  static final class Write extends Value {
    private final Location at;
    private final int kind;
    private final @Nullable Write outer;
    private final Value shown = new Value();
    private final Value overwritten = new Value();
    private boolean published;

    /** The first hidden value, which may tell ordinary threads that other fields are changing. */
    private final Value opening = new Value();

    private long openedAt;
    private long writtenAt;
    private int depth;

    private Write(Location at, int kind, int depth, @Nullable Write outer) {
      this.at = at;
      this.kind = kind;
      this.depth = depth;
      this.outer = outer;
    }

    long bits() {
      return bits;
    }

    @Nullable Object reference() {
      return reference;
    }
  }

  private static final class Read extends Value {
    final int kind;
    final long firstNanos = System.nanoTime();
    final long firstWork;
    int count;

    /** It was of the attempt's own hidden write. */
    boolean own;

    Read(int kind, long work) {
      this.kind = kind;
      firstWork = work;
    }
  }

  VolatileWrites(UndoLog undo) {
    this.undo = undo;
  }

  /** Loads all that this class needs, since a barrier may have no stack for that. */
  static void initialize() {
    Object[] cell = new Object[1];
    long offset = Layout.elementOffset(Kind.REFERENCE, 0);
    VolatileWrites writes = new VolatileWrites(new UndoLog(new NewObjects()));
    writes.put(cell, offset, Kind.REFERENCE, 0, cell, 1);
    writes.put(new Object[1], offset, Kind.REFERENCE, 0, cell, 1);
    boolean unused = writes.noteRead(cell, offset, Kind.REFERENCE, 0);
    writes.publish();
    writes.undoFrom(1);
  }

  void put(Object base, long offset, int kind, long bits, @Nullable Object reference, int depth) {
    Location at = new Location(base, offset);
    Write write = latest.get(at);
    if (write == null || write.depth != depth) {
      write = new Write(at, kind, depth, write);
      all.add(write);
      latest.put(at, write);
    }
    if (!write.published) {
      write.overwritten.load(at, kind);
    }
    write.bits = bits;
    write.reference = reference;
    write.writtenAt = ++clock;
    if (hidden.add(write)) {
      write.opening.copy(write);
      write.openedAt = clock;
    }
    Read read = laterReads.get(at);
    if (read != null && read.own) {
      laterReads.remove(at);
    }
  }

  boolean covers(Object base, long offset) {
    return latest.containsKey(new Location(base, offset));
  }

  @Nullable Write findHidden(Object base, long offset) {
    Write write = latest.get(new Location(base, offset));
    while (write != null && !hidden.contains(write)) {
      write = write.published ? null : write.outer;
    }
    return write;
  }

  boolean hidesWrites() {
    return !hidden.isEmpty();
  }

  boolean hidesReferences() {
    for (Write write : hidden) {
      if (write.reference != null) {
        return true;
      }
    }
    return false;
  }

  /**
   * Notes a read for {@link #laterReadsHold}. Returns whether the attempt seems to be polling.
   *
   * @param work a number that grows as the attempt writes and allocates
   */
  boolean noteRead(Object base, long offset, int kind, long work) {
    Location at = new Location(base, offset);
    Read read = laterReads.get(at);
    if (read == null) {
      read = new Read(kind, work);
      read.load(at, kind);
      read.own = findHidden(base, offset) != null;
      laterReads.put(at, read);
    }
    long patience = work == read.firstWork ? POLLING_NANOS : BUSY_POLLING_NANOS;
    return ++read.count >= FEWEST_POLLS && System.nanoTime() - read.firstNanos > patience;
  }

  /** Drops a hidden write that the attempt is polling, if an ordinary thread has written since. */
  void yieldToLaterWrite(Object base, long offset) {
    Write write = findHidden(base, offset);
    if (write != null && !write.overwritten.isAt(write.at, write.kind)) {
      for (; write != null; write = write.outer) {
        hidden.remove(write);
      }
    }
  }

  /**
   * Tells whether the reads that followed a hidden write would still give the same values. If so,
   * they can count as having come after its publication.
   */
  boolean laterReadsHold() {
    for (Map.Entry<Location, Read> read : laterReads.entrySet()) {
      if (!read.getValue().own && !read.getValue().isAt(read.getKey(), read.getValue().kind)) {
        return false;
      }
    }
    return true;
  }

  /** Stores each field's last value, and its first too if another field's comes in between. */
  void publish() {
    if (hidden.size() == 1) {
      Write write = hidden.iterator().next();
      show(write, write);
    } else if (!hidden.isEmpty()) {
      TreeMap<Long, Write> steps = new TreeMap<>();
      for (Write write : hidden) {
        steps.put(write.openedAt, write);
        steps.put(write.writtenAt, write);
      }
      Write opened = null;
      for (Map.Entry<Long, Write> step : steps.entrySet()) {
        Write write = step.getValue();
        if (opened != null && opened != write) {
          show(opened, opened.opening);
        }
        opened = step.getKey() == write.writtenAt ? null : write;
        if (opened == null) {
          show(write, write);
        }
      }
    }
    hidden.clear();
    laterReads.clear();
  }

  /** Makes the writes of the scope at that depth those of its parent. */
  void merge(int depth) {
    int kept = all.size();
    while (kept > 0 && all.get(kept - 1).depth == depth) {
      kept--;
    }
    for (Write write : List.copyOf(all.subList(kept, all.size()))) {
      Write outer = write.outer;
      if (outer != null && outer.depth == depth - 1) {
        fold(write, outer);
      } else {
        write.depth = depth - 1;
        all.set(kept++, write);
      }
    }
    all.subList(kept, all.size()).clear();
  }

  /** Undoes the writes of the scopes at that depth and deeper. */
  void undoFrom(int depth) {
    for (int last = all.size() - 1; last >= 0 && all.get(last).depth >= depth; last--) {
      Write write = all.remove(last);
      hidden.remove(write);
      if (write.outer == null) {
        latest.remove(write.at);
      } else {
        latest.put(write.at, write.outer);
      }
      if (write.published && !undo.spares(write.at.base, write.at.offset, depth - 1)) {
        restore(write);
      }
    }
  }

  void visitLocations(LocationVisitor visitor) {
    for (int index = 0; index < all.size(); index++) {
      visitor.visit(all.get(index).at.base, all.get(index).at.offset);
    }
  }

  private void fold(Write inner, Write outer) {
    outer.copy(inner);
    if (inner.published) {
      // Unless an ordinary thread wrote in between, the outer write overwrote the older value.
      if (!outer.published
          || inner.overwritten.bits != outer.shown.bits
          || inner.overwritten.reference != outer.shown.reference) {
        outer.overwritten.copy(inner.overwritten);
      }
      outer.shown.copy(inner.shown);
      outer.published = true;
    }
    outer.writtenAt = inner.writtenAt;
    if (!hidden.remove(inner)) {
      hidden.remove(outer);
    } else if (hidden.add(outer)) {
      outer.opening.copy(inner.opening);
      outer.openedAt = inner.openedAt;
    }
    latest.put(outer.at, outer);
  }

  private static void show(Write write, Value value) {
    if (!write.published || !write.shown.isAt(write.at, write.kind)) {
      write.overwritten.load(write.at, write.kind);
    }
    write.shown.copy(value);
    write.published = true;
    // The two fences make this a volatile store, which pairs with any volatile load of the field.
    Memory.releaseFence();
    if (write.kind == Kind.REFERENCE) {
      Memory.storeReference(write.at.base, write.at.offset, value.reference);
    } else {
      Memory.store(write.at.base, write.at.offset, write.kind, value.bits);
    }
    Memory.fullFence();
  }

  private static void restore(Write write) {
    Object base = write.at.base;
    boolean unused =
        write.kind == Kind.REFERENCE
            ? Exchanges.replaceReference(
                base, write.at.offset, write.shown.reference, write.overwritten.reference)
            : Exchanges.replace(
                base, write.at.offset, write.kind, write.shown.bits, write.overwritten.bits);
  }
}
