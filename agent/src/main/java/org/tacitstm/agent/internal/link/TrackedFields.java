package org.tacitstm.agent.internal.link;

import java.util.BitSet;
import java.util.IdentityHashMap;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.log.UndoLog;

/** An index of the fields in an irrevocable transaction's undo log, made as it is needed. */
final class TrackedFields implements LocationVisitor {
  private final IdentityHashMap<Object, BitSet> offsets = new IdentityHashMap<>();
  private long position = -1;

  boolean contain(Object base, long offset, UndoLog log) {
    if (position != log.position()) {
      if (!log.hasOnlyGrownSince(position)) {
        offsets.clear();
      }
      log.visitEntriesSince(position, this);
      position = log.position();
    }
    BitSet written = offsets.isEmpty() ? null : offsets.get(base);
    return written != null && written.get((int) offset);
  }

  @Override
  public void visit(Object base, long offset) {
    if (!base.getClass().isArray()) {
      offsets.computeIfAbsent(base, unused -> new BitSet()).set((int) offset);
    }
  }
}
