package org.tacitstm.it.tools;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.support.StaysRevocable;

/** {@link Plugin} in loaders with no parent, and in class files of other versions. */
class ClassLoaderScenarios {
  private static final String PLUGIN = "org.tacitstm.it.tools.Plugin";
  private static final String ONE_COMMIT = "1 0 1";

  /** Defines the plugin from bytes that it offers to nobody as a resource. */
  private static final class PluginLoader extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final UnaryOperator<byte[]> change;

    PluginLoader(UnaryOperator<byte[]> change) {
      super(null);
      this.change = change;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith(PLUGIN) || name.endsWith("$Optional")) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = change.apply(ClassFiles.of(name));
      return defineClass(name, bytes, 0, bytes.length);
    }
  }

  @Test
  void aLoaderWithNoParentWorksAndCanBeCollected() throws Exception {
    assertCollected(usedOnce(new PluginLoader(UnaryOperator.identity())));
  }

  @Test
  void soDoesOneThatPrefersItsOwnCopyOfTacit() throws Exception {
    assertCollected(usedOnce(childFirst()));
  }

  @Test
  void eightThreadsLoadAndLinkAtOnceWhileATypeIsAbsent() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(8);
    for (int round = 0; round < 5; round++) {
      ClassLoader loader = new PluginLoader(UnaryOperator.identity());
      CyclicBarrier start = new CyclicBarrier(8);
      Callable<Object> task =
          () -> {
            start.await();
            return plugin(loader).call();
          };
      for (Future<Object> result : pool.invokeAll(Collections.nCopies(8, task))) {
        assertEquals(ONE_COMMIT, result.get());
      }
      assertEquals(8, loader.loadClass(PLUGIN).getMethod("total").invoke(null));
    }
    pool.shutdown();
  }

  @ParameterizedTest(name = "version {0}")
  @ValueSource(ints = {Opcodes.V1_5, Opcodes.V1_6, Opcodes.V1_7})
  void anOldClassFileWorksAloneAndAsACallee(int version) throws Exception {
    ClassLoader loader = new PluginLoader(bytes -> ClassFiles.withMajorVersion(bytes, version));
    Callable<?> callee = plugin(loader);

    rolledBack(callee::call);

    assertEquals(ONE_COMMIT, callee.call());
    assertEquals(1, loader.loadClass(PLUGIN).getMethod("total").invoke(null));
  }

  /** Compilers up to Java 6 could make a subroutine of a {@code finally} block. */
  @Test
  @ExtendWith(StaysRevocable.class)
  void aLibraryWithSubroutinesIsTracked() throws Exception {
    ClassLoader loader = new PluginLoader(bytes -> countingInASubroutine());
    Class<?> library = loader.loadClass(PLUGIN);

    rolledBack(() -> library.getMethod("count").invoke(null));
    committed(() -> library.getMethod("count").invoke(null));

    assertEquals(2, library.getField("total").get(null));
  }

  private static byte[] countingInASubroutine() {
    String name = PLUGIN.replace('.', '/');
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V1_4, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
    writer.visitField(access, "total", "I", null, null);
    MethodVisitor code = writer.visitMethod(access, "count", "()V", null, null);
    Label increment = new Label();
    code.visitJumpInsn(Opcodes.JSR, increment);
    code.visitJumpInsn(Opcodes.JSR, increment);
    code.visitInsn(Opcodes.RETURN);
    code.visitLabel(increment);
    code.visitVarInsn(Opcodes.ASTORE, 0);
    code.visitFieldInsn(Opcodes.GETSTATIC, name, "total", "I");
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IADD);
    code.visitFieldInsn(Opcodes.PUTSTATIC, name, "total", "I");
    code.visitVarInsn(Opcodes.RET, 0);
    code.visitMaxs(0, 0);
    return writer.toByteArray();
  }

  @Test
  void aClassFileFromTheFutureIsRefusedByName() {
    ClassLoader loader = new PluginLoader(bytes -> ClassFiles.withMajorVersion(bytes, 120));

    String warning =
        StandardError.during(
            () -> assertThrows(UnsupportedClassVersionError.class, () -> plugin(loader)));

    assertTrue(warning.contains("@Atomic is refused on " + PLUGIN + ".use"), warning);
    assertTrue(warning.contains("version 120"), warning);
  }

  private static Callable<?> plugin(ClassLoader loader) throws ReflectiveOperationException {
    return (Callable<?>) loader.loadClass(PLUGIN).getConstructor().newInstance();
  }

  private static WeakReference<ClassLoader> usedOnce(ClassLoader loader) throws Exception {
    assertEquals(ONE_COMMIT, plugin(loader).call());
    Callable<?> callee = plugin(loader);
    rolledBack(callee::call);
    assertEquals(1, loader.loadClass(PLUGIN).getMethod("total").invoke(null));
    return new WeakReference<>(loader);
  }

  private static void assertCollected(WeakReference<ClassLoader> loader) {
    await()
        .atMost(Duration.ofSeconds(20))
        .until(
            () -> {
              System.gc();
              return loader.refersTo(null);
            });
  }

  /** As a servlet container's is. */
  private static ClassLoader childFirst() throws IOException {
    List<URL> path = new ArrayList<>();
    for (Path entry : Jvm.testClassPath()) {
      path.add(entry.toUri().toURL());
    }
    return new URLClassLoader(path.toArray(URL[]::new), null) {
      @Override
      protected synchronized Class<?> loadClass(String name, boolean resolve)
          throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
          return loaded;
        }
        return findResource(name.replace('.', '/') + ".class") != null
            ? findClass(name)
            : super.loadClass(name, resolve);
      }
    };
  }
}
