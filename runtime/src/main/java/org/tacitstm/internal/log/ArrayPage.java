package org.tacitstm.internal.log;

import java.lang.reflect.Array;
import java.util.Arrays;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * The old values of up to 1,024 neighbouring elements, for one scope. It marks which were written,
 * and restores only those: ordinary threads may rightly be using the others.
 */
public final class ArrayPage {
  static final int SHIFT = 10;
  static final int LENGTH = 1 << SHIFT;

  /** Covers no array. */
  public static final ArrayPage NONE = new ArrayPage(new int[0], Kind.INT);

  Object array;
  int start;
  int scope;

  /** The page for the same elements in an enclosing scope. */
  @Nullable ArrayPage outer;

  private int length;
  private final int kind;
  private final Object oldValues;
  private final long[] written;

  /** Makes a page with room for any part of this array. It covers none until it is opened. */
  ArrayPage(Object array, int kind) {
    this.array = array;
    this.kind = kind;
    int words = (Math.min(LENGTH, Array.getLength(array)) + Long.SIZE - 1) / Long.SIZE;
    Class<?> element = kind == Kind.REFERENCE ? Object.class : array.getClass().getComponentType();
    oldValues = Array.newInstance(element, words * Long.SIZE);
    written = new long[words];
  }

  boolean hasRoomFor(Object other, int otherKind) {
    return kind == otherKind
        && written.length * Long.SIZE >= Math.min(LENGTH, Array.getLength(other));
  }

  /** Makes this the page, with nothing saved yet, that covers an element. */
  void open(Object covered, int index, int ofScope, @Nullable ArrayPage inOuterScope) {
    array = covered;
    start = index & -LENGTH;
    length = Math.min(LENGTH, Array.getLength(covered) - start);
    scope = ofScope;
    outer = inOuterScope;
    Arrays.fill(written, 0);
  }

  @ForceInline
  public boolean covers(@Nullable Object candidate, int index) {
    int at = index - start;
    return candidate == array && at >= 0 && at < length;
  }

  /** Precedes a store to an element that the page covers. The kind is the array's. */
  @ForceInline
  public void save(int index, int constantKind) {
    int at = index - start;
    long marks = written[at >>> 6];
    if ((marks & 1L << at) == 0) {
      copy(array, index, oldValues, at, constantKind);
      written[at >>> 6] = marks | 1L << at;
    }
  }

  /** Precedes stores to all elements from {@code from} up to {@code to}, which the page covers. */
  void saveRange(int from, int to) {
    int end = to - start;
    for (int at = next(from - start, false); at < end; at = next(at, false)) {
      int runEnd = Math.min(next(at, true), end);
      System.arraycopy(array, start + at, oldValues, at, runEnd - at);
      mark(at, runEnd);
    }
  }

  void restore() {
    for (int at = next(0, true); at < length; at = next(at + 1, true)) {
      copy(oldValues, at, array, start + at, kind);
    }
  }

  /** Gives the old values to the outer page, where that has none older. */
  void foldInto(ArrayPage older) {
    for (int at = next(0, true); at < length; at = next(at + 1, true)) {
      if ((older.written[at >>> 6] & 1L << at) == 0) {
        copy(oldValues, at, older.oldValues, at, kind);
        older.written[at >>> 6] |= 1L << at;
      }
    }
  }

  void visitWritten(LocationVisitor visitor) {
    for (int at = next(0, true); at < length; at = next(at + 1, true)) {
      visitor.visit(array, Layout.elementOffset(kind, start + at));
    }
  }

  void addPresentValues(LocationLog log) {
    for (int at = next(0, true); at < length; at = next(at + 1, true)) {
      log.addCurrent(array, Layout.elementOffset(kind, start + at), kind);
    }
  }

  int countWritten() {
    int count = 0;
    for (long marks : written) {
      count += Long.bitCount(marks);
    }
    return count;
  }

  /** Returns the first position from {@code at} on that has or lacks a mark, or the length. */
  private int next(int at, boolean marked) {
    long wanted = -1L << at;
    for (int word = at >>> 6; word < written.length; word++, wanted = -1) {
      long found = (marked ? written[word] : ~written[word]) & wanted;
      if (found != 0) {
        return Math.min(word * Long.SIZE + Long.numberOfTrailingZeros(found), length);
      }
    }
    return length;
  }

  private void mark(int from, int to) {
    int last = (to - 1) >>> 6;
    long marks = -1L << from;
    for (int word = from >>> 6; word < last; word++, marks = -1) {
      written[word] |= marks;
    }
    written[last] |= marks & (-1L >>> -to);
  }

  @ForceInline
  private static void copy(Object source, int from, Object target, int to, int kind) {
    long sourceOffset = Layout.elementOffset(kind, from);
    long targetOffset = Layout.elementOffset(kind, to);
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(target, targetOffset, Memory.loadReference(source, sourceOffset));
    } else {
      Memory.store(target, targetOffset, kind, Memory.load(source, sourceOffset, kind));
    }
  }
}
