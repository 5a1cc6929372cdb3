package org.tacitstm.agent.internal.link;

import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** Where the data of a stream, reader or writer ends up, beneath all of its wrappers. */
enum Storage {
  /** In objects that the current scope created. */
  PRIVATE,
  /** On the heap, where it can be tracked. */
  HEAP,
  /** In a class from outside the JDK that could do anything, or in a shared digest or deflater. */
  UNKNOWN,
  /** In a file, a socket, a pipe or one of the standard streams. */
  DEVICE;

  private static final int MOST_WRAPPERS = 12;

  private static final Set<String> IN_MEMORY =
      Set.of(
          "java.io.ByteArrayInputStream",
          "java.io.ByteArrayOutputStream",
          "java.io.CharArrayReader",
          "java.io.CharArrayWriter",
          "java.io.StringReader",
          "java.io.StringWriter",
          "java.io.InputStream$1",
          "java.io.OutputStream$1",
          "java.io.Reader$1",
          "java.io.Reader$2",
          "java.io.Writer$1",
          "java.lang.StringBuffer",
          "java.lang.StringBuilder",
          "java.nio.StringCharBuffer");

  /** What wrappers compute with, in code that is never tracked. */
  private static final Set<String> ENGINES =
      Set.of(
          "java.security.MessageDigest",
          "java.util.zip.CRC32",
          "java.util.zip.Checksum",
          "java.util.zip.Deflater",
          "java.util.zip.Inflater",
          "javax.crypto.Cipher");

  /** The JDK's names for what a wrapper wraps. Its other streams lead back to itself. */
  private static final Set<String> WRAPPED_IN_THE_JDK =
      Set.of(
          "a", "bin", "bout", "ch", "in", "input", "os", "out", "output", "reader", "sd", "se",
          "source");

  private static final FieldSets WRAPPED =
      new FieldSets(
          field ->
              isStream(field.getType())
                  && (!ClassInfo.isJdk(field.getDeclaringClass())
                      || WRAPPED_IN_THE_JDK.contains(field.getName())));

  private static final FieldSets USED_ENGINES =
      new FieldSets(field -> ENGINES.contains(field.getType().getName()));

  private static final FieldSets OWN_FIELDS =
      new FieldSets(field -> !ClassInfo.isJdk(field.getDeclaringClass()));

  private static final FieldSets OWN_CONTAINERS =
      new FieldSets(
          field -> !ClassInfo.isJdk(field.getDeclaringClass()) && isContainer(field.getType()));

  static boolean isStream(Class<?> type) {
    return (AutoCloseable.class.isAssignableFrom(type) && !ENGINES.contains(type.getName()))
        || Appendable.class.isAssignableFrom(type)
        || Readable.class.isAssignableFrom(type);
  }

  static Storage of(@Nullable Object stream, Attempt attempt) {
    return of(stream, MOST_WRAPPERS, attempt);
  }

  boolean isInMemory() {
    return this == PRIVATE || this == HEAP;
  }

  private static Storage of(@Nullable Object stream, int wrappersLeft, Attempt attempt) {
    if (stream == null) {
      return PRIVATE;
    }
    // Whatever stands in for a standard stream, such as a test's buffer, receives output.
    if (stream == System.out || stream == System.err || stream == System.in) {
      return DEVICE;
    }
    Class<?> type = stream.getClass();
    long[] wrapped = WRAPPED.get(type);
    Storage storage = attempt.isLocal(stream) ? PRIVATE : HEAP;
    if (wrapped.length == 0) {
      return storage.max(atTheEnd(type));
    }
    if (wrappersLeft == 0) {
      return UNKNOWN;
    }
    for (long offset : USED_ENGINES.get(type)) {
      Object engine = Memory.loadReference(stream, offset);
      if (engine != null && !attempt.isLocal(engine)) {
        storage = UNKNOWN;
      }
    }
    for (long offset : wrapped) {
      storage = storage.max(of(Memory.loadReference(stream, offset), wrappersLeft - 1, attempt));
    }
    return storage;
  }

  private static Storage atTheEnd(Class<?> type) {
    Class<?> inTheJdk = type;
    while (!ClassInfo.isJdk(inTheJdk)) {
      inTheJdk = inTheJdk.getSuperclass();
    }
    if (IN_MEMORY.contains(inTheJdk.getName())) {
      return PRIVATE;
    }
    if (inTheJdk == type
        || (inTheJdk != Object.class && !Modifier.isAbstract(inTheJdk.getModifiers()))) {
      return DEVICE;
    }
    int containers = OWN_CONTAINERS.get(type).length;
    return containers > 0 && containers == OWN_FIELDS.get(type).length ? PRIVATE : UNKNOWN;
  }

  private static boolean isContainer(Class<?> type) {
    return type.isArray()
        ? isContainer(type.getComponentType())
        : Values.isAlwaysValue(type)
            || Buffer.class.isAssignableFrom(type)
            || (type.getPackageName().equals("java.util")
                && Collection.class.isAssignableFrom(type));
  }

  private Storage max(Storage other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
