package org.tacitstm.jdbc.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.util.Calendar;
import java.util.Date;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Untracked;

/**
 * Makes private copies of mutable arguments. This code is tracked, so a copy holds what the
 * transaction sees, and a driver that keeps it is safe from later writes and from their undoing.
 */
final class Arguments {
  private static final Set<Class<?>> IMMUTABLE =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          BigInteger.class,
          UUID.class,
          URL.class,
          Class.class);
  private static final int CHARS_AT_ONCE = 1024;

  private Arguments() {}

  static @Nullable Object[] copied(Method method, @Nullable Object[] arguments) throws IOException {
    @Nullable Object[] copies = new Object[arguments.length];
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      if (argument instanceof InputStream bytes) {
        copies[i] = new ByteArrayInputStream(bytes.readNBytes(length(method, arguments, i)));
      } else if (argument instanceof Reader chars) {
        copies[i] = new StringReader(read(chars, length(method, arguments, i)));
      } else {
        copies[i] = copy(argument, method);
      }
    }
    return copies;
  }

  static String read(Reader reader, int limit) throws IOException {
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[CHARS_AT_ONCE];
    while (text.length() < limit) {
      int count = reader.read(buffer, 0, Math.min(buffer.length, limit - text.length()));
      if (count < 0) {
        break;
      }
      text.append(buffer, 0, count);
    }
    return text.toString();
  }

  /** Returns how much the driver would read of the stream at this position. */
  private static int length(Method method, @Nullable Object[] arguments, int stream) {
    // In setObject and updateObject, the number after a stream can be its SQL type.
    int position = stream + (method.getName().equals("setObject") ? 2 : 1);
    return position < arguments.length
            && arguments[position] instanceof Number length
            && length.longValue() >= 0
        ? (int) Math.min(length.longValue(), Integer.MAX_VALUE)
        : Integer.MAX_VALUE;
  }

  @SuppressWarnings("JavaUtilDate") // JDBC has its dates from it.
  private static @Nullable Object copy(@Nullable Object argument, Method method) {
    if (argument == null || needsNoCopy(argument)) {
      return argument;
    } else if (argument instanceof Date date) {
      return date.clone();
    } else if (argument instanceof Calendar calendar) {
      return calendar.clone();
    } else if (argument instanceof Object[] array) {
      @Nullable Object[] elements = array.clone();
      for (int i = 0; i < elements.length; i++) {
        elements[i] = copy(elements[i], method);
      }
      return elements;
    } else if (argument.getClass().isArray()) {
      int length = Array.getLength(argument);
      Object elements = Array.newInstance(argument.getClass().getComponentType(), length);
      System.arraycopy(argument, 0, elements, 0, length);
      return elements;
    }
    beforeUntrackedRead(argument, method);
    return argument;
  }

  @Untracked
  private static boolean needsNoCopy(Object argument) {
    return IMMUTABLE.contains(argument.getClass())
        || argument instanceof Enum
        || argument instanceof Wrapped
        || argument.getClass().getPackageName().equals("java.time");
  }

  @Untracked
  private static void beforeUntrackedRead(Object argument, Method method) {
    CurrentTransaction.beforeEffect(
        JdbcObject.nameOf(method) + " with a " + argument.getClass().getName());
  }
}
