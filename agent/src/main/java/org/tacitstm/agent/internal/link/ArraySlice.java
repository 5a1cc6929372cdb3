package org.tacitstm.agent.internal.link;

import java.lang.reflect.Array;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** A private copy of a part of a shared array of primitives, for code that runs as written. */
final class ArraySlice {
  final Object copy;

  private final Object array;
  private final int from;
  private final int kind;
  private final Object asRead;

  ArraySlice(Object array, int from, int count, Attempt attempt) {
    this.array = array;
    this.from = from;
    Class<?> element = array.getClass().getComponentType();
    kind = Kind.of(element);
    copy = Array.newInstance(element, count);
    asRead = Array.newInstance(element, count);
    for (int i = 0; i < count; i++) {
      long bits = attempt.read(array, Layout.elementOffset(kind, from + i), kind);
      Memory.store(copy, Layout.elementOffset(kind, i), kind, bits);
    }
    System.arraycopy(copy, 0, asRead, 0, count);
  }

  /** Makes the changes to the copy in the array, as writes of the transaction. */
  void writeBack(Attempt attempt) {
    for (int i = 0; i < Array.getLength(copy); i++) {
      long offset = Layout.elementOffset(kind, i);
      long bits = Memory.load(copy, offset, kind);
      if (bits != Memory.load(asRead, offset, kind)) {
        attempt.write(array, Layout.elementOffset(kind, from + i), kind, bits, null);
      }
    }
  }
}
