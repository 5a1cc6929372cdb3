package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;

/** The values that a thread has seen since its last wait, on which its next wait may depend. */
final class Watch {
  /** What one thread has seen of one cell. A cell's entries form a chain. */
  static final class Seen {
    private final Watch owner;
    private final Cell cell;
    private final Seen next;
    private boolean isListed;
    private long content;

    /** Whether it has seen two values, one of which must then be out of date. */
    private boolean hasVaried;

    private Seen(Watch owner, Cell cell) {
      this.owner = owner;
      this.cell = cell;
      next = cell.seen;
    }
  }

  private final List<Seen> listed = new ArrayList<>();

  void read(Cell cell, long content) {
    Seen seen = find(cell);
    if (seen == null) {
      seen = new Seen(this, cell);
      cell.seen = seen;
    }
    seen.hasVaried = seen.isListed && (seen.hasVaried || seen.content != content);
    seen.content = content;
    if (!seen.isListed) {
      seen.isListed = true;
      listed.add(seen);
    }
  }

  /** Keeps the thread's own store from looking like news. */
  void wrote(Cell cell, long content) {
    Seen seen = find(cell);
    if (seen != null) {
      seen.content = content;
      seen.hasVaried = false;
    }
  }

  void clear() {
    for (int i = 0; i < listed.size(); i++) {
      listed.get(i).isListed = false;
    }
    listed.clear();
  }

  boolean isEmpty() {
    return listed.isEmpty();
  }

  boolean hasNews() {
    for (int i = 0; i < listed.size(); i++) {
      Seen seen = listed.get(i);
      if (seen.hasVaried || seen.content != seen.cell.content) {
        return true;
      }
    }
    return false;
  }

  private Seen find(Cell cell) {
    Seen seen = cell.seen;
    while (seen != null && seen.owner != this) {
      seen = seen.next;
    }
    return seen;
  }
}
