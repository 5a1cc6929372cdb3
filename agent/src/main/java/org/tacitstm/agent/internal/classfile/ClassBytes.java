package org.tacitstm.agent.internal.classfile;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Gets the bytes of a loaded class, and notices when somebody else is about to replace them.
 *
 * <p>A resource may be missing, or may differ from what a loader or another agent defined. So the
 * JVM is asked, by starting a retransformation and then making it fail, which spares the pause and
 * the deoptimization of a real one. Only the JDK's own classes are read from its image, and only
 * until they are redefined.
 */
public final class ClassBytes implements ClassFileTransformer {
  /** A field that no class has, so that the JVM rejects a version with it. */
  static final String SPOILER = "tacit$notARedefinition";

  private static final byte[] NOT_A_CLASS = {0};
  private static final String OWN_PACKAGES = "org.tacitstm.agent.internal.";
  private static final ThreadLocal<Capture> CAPTURE = new ThreadLocal<>();

  private static volatile @Nullable Instrumentation instrumentation;

  /** How far the bytes are followed. */
  private enum Reach {
    TACIT,
    LATER_AGENTS,
    WEAVER_AND_LATER_AGENTS
  }

  private static final class Capture {
    final Class<?> type;
    final Reach reach;
    byte @Nullable [] received;
    byte @Nullable [] passedOn;
    byte @Nullable [] outcome;
    @Nullable Error failure;

    Capture(Class<?> type, Reach reach) {
      this.type = type;
      this.reach = reach;
    }
  }

  private ClassBytes() {}

  /** Must precede the adding of the weaving transformer, so as to see the bytes before it. */
  public static void use(Instrumentation jvm) {
    instrumentation = jvm;
    jvm.addTransformer(new ClassBytes(), true);
    // The first read maps the JDK's image into memory, so that no transaction has to open it.
    byte[] unused = resource(Object.class);
  }

  /** Tells whether a retransformation is only this thread's request for the unwoven bytes. */
  public static boolean isCapturingUnwoven(@Nullable Class<?> type) {
    Capture capture = captureOf(type);
    return capture != null
        && capture.passedOn != null
        && (capture.reach != Reach.WEAVER_AND_LATER_AGENTS || capture.failure != null);
  }

  static byte @Nullable [] unwoven(Class<?> type) {
    byte[] bytes = capture(type, Reach.TACIT).received;
    return bytes != null || type.isHidden() ? bytes : resource(type);
  }

  static @Nullable Bytecode of(Class<?> type) {
    if (type.isHidden()) {
      return null;
    }
    boolean asInImage =
        ClassInfo.isJdk(type)
            && type.getModule().isNamed()
            && JdkInternals.redefinitionCount(type) == 0;
    byte[] bytes = asInImage ? resource(type) : null;
    if (bytes != null) {
      return Bytecode.untouched(bytes);
    }
    Capture capture = capture(type, LaterAgents.watch() ? Reach.LATER_AGENTS : Reach.TACIT);
    bytes = capture.received != null ? capture.received : resource(type);
    byte[] declared = capture.outcome;
    if (bytes == null || declared == null || Arrays.equals(declared, capture.passedOn)) {
      return bytes == null ? null : Bytecode.untouched(bytes);
    }
    byte[] woven =
        ClassFile.mayHaveAtomicMethods(bytes)
            ? capture(type, Reach.WEAVER_AND_LATER_AGENTS).outcome
            : null;
    return new Bytecode(bytes, declared, woven != null ? woven : declared);
  }

  static void noteOutcome(@Nullable Class<?> redefined, byte[] bytes) {
    Capture capture = captureOf(redefined);
    if (capture != null && capture.reach != Reach.TACIT) {
      capture.outcome = bytes;
    }
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader,
      String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if (redefined == null) {
      return null;
    }
    Capture capture = captureOf(redefined);
    if (capture == null) {
      noteRedefinition(redefined, bytes);
      return null;
    }
    try {
      byte[] latest = Redefinitions.of(redefined).latestBytes();
      byte[] current = latest != null ? latest : bytes;
      capture.received = current;
      capture.passedOn = capture.reach == Reach.TACIT ? spoiledStub(name) : spoiled(current, name);
    } catch (Error failure) {
      // The JVM would drop it, and really redefine the class, with its atomic methods unwoven.
      capture.failure = failure;
      capture.passedOn = NOT_A_CLASS;
    }
    return capture.passedOn;
  }

  private static void noteRedefinition(Class<?> type, byte[] bytes) {
    // A debugger or a native agent has no frames.
    Class<?> redefiner =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .dropWhile(caller -> caller.getName().startsWith(OWN_PACKAGES))
                        .dropWhile(ClassBytes::onlyPassesCallsOn)
                        .findFirst())
            .orElse(Object.class);
    if (!redefiner.getName().startsWith(OWN_PACKAGES)) {
      LaterAgents.noteRedefiner(redefiner);
      Redefinitions.of(type).announce(bytes);
    }
  }

  private static boolean onlyPassesCallsOn(Class<?> caller) {
    return caller.getModule() == Object.class.getModule()
        || caller.getModule() == Instrumentation.class.getModule();
  }

  private static @Nullable Capture captureOf(@Nullable Class<?> type) {
    Capture capture = type == null ? null : CAPTURE.get();
    return capture != null && capture.type == type ? capture : null;
  }

  private static Capture capture(Class<?> type, Reach reach) {
    Instrumentation jvm = instrumentation;
    if (jvm == null || !jvm.isModifiableClass(type)) {
      return new Capture(type, reach);
    }
    boolean linked = link(type);
    Capture capture = retransform(jvm, type, reach);
    // Whatever kept this thread from linking it need not have kept another.
    return !linked && link(type) ? retransform(jvm, type, reach) : capture;
  }

  /**
   * Links a class without initializing it, and tells whether that worked. Linking rewrites the
   * bytecode in place, and a JVM that is asked for it meanwhile returns a mixture (JDK-8277444).
   */
  private static boolean link(Class<?> type) {
    try {
      // The JVM links a class before it looks for a member. Reflection would load other classes.
      JdkInternals.trustedLookup().findStaticGetter(type, SPOILER, boolean.class);
      return true;
    } catch (NoSuchFieldException expected) {
      return true;
    } catch (IllegalAccessException | LinkageError unlinkable) {
      return false;
    }
  }

  private static Capture retransform(Instrumentation jvm, Class<?> type, Reach reach) {
    Capture capture = new Capture(type, reach);
    Capture outer = CAPTURE.get();
    CAPTURE.set(capture);
    try {
      jvm.retransformClasses(type);
    } catch (UnmodifiableClassException
        | UnsupportedOperationException
        | LinkageError
        | InternalError expected) {
      // The spoiled version was rejected.
    } finally {
      CAPTURE.set(outer);
    }
    if (capture.failure != null) {
      throw capture.failure;
    }
    return capture;
  }

  private static byte[] spoiled(byte[] bytes, String name) {
    try {
      ClassReader reader = new ClassReader(bytes);
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(writer, 0);
      return withSpoiler(writer);
    } catch (RuntimeException unreadable) {
      return spoiledStub(name);
    }
  }

  // Well-formed, for the sake of other agents.
  private static byte[] spoiledStub(String name) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, 0, name, null, "java/lang/Object", null);
    return withSpoiler(writer);
  }

  private static byte[] withSpoiler(ClassWriter writer) {
    int access =
        Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC;
    writer.visitField(access, SPOILER, "Z", null, null);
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
