package org.tacitstm.internal.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Unchecked;

/**
 * The objects that an attempt has created, in order, found in constant time.
 *
 * <p>An object's first identity hash is a call into the JVM. So the newest objects are scanned, and
 * the others are hashed only once a look-up needs them.
 */
public final class NewObjects {
  public static final int ABSENT = HashIndex.NONE;

  private static final int SCANNED = 8;
  private static final Object[] NONE = {};

  static {
    Unchecked.initialize();
  }

  private @Nullable Object[] objects = NONE;
  private int size;
  private final HashIndex index = new HashIndex();
  private final Capacity capacity = new Capacity();

  @ForceInline
  public int size() {
    return size;
  }

  @ForceInline
  public void add(Object created) {
    if (size == objects.length) {
      grow();
    }
    Unchecked.set(objects, size, created);
    size++;
  }

  /** Returns how many objects were created before this one, or {@link #ABSENT}. */
  @ForceInline
  public int ordinalOf(Object candidate) {
    if (size == 0) {
      return ABSENT;
    }
    return objects[size - 1] == candidate ? size - 1 : search(candidate);
  }

  /** Tells whether an object is the last one created, with an ordinal of at least {@code from}. */
  @ForceInline
  public boolean isNewest(Object candidate, int from) {
    return size > from && objects[size - 1] == candidate;
  }

  @ForceInline
  public void clear() {
    if (size != 0) {
      discard();
    }
  }

  private int search(Object candidate) {
    int scanFrom = Math.max(0, size - SCANNED);
    int ordinal = scan(candidate, scanFrom);
    return ordinal != ABSENT || scanFrom == 0 ? ordinal : searchIndex(candidate, scanFrom);
  }

  private int scan(Object candidate, int from) {
    for (int ordinal = size - 1; ordinal >= from; ordinal--) {
      if (objects[ordinal] == candidate) {
        return ordinal;
      }
    }
    return ABSENT;
  }

  private int searchIndex(Object candidate, int end) {
    for (int ordinal = index.size(); ordinal < end; ordinal++) {
      index.add(System.identityHashCode(objects[ordinal]));
    }
    int ordinal = index.first(System.identityHashCode(candidate));
    while (ordinal != ABSENT && objects[ordinal] != candidate) {
      ordinal = index.next(ordinal);
    }
    return ordinal;
  }

  @ForceInline
  private void discard() {
    index.clear();
    if (capacity.isWornOut(objects.length)) {
      size = 0;
      objects = NONE;
    } else {
      Unchecked.clear(objects, 0, size);
      size = 0;
    }
  }

  @DontInline
  private void grow() {
    objects = Arrays.copyOf(objects, capacity.grown(objects.length));
  }
}
