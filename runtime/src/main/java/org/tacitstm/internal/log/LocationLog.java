package org.tacitstm.internal.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Unchecked;

/**
 * A list of locations, each with a value: the values read, those to write, or those to restore.
 *
 * <p>Entry {@code i} keeps its base and its reference value at {@code objects[2i]} and {@code [2i +
 * 1]}, and its offset with its kind, and its primitive value, at the same places in {@code words}.
 * An error while appending leaves the log as it was.
 */
public final class LocationLog {
  private static final int KIND_BITS = 4;
  private static final int KIND_MASK = (1 << KIND_BITS) - 1;
  private static final Object[] NO_OBJECTS = {};
  private static final long[] NO_WORDS = {};

  static {
    Unchecked.initialize();
    Object unused = new Storage(0); // Loaded now, since a barrier may have no stack for that.
  }

  /** Never shorter than {@link #words}, even if an error comes between two assignments. */
  private @Nullable Object[] objects = NO_OBJECTS;

  private long[] words = NO_WORDS;

  /** Twice the number of entries. */
  private int end;

  private final Capacity capacity = new Capacity();

  @ForceInline
  public int size() {
    return end >> 1;
  }

  /** Packs an offset and a kind into the one word that the log keeps for them. */
  @ForceInline
  public static long place(long offset, int kind) {
    return offset << KIND_BITS | kind;
  }

  @ForceInline
  public void add(Object base, long offset, int kind, long bits) {
    add(base, place(offset, kind), bits);
  }

  @ForceInline
  public void add(Object base, long place, long bits) {
    int at = end;
    long[] words = this.words;
    if (at == words.length) {
      growAndAdd(base, place, bits);
      return;
    }
    Unchecked.set(words, at, place);
    Unchecked.set(words, at + 1L, bits);
    Unchecked.set(objects, at, base);
    end = at + 2;
  }

  @ForceInline
  public void addReference(Object base, long offset, @Nullable Object value) {
    int at = end;
    if (at == words.length) {
      growAndAddReference(base, offset, value);
      return;
    }
    @Nullable Object[] objects = this.objects;
    Unchecked.set(words, at, place(offset, Kind.REFERENCE));
    Unchecked.set(objects, at, base);
    Unchecked.set(objects, at + 1L, value);
    end = at + 2;
  }

  /** Appends a location with the value that it holds now. */
  @ForceInline
  public void addCurrent(Object base, long offset, int kind) {
    if (kind == Kind.REFERENCE) {
      addReference(base, offset, Memory.loadReference(base, offset));
    } else {
      add(base, offset, kind, Memory.load(base, offset, kind));
    }
  }

  @SuppressWarnings("NullAway") // Every entry has a base.
  public Object base(int entry) {
    return objects[2 * entry];
  }

  public long offset(int entry) {
    return words[2 * entry] >>> KIND_BITS;
  }

  public int kind(int entry) {
    return (int) words[2 * entry] & KIND_MASK;
  }

  public long bits(int entry) {
    return words[2 * entry + 1];
  }

  public @Nullable Object reference(int entry) {
    return objects[2 * entry + 1];
  }

  void setValue(int entry, long bits, @Nullable Object reference) {
    words[2 * entry + 1] = bits;
    objects[2 * entry + 1] = reference;
  }

  /** Gives the entries from {@code start} on the values that their locations hold now. */
  public void refresh(int start) {
    for (int entry = start; entry < size(); entry++) {
      if (kind(entry) == Kind.REFERENCE) {
        setValue(entry, 0, Memory.loadReference(base(entry), offset(entry)));
      } else {
        setValue(entry, Memory.load(base(entry), offset(entry), kind(entry)), null);
      }
    }
  }

  /** Stores an entry's value in its location. */
  public void store(int entry) {
    int kind = kind(entry);
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(base(entry), offset(entry), reference(entry));
    } else {
      Memory.store(base(entry), offset(entry), kind, bits(entry));
    }
  }

  /** Tells whether every location still holds its entry's value, bit for bit. */
  public boolean matchesMemory() {
    for (int entry = 0; entry < size(); entry++) {
      int kind = kind(entry);
      boolean same =
          kind == Kind.REFERENCE
              ? Memory.loadReference(base(entry), offset(entry)) == reference(entry)
              : Memory.load(base(entry), offset(entry), kind) == bits(entry);
      if (!same) {
        return false;
      }
    }
    return true;
  }

  /** Returns the entries in a log of their own, which has no spare room. */
  public LocationLog copy() {
    LocationLog copy = new LocationLog();
    copy.objects = Arrays.copyOf(objects, end);
    copy.words = Arrays.copyOf(words, end);
    copy.end = end;
    return copy;
  }

  /** Drops the entries from {@code newSize} on, and their references. */
  public void truncate(int newSize) {
    Layout.checkIndex(newSize, size() + 1); // Nothing below checks.
    Unchecked.clear(objects, 2 * newSize, end);
    end = 2 * newSize;
  }

  /** Empties the log, and gives up storage that it no longer needs. Never allocates. */
  @ForceInline
  public void clear() {
    if (capacity.isWornOut(words.length / 2)) {
      end = 0;
      words = NO_WORDS;
      objects = NO_OBJECTS;
    } else {
      Unchecked.clearPairs(objects, end);
      end = 0;
    }
  }

  // These two finish the append, so that the usual one keeps no value alive across a call.
  @DontInline
  private void growAndAdd(Object base, long place, long bits) {
    grow();
    add(base, place, bits);
  }

  @DontInline
  private void growAndAddReference(Object base, long offset, @Nullable Object value) {
    grow();
    addReference(base, offset, value);
  }

  /** Tells whether the next entry will make the log grow. */
  @ForceInline
  boolean isFull() {
    return end == words.length;
  }

  /** Drops the entries that are not marked. It calls nothing, so it cannot stop halfway. */
  void retain(boolean[] marked) {
    int kept = 0;
    for (int at = 0; at < end; at += 2) {
      if (marked[at >> 1]) {
        words[kept] = words[at];
        words[kept + 1] = words[at + 1];
        objects[kept] = objects[at];
        objects[kept + 1] = objects[at + 1];
        kept += 2;
      }
    }
    for (int at = kept; at < end; at++) {
      objects[at] = null;
    }
    end = kept;
  }

  void grow() {
    int length = capacity.grown(words.length);
    Storage grown =
        capacity.recall() instanceof Storage spare && spare.words.length >= length
            ? spare
            : new Storage(length);
    capacity.remember(grown, grown.words.length / 2);
    System.arraycopy(words, 0, grown.words, 0, end);
    System.arraycopy(objects, 0, grown.objects, 0, end);
    objects = grown.objects;
    words = grown.words;
  }

  private static final class Storage {
    final @Nullable Object[] objects;
    final long[] words;

    Storage(int length) {
      objects = new Object[length];
      words = new long[length];
    }
  }
}
