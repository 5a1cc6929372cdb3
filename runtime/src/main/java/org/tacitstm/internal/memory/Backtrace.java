package org.tacitstm.internal.memory;

import org.jspecify.annotations.Nullable;

/**
 * The JVM's own record of where an exception was made, from which it builds the stack trace on
 * demand. Unlike that trace, it has each frame's class object and bytecode index. It is read with
 * checked casts only, so a JVM that keeps it differently seems to have recorded no frames.
 */
public final class Backtrace {
  private static final long RECORD = Layout.fieldOffset(Throwable.class, "backtrace");
  private static final long DEPTH = Layout.fieldOffset(Throwable.class, "depth");
  private static final long STACK_TRACE = Layout.fieldOffset(Throwable.class, "stackTrace");

  // The record is a list of chunks, each an array of columns. The link follows the columns.
  private static final int POSITIONS = 1;
  private static final int CLASSES = 2;

  private final Class<?>[] classes;
  private final int[] bytecodeIndexes;
  private int size;

  public Backtrace(Throwable thrown) {
    int depth = (int) Memory.load(thrown, DEPTH, Kind.INT);
    classes = new Class<?>[depth];
    bytecodeIndexes = new int[depth];
    Object record = Memory.loadReference(thrown, RECORD);
    while (record instanceof Object[] chunk
        && chunk.length > CLASSES
        && chunk[POSITIONS] instanceof int[] positions
        && chunk[CLASSES] instanceof Object[] types) {
      for (int i = 0; i < types.length && size < depth && types[i] instanceof Class<?> type; i++) {
        classes[size] = type;
        bytecodeIndexes[size++] = positions[i] >>> Short.SIZE; // The rest is the class's version.
      }
      record = next(chunk);
    }
  }

  public static boolean isKeptBy(Throwable thrown) {
    return Memory.loadReference(thrown, RECORD) != null;
  }

  /** Drops the record, as serialization does, provided that the stack trace has been built. */
  public static void discard(Throwable thrown) {
    if (Memory.loadReference(thrown, STACK_TRACE) instanceof Object[] built && built.length > 0) {
      Memory.storeReference(thrown, RECORD, null);
    }
  }

  public int size() {
    return size;
  }

  public Class<?> classAt(int frame) {
    return classes[frame];
  }

  public int bytecodeIndexAt(int frame) {
    return bytecodeIndexes[frame];
  }

  private static @Nullable Object next(Object[] chunk) {
    for (int i = CLASSES + 1; i < chunk.length; i++) {
      if (chunk[i] instanceof Object[] link && link.length == chunk.length) {
        return link;
      }
    }
    return null;
  }
}
