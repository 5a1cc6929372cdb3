package org.tacitstm.agent.internal.classfile;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gets the bytes of a loaded class, as they were before its entries were woven.
 *
 * <p>A resource may be missing, or may differ from what a loader or another agent defined. So the
 * JVM is asked, by starting a retransformation and then making it fail, which spares the pause and
 * the deoptimization of a real one. Only the JDK's own classes are read from its image.
 */
public final class ClassBytes implements ClassFileTransformer {
  private static final ThreadLocal<Capture> CAPTURE = new ThreadLocal<>();

  private static volatile @Nullable Instrumentation instrumentation;

  private static final class Capture {
    final Class<?> type;
    byte @Nullable [] bytes;

    Capture(Class<?> type) {
      this.type = type;
    }
  }

  private ClassBytes() {}

  /** Must precede the adding of the weaving transformer, so as to see the bytes before it. */
  public static void use(Instrumentation jvm) {
    instrumentation = jvm;
    jvm.addTransformer(new ClassBytes(), true);
  }

  /** Tells whether a retransformation of this class is only this thread's request for its bytes. */
  public static boolean isCapturing(@Nullable Class<?> type) {
    Capture capture = type == null ? null : CAPTURE.get();
    return capture != null && capture.type == type;
  }

  static byte @Nullable [] of(Class<?> type) {
    if (type.isHidden()) {
      return null;
    }
    byte[] bytes = ClassInfo.isJdk(type) && type.getModule().isNamed() ? resource(type) : null;
    if (bytes == null) {
      bytes = capture(type);
    }
    return bytes != null ? bytes : resource(type);
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader,
      String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if (!isCapturing(redefined)) {
      return null;
    }
    Capture capture = CAPTURE.get();
    capture.bytes = bytes;
    return unacceptableVersionOf(capture.type);
  }

  private static byte @Nullable [] capture(Class<?> type) {
    Instrumentation jvm = instrumentation;
    if (jvm == null || !jvm.isModifiableClass(type)) {
      return null;
    }
    Capture capture = new Capture(type);
    Capture outer = CAPTURE.get();
    CAPTURE.set(capture);
    try {
      jvm.retransformClasses(type);
      return capture.bytes;
    } catch (UnmodifiableClassException
        | UnsupportedOperationException
        | LinkageError
        | InternalError expected) {
      return capture.bytes;
    } finally {
      CAPTURE.set(outer);
    }
  }

  // Well-formed, for the sake of other agents, but with a field that the class does not have.
  private static byte[] unacceptableVersionOf(Class<?> type) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, 0, Type.getInternalName(type), null, "java/lang/Object", null);
    writer.visitField(Opcodes.ACC_STATIC, "not a redefinition", "Z", null, null);
    return writer.toByteArray();
  }

  private static byte @Nullable [] resource(Class<?> type) {
    try (InputStream in =
        type.getModule().getResourceAsStream(Type.getInternalName(type) + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException unreadable) {
      return null;
    }
  }
}
