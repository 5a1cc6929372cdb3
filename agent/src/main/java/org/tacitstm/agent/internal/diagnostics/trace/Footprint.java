package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Blame;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;

/** The shared locations that an attempt has touched, whatever its algorithm keeps of them. */
final class Footprint {
  private static final int MOST_DIMENSIONS_NAMED = 4;

  final AccessSet reads = new AccessSet();
  final AccessSet writes = new AccessSet();

  /** Maps arrays, by identity, to the names of the final fields that they were found in. */
  private final WriteSet arrays = new WriteSet();

  private @Nullable Object lastBase;
  private long lastOffset;
  private boolean lastWasRead;

  void addRead(Object base, long offset, int kind) {
    setLast(base, offset, true);
    reads.add(base, offset, kind);
  }

  /** Returns whether this is the attempt's first write to the location. */
  boolean addWrite(Object base, long offset, int kind) {
    setLast(base, offset, false);
    return writes.add(base, offset, kind);
  }

  void addArray(Object array, String field) {
    if (arrays.find(array, 0) == WriteSet.ABSENT
        && arrays.entries().size() < AccessSet.MOST_REMEMBERED) {
      arrays.put(WriteSet.ABSENT, array, 0, Kind.REFERENCE, 0, field);
    }
  }

  @Nullable Location lastAccess() {
    return lastBase == null ? null : new Location(lastBase, lastOffset);
  }

  boolean endsWithRead() {
    return lastWasRead;
  }

  Blame blame(List<Location> locations, boolean inferred) {
    Set<String> fields = new LinkedHashSet<>();
    for (Location location : locations) {
      fields.add(name(location, 0));
    }
    return new Blame(List.copyOf(fields), inferred);
  }

  void clear() {
    reads.clear();
    writes.clear();
    arrays.clear();
    lastBase = null;
  }

  private void setLast(Object base, long offset, boolean isRead) {
    lastBase = base;
    lastOffset = offset;
    lastWasRead = isRead;
  }

  /** Names an element after the field through which the attempt reached its array, if it did. */
  private String name(Location location, int dimensions) {
    if (!location.isElement()) {
      return location.fieldName();
    }
    int found = arrays.find(location.base, 0);
    if (found != WriteSet.ABSENT) {
      return arrays.entries().reference(found) + "[]";
    }
    Location holder = dimensions < MOST_DIMENSIONS_NAMED ? reads.holderOf(location.base) : null;
    return holder == null
        ? "(" + location.base.getClass().getTypeName() + ")[]"
        : name(holder, dimensions + 1) + "[]";
  }
}
