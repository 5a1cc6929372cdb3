package org.tacitstm.agent.internal.twin;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.internal.barrier.Iterations;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * Keeps a redefined class's twins from running stale code. Callers are bound to twins for good,
 * which costs nothing while no class changes. So before a class first does, its twins are
 * themselves redefined, each into a single call of a {@link Site.Diverted}.
 */
public final class Diversions implements ClassFileTransformer, Consumer<Class<?>> {
  private static final int NOT_DIVERTED = -1;

  /** The twin that this thread is defining, as earlier agents have left it. */
  private static final ThreadLocal<byte[]> BEING_DEFINED = new ThreadLocal<>();

  /** By the original's class. Each list is its own lock. */
  private static final ClassValue<List<Bound>> BOUND =
      new ClassValue<>() {
        @Override
        protected List<Bound> computeValue(Class<?> host) {
          return new ArrayList<>();
        }
      };

  private static final ClassValue<TwinClass> TWIN_CLASSES =
      new ClassValue<>() {
        @Override
        protected TwinClass computeValue(Class<?> twin) {
          return new TwinClass();
        }
      };

  private static final class TwinClass {
    volatile byte[] bytes = {};
    volatile int divertedSite = NOT_DIVERTED;
  }

  private record Bound(MethodHandle twin, MethodInfo method, Flavor flavor) {}

  private final Instrumentation jvm;

  private Diversions(Instrumentation jvm) {
    this.jvm = jvm;
  }

  public static void install(Instrumentation jvm) {
    Diversions diversions = new Diversions(jvm);
    jvm.addTransformer(diversions, true);
    Redefinitions.tell(diversions);
  }

  /** Keeps the bytes of a twin that this thread has just defined. */
  static void noteDefined(Class<?> twin, byte[] generated) {
    TWIN_CLASSES.get(twin).bytes = Objects.requireNonNullElse(BEING_DEFINED.get(), generated);
    BEING_DEFINED.remove();
  }

  /** Promises to divert a twin when it is time, or returns false if it already is. */
  public static boolean watch(MethodHandle twin, MethodInfo method, Flavor flavor) {
    List<Bound> bound = BOUND.get(method.declaringClass());
    synchronized (bound) {
      return !Redefinitions.of(method.declaringClass()).haveBegun()
          && bound.add(new Bound(twin, method, flavor));
    }
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if (name == null || !name.contains(Twins.MARKER)) {
      return null;
    }
    if (redefined == null) {
      BEING_DEFINED.set(bytes);
      return null;
    }
    // Somebody else's retransformation may start again from the twin's first bytes.
    int site = TWIN_CLASSES.get(redefined).divertedSite;
    return site == NOT_DIVERTED ? null : diverted(bytes, site);
  }

  /**
   * Diverts the twins of a class. It has to be done on the thread that is redefining the class,
   * since a debugger will have suspended all others.
   */
  @Override
  public void accept(Class<?> host) {
    if (PrivateIterators.mayTakePart(host)) {
      Iterations.noteRedefinition();
    }
    List<Bound> due;
    List<Bound> bound = BOUND.get(host);
    synchronized (bound) {
      due = List.copyOf(bound);
      bound.clear();
    }
    try {
      ClassDefinition[] definitions = new ClassDefinition[due.size()];
      for (int i = 0; i < definitions.length; i++) {
        definitions[i] = diversionOf(due.get(i));
      }
      jvm.redefineClasses(definitions);
    } catch (Exception | Error failure) { // The JVM would drop it without a word.
      Log.warn("transactions may still run the old code of " + host.getName() + ": " + failure);
    }
  }

  private static ClassDefinition diversionOf(Bound bound) {
    Class<?> type = JdkInternals.trustedLookup().revealDirect(bound.twin()).getDeclaringClass();
    TwinClass twin = TWIN_CLASSES.get(type);
    twin.divertedSite = Sites.append(type, new Site.Diverted(bound.method(), bound.flavor()));
    return new ClassDefinition(type, diverted(twin.bytes, twin.divertedSite));
  }

  // Another agent may have added members to the twin's class, and those have to stay.
  private static byte[] diverted(byte[] bytes, int site) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor replacer =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor method =
                super.visitMethod(access, name, descriptor, signature, exceptions);
            if (!descriptor.contains(Erasure.ATTEMPT + ")")
                || name.startsWith(StackTraces.OUTLINED)) {
              return method;
            }
            GeneratorAdapter code = new GeneratorAdapter(method, access, name, descriptor);
            code.loadArgs();
            Sites.emit(code, site, descriptor);
            code.returnValue();
            code.endMethod();
            return null;
          }
        };
    new ClassReader(bytes).accept(replacer, 0);
    return writer.toByteArray();
  }
}
