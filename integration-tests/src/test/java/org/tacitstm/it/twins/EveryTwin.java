package org.tacitstm.it.twins;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * Generates, and has the JVM verify, a twin of every method with a body in each library named:
 * {@code java.base}, or the jar of a class. Prints a line for each refusal and a total for each
 * library.
 */
public final class EveryTwin {
  private static final String AGENT = "org.tacitstm.agent.internal.";

  private final Method classInfoOf;
  private final Method methods;
  private final Method hasFlags;
  private final Method twinOf;
  private final Object[] flavors;
  private int twins;

  // By reflection, since the tests are compiled without the agent's internals.
  private EveryTwin() throws ReflectiveOperationException {
    Class<?> classInfo = Class.forName(AGENT + "classfile.ClassInfo");
    Class<?> methodInfo = Class.forName(AGENT + "classfile.MethodInfo");
    Class<?> flavor = Class.forName(AGENT + "twin.Flavor");
    classInfoOf = classInfo.getMethod("of", Class.class);
    methods = classInfo.getMethod("methods");
    hasFlags = methodInfo.getMethod("is", int.class);
    twinOf = Class.forName(AGENT + "twin.Twins").getMethod("of", methodInfo, flavor);
    flavors = flavor.getEnumConstants();
  }

  public static void main(String[] libraries) throws Exception {
    for (String library : libraries) {
      EveryTwin run = new EveryTwin();
      for (String name : classNames(library)) {
        run.twinAllOf(Class.forName(name, false, EveryTwin.class.getClassLoader()));
      }
      System.out.println("twins " + library + " " + run.twins);
    }
  }

  private void twinAllOf(Class<?> type) throws ReflectiveOperationException {
    for (Object method : (Collection<?>) methods.invoke(classInfoOf.invoke(null, type))) {
      if ((Boolean) hasFlags.invoke(method, Modifier.ABSTRACT | Modifier.NATIVE)
          || method.toString().endsWith(".<clinit>")) {
        continue;
      }
      try {
        // The flavors share nearly all of their translation, so they take turns.
        twinOf.invoke(null, method, flavors[twins % flavors.length]);
        twins++;
      } catch (InvocationTargetException refusal) {
        System.out.println("refused " + method + ": " + refusal.getCause());
      }
    }
  }

  private static List<String> classNames(String library)
      throws IOException, ClassNotFoundException, URISyntaxException {
    if (library.equals("java.base")) {
      return classNames(Path.of(URI.create("jrt:/java.base")));
    }
    Path jar =
        Path.of(Class.forName(library).getProtectionDomain().getCodeSource().getLocation().toURI());
    try (FileSystem contents = FileSystems.newFileSystem(jar)) {
      return classNames(contents.getPath("/"));
    }
  }

  private static List<String> classNames(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .map(file -> root.relativize(file).toString())
          .filter(path -> path.endsWith(".class") && !path.contains("-"))
          .map(path -> path.substring(0, path.length() - ".class".length()).replace('/', '.'))
          .toList();
    }
  }
}
