package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/** {@code System.arraycopy} and {@code Object.clone}. */
final class Copies {
  private Copies() {}

  static void arraycopy(
      @Nullable Object source,
      int from,
      @Nullable Object target,
      int to,
      int count,
      Attempt attempt) {
    Object sourceArray = Checks.nonNull(source);
    Object targetArray = Checks.nonNull(target);
    if (!isValidCopy(sourceArray, from, targetArray, to, count)) {
      System.arraycopy(sourceArray, from, targetArray, to, count); // Throws, and copies nothing.
      return;
    }
    // A copy that fails halfway must not have saved the rest, which ordinary threads may be using.
    if ((targetArray.getClass().isInstance(sourceArray) || attempt.isLocal(targetArray))
        && attempt.openRangeToRead(sourceArray, from, from + count)
        && attempt.openRangeToWrite(targetArray, to, to + count, kindOf(sourceArray))) {
      try {
        System.arraycopy(sourceArray, from, targetArray, to, count);
      } finally {
        attempt.confirmReads();
      }
    } else {
      copyElements(sourceArray, from, targetArray, to, count, attempt);
    }
  }

  static Object cloneOf(MethodHandle nativeClone, Object original, Attempt attempt)
      throws Throwable {
    Object copy = (Object) nativeClone.invokeExact(original, attempt);
    attempt.adopt(copy);
    if (attempt.readsInPlace()) {
      attempt.confirmReads();
    } else if (attempt.isNew(original)) {
      return copy;
    } else if (original.getClass().isArray()) {
      snapshot(original, copy, attempt);
    } else {
      for (Class<?> type = original.getClass(); type != null; type = type.getSuperclass()) {
        for (FieldInfo field : ClassInfo.of(type).fields()) {
          if (!field.isStatic()) {
            Cells.readField(field, original, copy, field.offset(), attempt);
          }
        }
      }
    }
    return copy;
  }

  /** Returns a private copy of an array, as the transaction sees it. */
  static @Nullable Object copyOf(@Nullable Object array, Attempt attempt) {
    if (array == null) {
      return null;
    }
    Object copy = Array.newInstance(array.getClass().getComponentType(), Array.getLength(array));
    snapshot(array, copy, attempt);
    return copy;
  }

  /** Reads a whole array into a private one of the same type and length. */
  static void snapshot(Object array, Object copy, Attempt attempt) {
    int length = Array.getLength(array);
    if (attempt.openRangeToRead(array, 0, length)) {
      System.arraycopy(array, 0, copy, 0, length);
      attempt.confirmReads();
      return;
    }
    int kind = kindOf(array);
    for (int i = 0; i < length; i++) {
      long offset = Layout.elementOffset(kind, i);
      Cells.read(array, offset, copy, offset, kind, attempt);
    }
  }

  private static void copyElements(
      Object source, int from, Object target, int to, int count, Attempt attempt) {
    int kind = kindOf(source);
    boolean backwards = source == target && from < to;
    for (int done = 0; done < count; done++) {
      int i = backwards ? count - 1 - done : done;
      long sourceOffset = Layout.elementOffset(kind, from + i);
      long targetOffset = Layout.elementOffset(kind, to + i);
      if (kind == Kind.REFERENCE) {
        Object element = attempt.readReference(source, sourceOffset);
        Checks.storable(target, element);
        attempt.write(target, targetOffset, kind, 0, element);
      } else {
        attempt.write(target, targetOffset, kind, attempt.read(source, sourceOffset, kind), null);
      }
    }
  }

  private static boolean isValidCopy(Object source, int from, Object target, int to, int count) {
    boolean compatible =
        source instanceof Object[]
            ? target instanceof Object[]
            : source.getClass().isArray() && source.getClass() == target.getClass();
    return compatible
        && (from | to | count) >= 0
        && count <= Checks.length(source) - from
        && count <= Checks.length(target) - to;
  }

  static int kindOf(Object array) {
    if (array instanceof Object[]) {
      return Kind.REFERENCE;
    }
    if (array instanceof byte[]) {
      return Kind.BYTE;
    }
    if (array instanceof int[]) {
      return Kind.INT;
    }
    return array instanceof long[] ? Kind.LONG : Kind.of(array.getClass().getComponentType());
  }
}
