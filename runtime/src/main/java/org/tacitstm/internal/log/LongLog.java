package org.tacitstm.internal.log;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;

/** A list of {@code long}s, such as slots and versions, that a thread reuses across attempts. */
public final class LongLog {
  private static final long[] NONE = {};

  private long[] values = NONE;
  private int size;
  private final Capacity capacity = new Capacity();

  public int size() {
    return size;
  }

  public long get(int index) {
    return values[index];
  }

  @ForceInline
  public void add(long value) {
    if (size == values.length) {
      reserve(1);
    }
    values[size++] = value;
  }

  /** Adds to a log that serves as a set: when it is long and full, it may drop its repeats. */
  @ForceInline
  public void include(long value) {
    if (size == values.length) {
      compactOrGrow();
    }
    values[size++] = value;
  }

  /** Adds both values or, if it runs out of stack or memory, neither. */
  public void addPair(long first, long second) {
    if (values.length - size < 2) {
      reserve(2);
    }
    values[size++] = first;
    values[size++] = second;
  }

  /** Makes room, so that the next {@code count} additions cannot fail. */
  @DontInline
  public void reserve(int count) {
    while (values.length - size < count) {
      int length = capacity.grown(values.length);
      long[] grown =
          capacity.recall() instanceof long[] spare && spare.length >= length
              ? spare
              : new long[length];
      capacity.remember(grown, grown.length);
      System.arraycopy(values, 0, grown, 0, size);
      values = grown;
    }
  }

  /** Empties the log, and gives up storage that it no longer needs. Never allocates. */
  public void clear() {
    if (capacity.isWornOut(values.length)) {
      values = NONE;
    }
    size = 0;
  }

  // An error halfway loses no value, since only repeats and moved values are overwritten.
  @DontInline
  private void compactOrGrow() {
    if (size >= Repeats.FEWEST_ENTRIES) {
      Repeats repeats = new Repeats(values);
      if (repeats.areMost()) {
        int kept = 0;
        for (int index = 0; index < size; index++) {
          if (!repeats.contains(index)) {
            values[kept++] = values[index];
          }
        }
        size = kept;
      }
    }
    reserve(1);
  }
}
