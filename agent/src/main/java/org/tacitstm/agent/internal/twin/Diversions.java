package org.tacitstm.agent.internal.twin;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandle;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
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
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Keeps a redefined class's twins from running stale code. Callers are bound to twins for good,
 * which costs nothing while no class changes. So before a class first does, its twins are
 * themselves retransformed, each into a single call of a {@link Site.Diverted}.
 */
public final class Diversions implements ClassFileTransformer, Consumer<Class<?>> {
  private static final int NOT_DIVERTED = -1;

  /** A redefinition waits no longer, in case its thread has a lock that another agent needs. */
  private static final int PATIENCE_SECONDS = 30;

  /** By the original's class. Each list is its own lock. */
  private static final ClassValue<List<Bound>> BOUND =
      new ClassValue<>() {
        @Override
        protected List<Bound> computeValue(Class<?> host) {
          return new ArrayList<>();
        }
      };

  /** By the twin's class: the number of its diverted site. */
  private static final ClassValue<AtomicInteger> DIVERTED =
      new ClassValue<>() {
        @Override
        protected AtomicInteger computeValue(Class<?> twin) {
          return new AtomicInteger(NOT_DIVERTED);
        }
      };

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
    if (redefined == null || name == null || !name.contains(Twins.MARKER)) {
      return null;
    }
    int site = DIVERTED.get(redefined).get();
    return site == NOT_DIVERTED ? null : diverted(bytes, site);
  }

  /** Diverts the twins of a class. */
  @Override
  public void accept(Class<?> host) {
    List<Class<?>> twins = new ArrayList<>();
    List<Bound> bound = BOUND.get(host);
    synchronized (bound) {
      for (Bound each : bound) {
        Class<?> twin = JdkInternals.trustedLookup().revealDirect(each.twin()).getDeclaringClass();
        DIVERTED.get(twin).set(Sites.append(twin, new Site.Diverted(each.method(), each.flavor())));
        twins.add(twin);
      }
      bound.clear();
    }
    if (twins.isEmpty()) {
      return;
    }
    try {
      // This thread is inside a transformer, and the JVM would not call one on it again.
      CompletableFuture.runAsync(() -> retransform(twins), Diversions::startThread)
          .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
          .join();
    } catch (CompletionException | OutOfMemoryError failure) {
      Log.warn("transactions may still run the old code of " + host.getName() + ": " + failure);
    }
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(null, task, "Tacit redefinition", 0, false);
    thread.setDaemon(true);
    thread.start();
  }

  private void retransform(List<Class<?>> twins) {
    try {
      jvm.retransformClasses(twins.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException e) {
      throw new CompletionException(e);
    }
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
            if (!descriptor.contains(Erasure.ATTEMPT + ")")) {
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
