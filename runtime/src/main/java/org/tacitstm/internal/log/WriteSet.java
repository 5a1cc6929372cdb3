package org.tacitstm.internal.log;

import java.util.Arrays;
import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Unchecked;

/**
 * The buffered writes of an attempt, found in constant time: a few are scanned, and more are
 * hashed.
 *
 * <p>A nested scope never changes an entry of its parent. It appends one that shadows it, so that
 * undoing the scope is a truncation. A location can therefore appear more than once, and its last
 * entry is the one that counts.
 */
public final class WriteSet {
  public static final int ABSENT = HashIndex.NONE;

  private static final int SCANNED = 8;

  /** Two cache lines, which rule out most locations for up to a few hundred entries. */
  private static final int FILTER_WORDS = 16;

  private final LocationLog entries = new LocationLog();
  private final HashIndex index = new HashIndex();

  /** A bit for the hash of each location that has been put. Null until the first is. */
  private long @Nullable [] filter;

  /** Something has been put since the set was last cleared. */
  private boolean used;

  private int scopeStart;

  /** Returns the entries in the order of their first write, for reading only. */
  public LocationLog entries() {
    return entries;
  }

  public boolean isEmpty() {
    return entries.size() == 0;
  }

  /** Tells at a glance whether {@link #find} could find a location. */
  @ForceInline
  @SuppressWarnings("NullAway") // A set that is used has a filter.
  public boolean mayContain(Object base, long offset) {
    if (!used) {
      return false;
    }
    int hash = hash(base, offset);
    return (Unchecked.get(filter, filterWord(hash)) & 1L << hash) != 0;
  }

  /** Returns the entry that holds the location's buffered value, or {@link #ABSENT}. */
  @ForceInline
  public int find(Object base, long offset) {
    return mayContain(base, offset) ? search(base, offset) : ABSENT;
  }

  /** Buffers a value; {@code found} is what {@link #find} just returned for the location. */
  @ForceInline
  public void put(
      int found, Object base, long offset, int kind, long bits, @Nullable Object reference) {
    if (found >= scopeStart) {
      entries.setValue(found, bits, reference);
      return;
    }
    if (filter == null) {
      filter = new long[FILTER_WORDS];
    }
    int hash = hash(base, offset);
    filter[filterWord(hash)] |= 1L << hash;
    used = true;
    if (kind == Kind.REFERENCE) {
      entries.addReference(base, offset, reference);
    } else {
      entries.add(base, offset, kind, bits);
    }
  }

  /** Stores every buffered value in its location. Never allocates. */
  public void writeBack() {
    for (int entry = 0; entry < entries.size(); entry++) {
      entries.store(entry);
    }
  }

  /** Protects the entries below {@code start}, which belong to enclosing scopes. */
  public void setScopeStart(int start) {
    int ended = scopeStart;
    scopeStart = start;
    if (start < ended) {
      try {
        foldShadows(ended);
      } catch (StackOverflowError onlySavesRoom) {
        // The entries mean the same after each step.
      }
    }
  }

  public void truncate(int size) {
    index.truncate(size);
    entries.truncate(size);
  }

  public void clear() {
    if (!used) {
      return;
    }
    entries.clear();
    index.clear();
    Arrays.fill(Objects.requireNonNull(filter), 0);
    used = false;
    scopeStart = 0;
  }

  /**
   * Moves the last values of a scope that has ended into the entries of its parent that they
   * shadow, so that repeating a nested call takes no more room. Never allocates.
   */
  private void foldShadows(int from) {
    for (int last = entries.size() - 1; last >= from; last--) {
      int shadowed = shadowedBy(last);
      if (shadowed < scopeStart) {
        return;
      }
      entries.setValue(shadowed, entries.bits(last), entries.reference(last));
      truncate(last);
    }
  }

  private int shadowedBy(int last) {
    if (last <= SCANNED) {
      return scan(entries.base(last), entries.offset(last), last);
    }
    // Finding the entry that it shadows would have indexed all those before it.
    index.truncate(last);
    return index.size() < last ? ABSENT : lookUp(entries.base(last), entries.offset(last));
  }

  private int search(Object base, long offset) {
    int size = entries.size();
    return size > SCANNED ? searchIndex(base, offset) : scan(base, offset, size);
  }

  private int scan(Object base, long offset, int end) {
    int entry = end - 1;
    while (entry != ABSENT && !isAt(entry, base, offset)) {
      entry--;
    }
    return entry;
  }

  private int searchIndex(Object base, long offset) {
    for (int entry = index.size(); entry < entries.size(); entry++) {
      index.add(hash(entries.base(entry), entries.offset(entry)));
    }
    return lookUp(base, offset);
  }

  private int lookUp(Object base, long offset) {
    int entry = index.first(hash(base, offset));
    while (entry != ABSENT && !isAt(entry, base, offset)) {
      entry = index.next(entry);
    }
    return entry;
  }

  private boolean isAt(int entry, Object base, long offset) {
    return entries.base(entry) == base && entries.offset(entry) == offset;
  }

  @ForceInline
  private static int hash(Object base, long offset) {
    return Headers.hashOf(base) + (int) ((offset * 0x9E3779B97F4A7C15L) >>> 32);
  }

  @ForceInline
  private static int filterWord(int hash) {
    return (hash >>> 6) & (FILTER_WORDS - 1);
  }
}
