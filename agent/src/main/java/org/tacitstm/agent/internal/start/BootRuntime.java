package org.tacitstm.agent.internal.start;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.security.ProtectionDomain;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.tacitstm.agent.internal.AgentJar;

/**
 * Defines the runtime and the API in the boot loader, where the twins of JDK classes can see them.
 *
 * <p>The manifest's {@code Boot-Class-Path} would tie the jar to a file name, and appending to the
 * boot class path later makes the JVM print a warning. So the classes are defined one by one.
 *
 * <p>The classes that link transactions are defined too, in the agent's own loader. Loading them on
 * demand would read the jar in a transaction, and the JVM remembers one failure to do so for good.
 */
final class BootRuntime {
  private static final String AGENT = "org/tacitstm/agent/";
  private static final String RUNTIME = "org/tacitstm/agent/internal/boot-loader/";
  private static final String LANDMARK = RUNTIME.replace('/', '.') + "memory.Memory";
  private static final String DEFINER = "org/tacitstm/agent/internal/start/BootDefiner";
  private static final String SUFFIX = ".class";

  private static final String INTERNAL = "org/tacitstm/agent/internal/";

  /**
   * What no transaction needs unless diagnostics are on, by the start of its name within {@link
   * #INTERNAL}.
   */
  private static final String[] ON_DEMAND = {"start/", "diagnostics/", "shaded/"};

  /** The exceptions to that. */
  private static final String[] LIBRARIES_IN_USE = {
    "shaded/asm/",
    "shaded/slf4j/Logger.",
    "shaded/slf4j/event/Level.",
    "shaded/slf4j/spi/",
    "shaded/slf4j/helpers/AbstractLogger.",
    "shaded/slf4j/helpers/LegacyAbstractLogger.",
    "shaded/slf4j/helpers/MessageFormatter.",
    "shaded/slf4j/helpers/FormattingTuple.",
    "shaded/slf4j/helpers/NormalizedParameters."
  };

  private final Map<String, byte[]> pending = new HashMap<>();
  private final BiFunction<String, byte[], Class<?>> definer;
  private final @Nullable ClassLoader loader;

  @SuppressWarnings("unchecked")
  private BootRuntime(
      Class<?> definerClass, @Nullable ClassLoader loader, @Nullable ProtectionDomain domain)
      throws ReflectiveOperationException {
    this.loader = loader;
    definer =
        (BiFunction<String, byte[], Class<?>>)
            definerClass
                .getConstructor(ClassLoader.class, ProtectionDomain.class)
                .newInstance(loader, domain);
  }

  /** Does nothing if an earlier attachment has done it. */
  static void define(Instrumentation instrumentation)
      throws IOException, URISyntaxException, ReflectiveOperationException {
    if (isDefined()) {
      return;
    }
    try (ZipFile zip = new ZipFile(AgentJar.file())) {
      Class<?> definer = loadDefiner(zip, instrumentation);
      Class<?> own = BootRuntime.class;
      BootRuntime runtime = new BootRuntime(definer, null, null);
      BootRuntime agent = new BootRuntime(definer, own.getClassLoader(), own.getProtectionDomain());
      readClasses(zip, runtime.pending, agent.pending);
      runtime.defineAll();
      agent.defineAll();
    }
    exportTo(
        Class.forName(LANDMARK, false, null).getModule(),
        instrumentation,
        "jdk.internal.access",
        "jdk.internal.misc",
        "jdk.internal.reflect");
  }

  private static boolean isDefined() {
    try {
      Class.forName(LANDMARK, false, null);
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  // In a loader of its own, so that the export does not reach the application's unnamed module.
  private static Class<?> loadDefiner(ZipFile zip, Instrumentation instrumentation)
      throws IOException {
    Class<?> definer = new SingleClassLoader().define(read(zip, zip.getEntry(DEFINER + SUFFIX)));
    exportTo(definer.getModule(), instrumentation, "jdk.internal.misc");
    return definer;
  }

  private static void exportTo(Module reader, Instrumentation instrumentation, String... packages) {
    Map<String, Set<Module>> exports = new HashMap<>();
    for (String name : packages) {
      exports.put(name, Set.of(reader));
    }
    instrumentation.redefineModule(
        Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
  }

  private static void readClasses(
      ZipFile zip, Map<String, byte[]> runtime, Map<String, byte[]> agent) throws IOException {
    for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
      ZipEntry entry = entries.nextElement();
      String path = entry.getName();
      boolean ofRuntime = path.startsWith(RUNTIME) || isApi(path);
      if (path.endsWith(SUFFIX) && (ofRuntime || isUsedByTransactions(path))) {
        String name = path.substring(0, path.length() - SUFFIX.length());
        (ofRuntime ? runtime : agent).put(name, read(zip, entry));
      }
    }
  }

  private static boolean isUsedByTransactions(String path) {
    return path.startsWith(INTERNAL) && (!isIn(ON_DEMAND, path) || isIn(LIBRARIES_IN_USE, path));
  }

  private static boolean isIn(String[] prefixes, String path) {
    for (String prefix : prefixes) {
      if (path.startsWith(prefix, INTERNAL.length())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isApi(String path) {
    if (path.startsWith(AGENT)) {
      return false;
    }
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return folder.equals("org/tacitstm/") || folder.equals("org/tacitstm/annotation/");
  }

  private void defineAll() {
    for (String name : List.copyOf(pending.keySet())) {
      defineAfterSupertypes(name);
    }
  }

  private void defineAfterSupertypes(String name) {
    byte[] bytes = pending.remove(name);
    if (bytes == null) {
      return;
    }
    ClassReader header = new ClassReader(bytes);
    defineAfterSupertypes(header.getSuperName());
    for (String superinterface : header.getInterfaces()) {
      defineAfterSupertypes(superinterface);
    }
    try {
      Class<?> unused = definer.apply(name.replace('/', '.'), bytes);
    } catch (IllegalStateException failure) {
      // The agent's loader has loaded some by now, and can still load any other.
      if (loader == null) {
        throw failure;
      }
    }
  }

  private static byte[] read(ZipFile zip, ZipEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      return in.readNBytes((int) entry.getSize());
    }
  }

  private static final class SingleClassLoader extends ClassLoader {
    SingleClassLoader() {
      super(null);
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
