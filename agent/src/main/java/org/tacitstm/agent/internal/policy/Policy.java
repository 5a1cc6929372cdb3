package org.tacitstm.agent.internal.policy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;

/**
 * Looks methods up in {@code policy.txt}, whose header explains the rows, and {@code
 * libraries.txt}.
 */
public final class Policy {
  private static final Row[] JDK_ROWS = read("policy.txt");
  private static final Row[] OTHER_ROWS = read("libraries.txt");

  /** The rows that cover a class, in their order. */
  private static final ClassValue<List<Row>> ROWS_OF_CLASS =
      new ClassValue<>() {
        @Override
        protected List<Row> computeValue(Class<?> owner) {
          return rowsCovering(owner);
        }
      };

  /** A name, or the start of one. */
  private record Name(String text, boolean isStart) {
    static Name of(String pattern) {
      return pattern.endsWith("*")
          ? new Name(pattern.substring(0, pattern.length() - 1), true)
          : new Name(pattern, false);
    }

    boolean matches(String name) {
      return isStart ? name.startsWith(text) : name.equals(text);
    }
  }

  private record Row(
      Treatment treatment, Name classes, boolean withSubtypes, List<String> methods) {
    boolean coversClass(String name, String[] supertypes) {
      if (!withSubtypes) {
        return classes.matches(name);
      }
      for (String supertype : supertypes) {
        if (classes.matches(supertype)) {
          return true;
        }
      }
      return false;
    }

    boolean covers(MethodInfo method) {
      for (String pattern : methods) {
        if (coversMethod(pattern, method)) {
          return true;
        }
      }
      return methods.isEmpty();
    }

    private static boolean coversMethod(String pattern, MethodInfo method) {
      return switch (pattern) {
        case "static" -> method.isStatic();
        case "non-public" -> !method.is(Opcodes.ACC_PUBLIC);
        default ->
            Name.of(pattern)
                .matches(
                    pattern.indexOf('(') >= 0
                        ? method.name() + method.descriptor()
                        : method.name());
      };
    }
  }

  private Policy() {}

  public static Treatment of(MethodInfo method) {
    return method.isUntracked() ? Treatment.UNTRACKED : orTrack(search(method, null));
  }

  /** Tells whether a row decides about a method, so that nothing is to be inferred. */
  public static boolean hasRowFor(MethodInfo method) {
    return search(method, null) != null;
  }

  /** Returns what the rows say that follow the method's first row with this treatment. */
  public static Treatment below(Treatment conditional, MethodInfo method) {
    return orTrack(search(method, conditional));
  }

  /**
   * Tells whether a class is in {@code java.util.concurrent}. Its twins work only on new objects or
   * read shared ones, so their atomic updates are private or merely help others, and need no undo.
   */
  public static boolean isConcurrent(Class<?> type) {
    return ClassInfo.isJdk(type) && type.getName().startsWith("java.util.concurrent.");
  }

  private static Treatment orTrack(@Nullable Treatment found) {
    return found == null ? Treatment.TRACK : found;
  }

  private static @Nullable Treatment search(MethodInfo method, @Nullable Treatment skipped) {
    boolean counts = skipped == null;
    for (Row row : ROWS_OF_CLASS.get(method.declaringClass())) {
      if (row.covers(method)) {
        if (row.treatment() == skipped) {
          counts = true;
        } else if (counts) {
          return row.treatment();
        }
      }
    }
    return null;
  }

  private static List<Row> rowsCovering(Class<?> owner) {
    List<String> names = new ArrayList<>();
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      names.add(type.getName());
    }
    for (Class<?> type : Resolver.superinterfaces(owner)) {
      names.add(type.getName());
    }
    String[] supertypes = names.toArray(new String[0]);
    boolean jdk =
        ClassInfo.isJdk(owner) && owner.getModule().isNamed() && !Proxy.isProxyClass(owner);
    String name = owner.getName();
    List<Row> covering = new ArrayList<>();
    for (Row row : jdk ? JDK_ROWS : OTHER_ROWS) {
      if (row.coversClass(name, supertypes)) {
        covering.add(row);
      }
    }
    return covering;
  }

  private static Row[] read(String file) {
    List<Row> rows = new ArrayList<>();
    for (StringTokenizer lines = new StringTokenizer(text(file), "\r\n"); lines.hasMoreTokens(); ) {
      String line = lines.nextToken();
      if (!line.startsWith("#")) {
        StringTokenizer words = new StringTokenizer(line);
        if (!line.startsWith(" ")) {
          Treatment treatment = Treatment.valueOf(words.nextToken().toUpperCase(Locale.ROOT));
          String classes = words.nextToken();
          boolean withSubtypes = classes.startsWith("+");
          Name name = Name.of(withSubtypes ? classes.substring(1) : classes);
          rows.add(new Row(treatment, name, withSubtypes, new ArrayList<>()));
        }
        while (words.hasMoreTokens()) {
          rows.get(rows.size() - 1).methods().add(words.nextToken());
        }
      }
    }
    return rows.toArray(new Row[0]);
  }

  private static String text(String file) {
    try (InputStream in = Policy.class.getResourceAsStream(file)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
