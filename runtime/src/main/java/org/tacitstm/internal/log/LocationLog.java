package org.tacitstm.internal.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;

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

  private @Nullable Object[] objects = NO_OBJECTS;
  private long[] words = NO_WORDS;
  private int size;
  private final Capacity capacity = new Capacity();

  @ForceInline
  public int size() {
    return size;
  }

  @ForceInline
  public void add(Object base, long offset, int kind, long bits) {
    int at = reserve();
    long[] words = this.words;
    objects[at] = base;
    words[at] = offset << KIND_BITS | kind;
    words[at + 1] = bits;
    size++;
  }

  @ForceInline
  public void addReference(Object base, long offset, @Nullable Object value) {
    int at = reserve();
    @Nullable Object[] objects = this.objects;
    objects[at] = base;
    objects[at + 1] = value;
    words[at] = offset << KIND_BITS | Kind.REFERENCE;
    size++;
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

  @SuppressWarnings("NullAway") // Every entry below size has a base.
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
    for (int entry = start; entry < size; entry++) {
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
    for (int entry = 0; entry < size; entry++) {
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
    copy.objects = Arrays.copyOf(objects, 2 * size);
    copy.words = Arrays.copyOf(words, 2 * size);
    copy.size = size;
    return copy;
  }

  /** Drops the entries from {@code newSize} on, and their references. */
  @ForceInline
  public void truncate(int newSize) {
    @Nullable Object[] objects = this.objects;
    int end = 2 * size;
    // A loop that the JIT does not count, since unrolling costs more than a few entries do.
    for (int at = 2 * newSize; at != end; at += 2) {
      objects[at] = null;
      objects[at + 1] = null;
    }
    size = newSize;
  }

  /** Empties the log, and gives up storage that it no longer needs. Never allocates. */
  @ForceInline
  public void clear() {
    if (capacity.isWornOut(words.length / 2)) {
      objects = NO_OBJECTS;
      words = NO_WORDS;
      size = 0;
    } else {
      truncate(0);
    }
  }

  @ForceInline
  private int reserve() {
    int at = 2 * size;
    if (at == words.length) {
      grow();
    }
    return at;
  }

  @DontInline
  private void grow() {
    int length = capacity.grown(words.length);
    long[] grownWords = Arrays.copyOf(words, length);
    objects = Arrays.copyOf(objects, length);
    words = grownWords;
  }
}
