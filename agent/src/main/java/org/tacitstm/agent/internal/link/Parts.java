package org.tacitstm.agent.internal.link;

import java.io.Closeable;
import java.io.RandomAccessFile;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.library.SelfSynchronization;
import org.tacitstm.agent.internal.library.Signs;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Looks at what a library's object wraps, where its class does not tell. A multimap is a plain data
 * structure over a {@code HashMap}, but not over a {@code ConcurrentHashMap}, and a JSON writer is
 * one over a string, but not over a file.
 */
final class Parts {
  private static final int MOST_WRAPPERS = 3;

  private static final FieldSets OPEN = new FieldSets(field -> isOpen(field, MOST_WRAPPERS));

  private static final ClassValue<Sort> SORTS =
      new ClassValue<>() {
        @Override
        protected Sort computeValue(Class<?> type) {
          return sortOf(type);
        }
      };

  private enum Sort {
    PLAIN,
    WRAPPER,
    STREAM,
    /** The application's own, which is tracked unless it leads to a device. */
    OWN_STREAM,
    SHARED
  }

  private enum Wanted {
    ANY_SHARED,
    DEVICE,
    /** What uses a file at random, and is no stream itself, is a store with state of its own. */
    SERIAL_DEVICE
  }

  private Parts() {}

  /** Tells whether some objects of a class may have a shared part, and others not. */
  static boolean mayBeShared(Class<?> type) {
    return SORTS.get(type) == Sort.WRAPPER;
  }

  /** Tells whether an object has a part that synchronizes itself or does I/O. */
  static boolean includeSharedOne(@Nullable Object whole, Attempt attempt) {
    return whole != null && include(whole, Wanted.ANY_SHARED, MOST_WRAPPERS, attempt);
  }

  /** Tells whether an object's work is to read or write a file, a socket or a standard stream. */
  static boolean includeDevice(Object whole, Attempt attempt) {
    Wanted wanted = EffectCalls.isStream(whole.getClass()) ? Wanted.DEVICE : Wanted.SERIAL_DEVICE;
    return include(whole, wanted, MOST_WRAPPERS, attempt);
  }

  // Plain loads will do, since a wrapper seldom changes what it wraps.
  private static boolean include(Object whole, Wanted wanted, int wrappersLeft, Attempt attempt) {
    for (long offset : OPEN.get(whole.getClass())) {
      Object part = Memory.loadReference(whole, offset);
      // A part of the whole's own class is the next link of a chain.
      if (part != null
          && part.getClass() != whole.getClass()
          && is(part, wanted, wrappersLeft - 1, attempt)) {
        return true;
      }
    }
    return false;
  }

  private static boolean is(Object part, Wanted wanted, int wrappersLeft, Attempt attempt) {
    if (wanted == Wanted.SERIAL_DEVICE
        && (part instanceof RandomAccessFile || part instanceof SeekableByteChannel)) {
      return false;
    }
    boolean device = wanted != Wanted.ANY_SHARED;
    Sort sort = SORTS.get(part.getClass());
    if (sort == Sort.STREAM || sort == Sort.OWN_STREAM) {
      Storage storage = Storage.of(part, attempt);
      boolean needsDevice = device || sort == Sort.OWN_STREAM;
      return needsDevice ? storage == Storage.DEVICE : !storage.isInMemory();
    }
    if (sort == Sort.SHARED && !device) {
      return true;
    }
    return sort != Sort.PLAIN && wrappersLeft > 0 && include(part, wanted, wrappersLeft, attempt);
  }

  private static Sort sortOf(Class<?> type) {
    return switch (Provenance.of(type)) {
      case APPLICATION -> Closeable.class.isAssignableFrom(type) ? Sort.OWN_STREAM : Sort.PLAIN;
      case PLATFORM -> {
        if (Closeable.class.isAssignableFrom(type)) {
          yield Sort.STREAM;
        }
        yield Signs.isSharedPart(Type.getInternalName(type)) ? Sort.SHARED : Sort.PLAIN;
      }
      case LIBRARY -> {
        if (SelfSynchronization.ofInstances(type)) {
          yield Sort.SHARED;
        }
        yield OPEN.get(type).length > 0 ? Sort.WRAPPER : Sort.PLAIN;
      }
    };
  }

  /** Tells whether a field's type leaves open what the field leads to. */
  private static boolean isOpen(Field field, int wrappersLeft) {
    Class<?> type = field.getType();
    if (!LibraryCalls.isLibrary(field.getDeclaringClass())
        || Modifier.isStatic(field.getModifiers())
        || Signs.isLogger(Type.getInternalName(type))) {
      return false;
    }
    if (!LibraryCalls.isLibrary(type)) {
      return Closeable.class.isAssignableFrom(type)
          || (type.isInterface() && LibraryEntry.canBeLent(type));
    }
    return Modifier.isAbstract(type.getModifiers())
        || (wrappersLeft > 1
            && Modifier.isFinal(field.getModifiers())
            && hasOpenField(type, wrappersLeft - 1));
  }

  private static boolean hasOpenField(Class<?> type, int wrappersLeft) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : FieldSets.declaredBy(owner)) {
        if (isOpen(field, wrappersLeft)) {
          return true;
        }
      }
    }
    return false;
  }
}
