package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.memory.Exchanges;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * An attempt's writes to the volatile fields of shared objects. Ordinary threads may rightly watch
 * and write such fields, so a write stays <i>hidden</i> here while the attempt could run again. It
 * is <i>published</i> at the commit, or once the transaction is irrevocable and does something that
 * another thread could answer. Undoing a published write leaves any later value alone.
 */
final class VolatileWrites {
  /** An attempt that reads one value again for so long is taken to be waiting for an answer. */
  private static final long POLLING_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final int FEWEST_POLLS = 8;

  private final Map<Location, Write> latest = new HashMap<>();

  /** In the order of their making, and so by scope. */
  private final List<Write> all = new ArrayList<>();

  /** In the order in which they were last written. */
  private final Set<Write> hidden = new LinkedHashSet<>();

  /** The other volatile fields that were read while a write was hidden. */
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
    int count;

    Read(int kind) {
      this.kind = kind;
    }
  }

  /** Loads all that this class needs, since a barrier may have no stack for that. */
  static void initialize() {
    Object[] cell = new Object[1];
    long offset = Layout.elementOffset(Kind.REFERENCE, 0);
    VolatileWrites writes = new VolatileWrites();
    writes.put(cell, offset, Kind.REFERENCE, 0, cell, 1);
    boolean unused = writes.noteRead(cell, offset, Kind.REFERENCE);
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
    write.bits = bits;
    write.reference = reference;
    hidden.remove(write);
    hidden.add(write);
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

  /** Tells whether a read of this field would come from memory while some write is hidden. */
  boolean hidesWritesFrom(Object base, long offset) {
    return !hidden.isEmpty() && findHidden(base, offset) == null;
  }

  boolean hidesReferences() {
    for (Write write : hidden) {
      if (write.reference != null) {
        return true;
      }
    }
    return false;
  }

  /** Notes a read for {@link #laterReadsHold}. Returns whether the attempt seems to be polling. */
  boolean noteRead(Object base, long offset, int kind) {
    Location at = new Location(base, offset);
    Read read = laterReads.get(at);
    if (read == null) {
      read = new Read(kind);
      read.load(at, kind);
      laterReads.put(at, read);
    }
    return ++read.count >= FEWEST_POLLS && System.nanoTime() - read.firstNanos > POLLING_NANOS;
  }

  /**
   * Tells whether the reads that followed a hidden write would still give the same values. If so,
   * they can count as having come after its publication.
   */
  boolean laterReadsHold() {
    for (Map.Entry<Location, Read> read : laterReads.entrySet()) {
      if (!read.getValue().isAt(read.getKey(), read.getValue().kind)) {
        return false;
      }
    }
    return true;
  }

  void publish() {
    for (Write write : hidden) {
      if (!write.published || !write.shown.isAt(write.at, write.kind)) {
        write.overwritten.load(write.at, write.kind);
      }
      write.shown.copy(write);
      write.published = true;
      // The two fences make this a volatile store, which pairs with any volatile load of the field.
      Memory.releaseFence();
      if (write.kind == Kind.REFERENCE) {
        Memory.storeReference(write.at.base, write.at.offset, write.reference);
      } else {
        Memory.store(write.at.base, write.at.offset, write.kind, write.bits);
      }
      Memory.fullFence();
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
      if (write.published) {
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
    hidden.remove(outer);
    if (hidden.remove(inner)) {
      hidden.add(outer);
    }
    latest.put(outer.at, outer);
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
