package org.tacitstm.agent.internal.entry;

import java.io.IOError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.ClassFile;
import org.tacitstm.internal.link.Definitions;

/** Makes sure that an {@code @Atomic} method which cannot be woven never runs unprotected. */
final class Refusals {
  /** Not a class file, so the JVM refuses it. It is ready for when nothing can be allocated. */
  static final byte[] GARBAGE = {0};

  private Refusals() {}

  /** Returns why the annotation cannot be on a method, if it cannot. */
  static @Nullable String reasonAgainst(String className, ClassFile.Member method) {
    String reason = method.whyNotAtomic();
    return reason == null ? null : message(className, method, reason);
  }

  /**
   * Returns a class whose loading fails with this message. An abstract method has no body to throw
   * from, and a transformer cannot throw, but the JVM does name a superclass that it cannot find.
   */
  static byte[] unloadable(String className, String message) {
    ClassWriter writer = new ClassWriter(0);
    String missing = message.replace('.', '/');
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, className.replace('.', '/'), null, missing, null);
    return writer.toByteArray();
  }

  /**
   * If a failure may pass, such as a lack of stack or an unreadable file, makes the class's
   * definition fail with it, so that the next use loads the class again. Tells whether it did.
   */
  static boolean postpone(@Nullable String name, byte[] bytes, Throwable failure) {
    Error passing = failure instanceof Error error ? passing(error) : unreadable(failure);
    if (passing != null) {
      String internalName = name != null ? name : new ClassReader(bytes).getClassName();
      Definitions.fail(internalName.replace('/', '.'), passing);
    }
    return passing != null;
  }

  private static @Nullable Error passing(Error error) {
    return error instanceof LinkageError ? null : error;
  }

  private static @Nullable Error unreadable(Throwable failure) {
    return failure instanceof IOException || failure instanceof UncheckedIOException
        ? new IOError(failure)
        : null;
  }

  /** Returns the class with atomic methods that throw, or failing that, one that cannot load. */
  static byte @Nullable [] afterFailure(
      String name, @Nullable ClassLoader loader, byte[] bytes, Throwable failure) {
    try {
      return withThrowingBodies(name.replace('/', '.'), loader, bytes, failure);
    } catch (RuntimeException unreadable) {
      Log.warn("refusing " + name + ", which may have @Atomic methods: " + failure);
      return GARBAGE;
    }
  }

  private static byte @Nullable [] withThrowingBodies(
      String className, @Nullable ClassLoader loader, byte[] bytes, Throwable failure) {
    // The usual failure is a version that is too new, and this much needs nothing that is new.
    byte[] readable = ClassFile.withOldestVersion(bytes);

    Map<String, EntryBody> bodies = new HashMap<>();
    for (ClassFile.Member method : ClassFile.parse(readable, loader).methods()) {
      if (method.isAtomic()) {
        String refusal = message(className, method, "its class cannot be woven: " + failure);
        Log.warn(refusal);
        bodies.put(method.name + method.descriptor, new EntryBody(method, refusal, true));
      }
    }
    if (bodies.isEmpty()) {
      return null;
    }
    return ClassFile.withVersionOf(bytes, EntryBody.replaceIn(readable, bodies));
  }

  private static String message(String className, ClassFile.Member method, String reason) {
    return "@Atomic is refused on " + className + "." + method.name + " because " + reason;
  }
}
