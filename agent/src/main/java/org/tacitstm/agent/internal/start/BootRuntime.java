package org.tacitstm.agent.internal.start;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.tacitstm.agent.internal.AgentJar;

/**
 * Defines the runtime and the API in the boot loader, where the twins of JDK classes can see them.
 *
 * <p>The manifest's {@code Boot-Class-Path} would tie the jar to a file name, and appending to the
 * boot class path later makes the JVM print a warning. So the classes are defined one by one.
 */
final class BootRuntime {
  private static final String AGENT = "org/tacitstm/agent/";
  private static final String RUNTIME = "org/tacitstm/agent/internal/boot-loader/";
  private static final String LANDMARK = RUNTIME.replace('/', '.') + "memory.Memory";
  private static final String DEFINER = "org/tacitstm/agent/internal/start/BootDefiner";
  private static final String SUFFIX = ".class";

  private final Map<String, byte[]> pending = new HashMap<>();
  private final BiFunction<String, byte[], Class<?>> definer;

  private BootRuntime(BiFunction<String, byte[], Class<?>> definer) {
    this.definer = definer;
  }

  /** Does nothing if an earlier attachment has done it. */
  static void define(Instrumentation instrumentation)
      throws IOException, URISyntaxException, ReflectiveOperationException {
    if (isDefined()) {
      return;
    }
    try (ZipFile zip = new ZipFile(AgentJar.file())) {
      BootRuntime runtime = new BootRuntime(newDefiner(zip, instrumentation));
      runtime.readClasses(zip);
      for (String name : List.copyOf(runtime.pending.keySet())) {
        runtime.defineAfterSupertypes(name);
      }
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
  @SuppressWarnings("unchecked")
  private static BiFunction<String, byte[], Class<?>> newDefiner(
      ZipFile zip, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    Class<?> definer = new SingleClassLoader().define(read(zip, zip.getEntry(DEFINER + SUFFIX)));
    exportTo(definer.getModule(), instrumentation, "jdk.internal.misc");
    return (BiFunction<String, byte[], Class<?>>) definer.getConstructor().newInstance();
  }

  private static void exportTo(Module reader, Instrumentation instrumentation, String... packages) {
    Map<String, Set<Module>> exports = new HashMap<>();
    for (String name : packages) {
      exports.put(name, Set.of(reader));
    }
    instrumentation.redefineModule(
        Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
  }

  private void readClasses(ZipFile zip) throws IOException {
    for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
      ZipEntry entry = entries.nextElement();
      String path = entry.getName();
      if (path.endsWith(SUFFIX) && (path.startsWith(RUNTIME) || isApi(path))) {
        pending.put(path.substring(0, path.length() - SUFFIX.length()), read(zip, entry));
      }
    }
  }

  private static boolean isApi(String path) {
    if (path.startsWith(AGENT)) {
      return false;
    }
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return folder.equals("org/tacitstm/") || folder.equals("org/tacitstm/annotation/");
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
    Class<?> unused = definer.apply(name.replace('/', '.'), bytes);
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
