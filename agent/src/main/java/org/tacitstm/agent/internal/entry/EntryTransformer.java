package org.tacitstm.agent.internal.entry;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.net.URI;
import java.security.ProtectionDomain;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.AgentJar;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.ClassBytes;
import org.tacitstm.agent.internal.classfile.ClassFile;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.Deuce;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackRoom;

/**
 * Weaves classes that have {@code @Atomic} methods, and connects copies of the API to the agent.
 */
public final class EntryTransformer implements ClassFileTransformer {
  private static final String AGENT_PACKAGES = "org/tacitstm/agent/internal/";

  /** Stm, which calls the runtime by the name that it has in the agent, and what Stm makes. */
  private static final Set<String> FACADES = Set.of("org/tacitstm/Stm", "org/tacitstm/Statistics");

  /** The data source's classes call the runtime too, but the boot loader cannot see java.sql. */
  private static final String JDBC_ADAPTER = "org/tacitstm/jdbc/internal/";

  private EntryTransformer() {}

  public static void install(Instrumentation instrumentation) {
    JdkInternals.initialize(Refusals.class); // It is needed when there is no stack to do so.
    LoaderHooks.install(instrumentation);
    instrumentation.addTransformer(new EntryTransformer(), true);
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!ClassInfo.isJdk(loaded)
          && instrumentation.isModifiableClass(loaded)
          && needsTransforming(loaded)) {
        try {
          instrumentation.retransformClasses(loaded);
        } catch (UnmodifiableClassException | RuntimeException | LinkageError failure) {
          throw new IllegalArgumentException(
              loaded.getName() + " is already loaded and cannot be woven: " + failure, failure);
        }
      }
    }
  }

  private static boolean needsTransforming(Class<?> loaded) {
    String name = Type.getInternalName(loaded);
    return !name.startsWith(AGENT_PACKAGES)
        && (isFacade(name) || ClassInfo.mayHaveAtomicMethods(loaded));
  }

  private static boolean isFacade(String name) {
    // Two dollar signs mark a generated class, such as a twin, which is in no jar.
    return FACADES.contains(name) || (name.startsWith(JDBC_ADAPTER) && !name.contains("$$"));
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if ((loader == null && module.isNamed())
        || (name != null && name.startsWith(AGENT_PACKAGES))
        || ClassBytes.isCapturingUnwoven(redefined)) {
      return null;
    }
    try {
      if (name != null && isFacade(name)) {
        return ownBytes(name);
      }
      if (name != null && redefined == null) {
        Deuce.warnOfExceptions(name, bytes);
      }
      return ClassFile.mayHaveAtomicMethods(bytes) ? weave(module, loader, redefined, bytes) : null;
    } catch (Throwable failure) {
      // The JVM would drop it and load the class as it is, with nothing atomic.
      try {
        return loader != null && redefined == null && Refusals.postpone(name, bytes, failure)
            ? null
            : Refusals.afterFailure(name == null ? "a class" : name, loader, bytes, failure);
      } catch (Throwable again) {
        return Refusals.GARBAGE;
      }
    }
  }

  private static byte @Nullable [] weave(
      Module module, @Nullable ClassLoader loader, @Nullable Class<?> redefined, byte[] bytes) {
    if (loader != null && redefined == null) {
      StackRoom.require();
    }
    ClassFile file = ClassFile.parse(bytes, loader);
    String idle = file.whyClassAnnotationIsIdle();
    if (idle != null && redefined == null) {
      Log.warn("@Atomic does nothing on " + file.className() + " because " + idle);
    }
    if (file.hasAtomicMethods()) {
      Provenance.noteApplication(file.className());
      return EntryWeaver.weave(bytes, file, Monitors.kept(module, file, redefined != null));
    }
    // The JVM forgets annotations that are not for run time, unless an agent returns the class.
    return Deuce.mayAnnotate(bytes) ? bytes.clone() : null;
  }

  private static byte[] ownBytes(String name) throws IOException {
    // By the jar's address, since the class path may have another copy first.
    String jar = AgentJar.url().toString();
    try (InputStream in = URI.create("jar:" + jar + "!/" + name + ".class").toURL().openStream()) {
      return in.readAllBytes();
    }
  }
}
