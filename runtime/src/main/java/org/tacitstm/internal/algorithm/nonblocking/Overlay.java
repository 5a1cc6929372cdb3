package org.tacitstm.internal.algorithm.nonblocking;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.References;

/** The latest committed value of each location that an overtaken commit may still store to. */
final class Overlay {
  private final Map<Location, Cell> byLocation = new LinkedHashMap<>();
  private final Cell[] cells;

  Overlay(LocationLog values) {
    for (int entry = 0; entry < values.size(); entry++) {
      Location location = new Location(values.base(entry), values.offset(entry));
      byLocation.put(location, new Cell(location, Value.of(values, entry)));
    }
    cells = byLocation.values().toArray(new Cell[0]);
  }

  @Nullable Cell cellAt(Object base, long offset) {
    return byLocation.get(new Location(base, offset));
  }

  /** Leaves in each field its latest value, or one whose successor has yet to store its own. */
  void storeLatest() {
    for (Cell cell : cells) {
      cell.storeLatest();
    }
  }

  /** One commit's value for one location. Each is a new object, so a CAS on it has no ABA. */
  static final class Value {
    final int kind;
    final long bits;
    final @Nullable Object reference;

    private Value(int kind, long bits, @Nullable Object reference) {
      this.kind = kind;
      this.bits = bits;
      this.reference = reference;
    }

    static Value of(LocationLog values, int entry) {
      return new Value(values.kind(entry), values.bits(entry), values.reference(entry));
    }
  }

  /** What transactions use in place of one field. */
  static final class Cell {
    private final Location location;
    private final Value first;
    private final References<Value> successor = new References<>(1);

    private Cell(Location location, Value first) {
      this.location = location;
      this.first = first;
    }

    Value latest() {
      Value later = successor.getVolatile(0);
      return later == null ? first : later;
    }

    /** Does nothing if another thread has already made this change. */
    void replace(Value expected, Value update) {
      successor.compareAndSet(0, expected == first ? null : expected, update);
    }

    private void storeLatest() {
      Value stored;
      Value latest = latest();
      do {
        stored = latest;
        if (stored.kind == Kind.REFERENCE) {
          Memory.storeReference(location.base, location.offset, stored.reference);
        } else {
          Memory.store(location.base, location.offset, stored.kind, stored.bits);
        }
        // Pairs with the CAS in replace: a successor that is missed here stores after this did.
        Memory.fullFence();
        latest = latest();
      } while (latest != stored);
    }
  }

  /** Compares bases by identity, since their own methods are the user's code. */
  private record Location(Object base, long offset) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Location that && base == that.base && offset == that.offset;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(base) + Long.hashCode(offset * 0x9E3779B97F4A7C15L);
    }
  }
}
