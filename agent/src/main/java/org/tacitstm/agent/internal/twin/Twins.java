package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicInteger;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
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
    try {
      return of(method, method.readCode(), flavor);
    } catch (UntrackableException refusal) {
      if (flavor != Flavor.CLAIMING) {
        throw refusal;
      }
      return of(method, Flavor.LOGGED); // It is smaller, and may still fit.
    }
  }

  public static MethodHandle of(MethodInfo method, MethodInfo.Code code, Flavor flavor) {
    if (Erasure.argumentSlots(method.descriptor(), method.isStatic()) > MOST_ARGUMENT_SLOTS) {
      throw new UntrackableException("it has too many parameters", true);
    }
    Class<?> host = method.declaringClass();
    String className = host.getName() + MARKER + COUNT.incrementAndGet();
    String name = method.isConstructor() ? StackTraces.CONSTRUCTOR_TWIN : method.name();
    Sites sites = new Sites();
    byte[] bytes = write(method, code, flavor, className, name, sites);
    Log.debug("generated {} for {}", className, method);

    Class<?> twin = JdkInternals.defineBeside(host, className, bytes);
    Diversions.noteDefined(twin, bytes);
    // Loggers and users find a caller by the names on the stack.
    JdkInternals.setDisplayName(twin, host.getName());
    sites.publishFor(twin);
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    try {
      JdkInternals.initialize(twin);
      return JdkInternals.trustedLookup().findStatic(twin, name, type);
    } catch (ReflectiveOperationException | LinkageError failure) {
      throw new UntrackableException("its twin cannot be linked: " + failure);
    }
  }

  private static byte[] write(
      MethodInfo method,
      MethodInfo.Code code,
      Flavor flavor,
      String className,
      String name,
      Sites sites) {
    MethodNode body = code.body();
    Desugaring.apply(body, method.declaringClass());

    ClassWriter writer = newClassWriter(className.replace('.', '/'));
    writer.visitSource(code.sourceFile(), code.sourceMap());
    String descriptor = Erasure.twinDescriptor(method.descriptor(), method.isStatic());
    TwinCode twin =
        new TwinCode(
            writer.visitMethod(Opcodes.ACC_STATIC, name, descriptor, null, null),
            method,
            code.sourceFile(),
            flavor,
            sites);
    new TwinWriter(twin, body).write();
    try {
      return writer.toByteArray();
    } catch (MethodTooLargeException | ClassTooLargeException tooLarge) {
      throw new UntrackableException("with barriers it exceeds the JVM's 64 KB; split it", true);
    }
  }

  static ClassWriter newClassWriter(String internalName) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            return Type.getInternalName(Object.class); // See Erasure.
          }
        };
    int access = Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC;
    writer.visit(Opcodes.V17, access, internalName, null, "java/lang/Object", null);
    return writer;
  }
}
