package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.LimitExceededException;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.UntrackableException;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * Generates twins. A twin is a static copy of one method, with barriers, that takes the receiver
 * first and the attempt last. It has a class of its own beside the original's: an ordinary class,
 * since stack traces and debuggers pass over hidden ones.
 */
public final class Twins {
  /** A method handle takes one slot fewer than a method, and a call site's invoker one more. */
  private static final int MOST_ARGUMENT_SLOTS = 250;

  /** HotSpot compiles no longer method. */
  private static final int LONGEST_COMPILED = 8000;

  /** Parts the name of a twin's class from that of the original's. */
  static final String MARKER = "$$Tacit$";

  private static final AtomicInteger COUNT = new AtomicInteger();

  private static volatile boolean embedded;

  private Twins() {}

  /** Gives the atomic methods that are woven from now on {@link EmbeddedTwins}. */
  public static void embed() {
    embedded = true;
  }

  public static boolean areEmbedded() {
    return embedded;
  }

  /**
   * Generates and verifies a twin of a method's present code.
   *
   * @throws UntrackableException if it can have none
   */
  public static MethodHandle of(MethodInfo method, Flavor flavor) {
    return generateBest(method, null, flavor, null, Privacy.NONE);
  }

  /** Generates a twin of other code, as if it were the method's. */
  public static MethodHandle of(MethodInfo method, MethodInfo.Code code, Flavor flavor) {
    return generateBest(method, code, flavor, null, Privacy.NONE);
  }

  /** Returns a twin for private iterators. It does not follow a redefinition of its method. */
  public static MethodHandle withPrivacy(MethodInfo method, Flavor flavor, Privacy privacy) {
    return method.generated(
        List.of(flavor, privacy), () -> generateBest(method, null, flavor, null, privacy));
  }

  static MethodHandle within(Cycle cycle, MethodInfo method) {
    return generateBest(method, null, cycle.flavor, cycle, Privacy.NONE);
  }

  static String newClassName(MethodInfo method) {
    return method.declaringClass().getName() + MARKER + COUNT.incrementAndGet();
  }

  /** Guards make a twin faster but longer. One that is too long with them goes without. */
  private static MethodHandle generateBest(
      MethodInfo method,
      MethodInfo.@Nullable Code other,
      Flavor flavor,
      @Nullable Cycle cycle,
      Privacy privacy) {
    if (flavor == Flavor.DIRECT || flavor == Flavor.LOCKING) {
      MethodHandle guarded = generate(method, other, flavor, cycle, privacy, true);
      if (guarded != null) {
        return guarded;
      }
    }
    MethodHandle plain =
        generate(
            method,
            other,
            flavor == Flavor.LOCKING ? Flavor.LOGGED : flavor,
            cycle,
            privacy,
            false);
    if (plain == null) {
      throw new UntrackableException("with barriers it exceeds the JVM's 64 KB; split it", true);
    }
    return plain;
  }

  /** Returns null if the twin would be too long. */
  private static @Nullable MethodHandle generate(
      MethodInfo method,
      MethodInfo.@Nullable Code other,
      Flavor flavor,
      @Nullable Cycle cycle,
      Privacy privacy,
      boolean guarded) {
    MethodInfo.Code code = other == null ? method.readCode() : copyOf(other);
    if (Erasure.argumentSlots(method.descriptor(), method.isStatic()) > MOST_ARGUMENT_SLOTS) {
      throw new UntrackableException("it has too many parameters", true);
    }
    Class<?> host = method.declaringClass();
    String className = cycle == null ? newClassName(method) : cycle.classNameOf(method);
    String internalName = className.replace('.', '/');
    String name = method.isConstructor() ? StackTraces.CONSTRUCTOR_TWIN : method.name();
    String descriptor = Erasure.twinDescriptor(method.descriptor(), method.isStatic());
    Sites sites = new Sites();
    int access = cycle != null && Recursions.isOpenToAll(host) ? Opcodes.ACC_PUBLIC : 0;
    ClassWriter writer = newClassWriter(internalName, access);
    writer.visitSource(code.sourceFile(), code.sourceMap());
    MethodVisitor out =
        writer.visitMethod(access | Opcodes.ACC_STATIC, name, descriptor, null, null);
    Outlining outlining = new Outlining(out, writer, internalName, sites);
    TwinCode twinCode =
        new TwinCode(cycle == null ? out : outlining, method, code.sourceFile(), flavor, sites);
    twinCode.guarded = guarded;
    twinCode.privacy = privacy;
    if (privacy == Privacy.RECEIVER || (method.isConstructor() && storesFields(code.body()))) {
      twinCode.onNewReceiver = ReceiverUses.in(code.body()).onThis;
    }
    if (cycle != null) {
      twinCode.directCalls = new DirectCalls(twinCode, writer, internalName, cycle, outlining);
    }
    if (other == null) {
      twinCode.origins.noteOriginal(code.body());
    }
    byte[] bytes = write(twinCode, code.body(), writer);
    if (bytes == null) {
      return null;
    }
    Log.debug("generated {} for {}", className, method);

    Class<?> twin = JdkInternals.defineBeside(host, className, bytes);
    Diversions.noteDefined(twin, bytes);
    // Loggers and users find a caller by the names on the stack.
    JdkInternals.setDisplayName(twin, host.getName());
    sites.publishFor(twin);
    twinCode.origins.publishFor(twin, method);
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    try {
      JdkInternals.initialize(twin);
      MethodHandle handle = JdkInternals.trustedLookup().findStatic(twin, name, type);
      if (other == null && privacy == Privacy.NONE) {
        Recursions.noteTwin(twin, method, flavor, cycle);
      }
      return handle;
    } catch (ReflectiveOperationException | LinkageError failure) {
      throw new UntrackableException("its twin cannot be linked: " + failure);
    }
  }

  private static byte @Nullable [] write(TwinCode twin, MethodNode body, ClassWriter writer) {
    Desugaring.apply(body, twin.host());
    NamedClasses.load(body, twin.host());
    if (!twin.guarded) {
      // ASM bounds its work against hostile classes, but this one has been loaded and must run.
      writer.setComputeLimits(Integer.MAX_VALUE, Long.MAX_VALUE);
    }
    try {
      int length = new TwinWriter(twin, body).write();
      return twin.guarded && length > LONGEST_COMPILED ? null : writer.toByteArray();
    } catch (MethodTooLargeException | ClassTooLargeException | LimitExceededException tooLarge) {
      return null;
    }
  }

  private static boolean storesFields(MethodNode body) {
    for (AbstractInsnNode instruction : body.instructions) {
      if (instruction.getOpcode() == Opcodes.PUTFIELD) {
        return true;
      }
    }
    return false;
  }

  // Writing a twin spoils the code that it is written from.
  private static MethodInfo.Code copyOf(MethodInfo.Code code) {
    MethodNode body = code.body();
    MethodNode copy = new MethodNode(body.access, body.name, body.desc, null, null);
    body.accept(copy);
    return new MethodInfo.Code(copy, code.sourceFile(), code.sourceMap());
  }

  static ClassWriter newClassWriter(String internalName) {
    return newClassWriter(internalName, 0);
  }

  private static ClassWriter newClassWriter(String internalName, int visibility) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            return Type.getInternalName(Object.class); // See Erasure.
          }
        };
    int access = visibility | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC;
    writer.visit(Opcodes.V17, access, internalName, null, "java/lang/Object", null);
    return writer;
  }
}
