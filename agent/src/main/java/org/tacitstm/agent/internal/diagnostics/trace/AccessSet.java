package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;

/** The distinct locations that an attempt read, or wrote, with what they held beforehand. */
final class AccessSet {
  /** Past this many, accesses are only counted, so that tracing cannot exhaust the heap. */
  static final int MOST_REMEMBERED = 1 << 16;

  private final WriteSet locations = new WriteSet();
  private final LocationLog entries = locations.entries();
  private int forgotten;

  /** Returns false if the location is already in the set. */
  boolean add(Object base, long offset, int kind) {
    if (locations.find(base, offset) != WriteSet.ABSENT) {
      return false;
    }
    if (entries.size() == MOST_REMEMBERED) {
      forgotten = Math.min(forgotten + 1, Integer.MAX_VALUE - MOST_REMEMBERED);
    } else if (kind == Kind.REFERENCE) {
      locations.put(WriteSet.ABSENT, base, offset, kind, 0, Memory.loadReference(base, offset));
    } else {
      locations.put(WriteSet.ABSENT, base, offset, kind, Memory.load(base, offset, kind), null);
    }
    return true;
  }

  int size() {
    return entries.size() + forgotten;
  }

  /** Returns locations that no longer hold what they did, up to a limit. */
  List<Location> changed(int limit) {
    List<Location> changed = new ArrayList<>();
    for (int entry = 0; entry < entries.size() && changed.size() < limit; entry++) {
      Object base = entries.base(entry);
      long offset = entries.offset(entry);
      int kind = entries.kind(entry);
      if (kind == Kind.REFERENCE
          ? Memory.loadReference(base, offset) != entries.reference(entry)
          : Memory.load(base, offset, kind) != entries.bits(entry)) {
        changed.add(new Location(base, offset));
      }
    }
    return changed;
  }

  /** Returns the first location that referred to an object. */
  @Nullable Location holderOf(Object target) {
    for (int entry = 0; entry < entries.size(); entry++) {
      if (entries.reference(entry) == target) {
        return new Location(entries.base(entry), entries.offset(entry));
      }
    }
    return null;
  }

  void clear() {
    locations.clear();
    forgotten = 0;
  }
}
