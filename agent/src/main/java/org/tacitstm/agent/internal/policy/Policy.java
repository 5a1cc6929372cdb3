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
  private static final List<Row> JDK_ROWS = read("policy.txt");
  private static final List<Row> OTHER_ROWS = read("libraries.txt");

  private record Row(Treatment treatment, String classes, List<String> methods) {
    boolean covers(MethodInfo method, List<String> supertypes) {
      if (!coversClass(method.declaringClass(), supertypes)) {
        return false;
      }
      for (String pattern : methods) {
        if (coversMethod(pattern, method)) {
          return true;
        }
      }
      return methods.isEmpty();
    }

    private boolean coversClass(Class<?> type, List<String> supertypes) {
      if (!classes.startsWith("+")) {
        return matches(classes, type.getName());
      }
      String pattern = classes.substring(1);
      for (String supertype : supertypes) {
        if (matches(pattern, supertype)) {
          return true;
        }
      }
      return false;
    }

    private static boolean coversMethod(String pattern, MethodInfo method) {
      return switch (pattern) {
        case "static" -> method.isStatic();
        case "non-public" -> !method.is(Opcodes.ACC_PUBLIC);
        default ->
            matches(
                pattern,
                pattern.indexOf('(') >= 0 ? method.name() + method.descriptor() : method.name());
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
    Class<?> owner = method.declaringClass();
    List<String> supertypes = new ArrayList<>();
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      supertypes.add(type.getName());
    }
    for (Class<?> type : Resolver.superinterfaces(owner)) {
      supertypes.add(type.getName());
    }
    boolean jdk =
        ClassInfo.isJdk(owner) && owner.getModule().isNamed() && !Proxy.isProxyClass(owner);
    boolean counts = skipped == null;
    for (Row row : jdk ? JDK_ROWS : OTHER_ROWS) {
      if (row.covers(method, supertypes)) {
        if (row.treatment() == skipped) {
          counts = true;
        } else if (counts) {
          return row.treatment();
        }
      }
    }
    return null;
  }

  private static boolean matches(String pattern, String name) {
    return pattern.endsWith("*")
        ? name.regionMatches(0, pattern, 0, pattern.length() - 1)
        : name.equals(pattern);
  }

  private static List<Row> read(String file) {
    List<Row> rows = new ArrayList<>();
    for (StringTokenizer lines = new StringTokenizer(text(file), "\r\n"); lines.hasMoreTokens(); ) {
      String line = lines.nextToken();
      if (!line.startsWith("#")) {
        StringTokenizer words = new StringTokenizer(line);
        if (!line.startsWith(" ")) {
          Treatment treatment = Treatment.valueOf(words.nextToken().toUpperCase(Locale.ROOT));
          rows.add(new Row(treatment, words.nextToken(), new ArrayList<>()));
        }
        while (words.hasMoreTokens()) {
          rows.get(rows.size() - 1).methods().add(words.nextToken());
        }
      }
    }
    return rows;
  }

  private static String text(String file) {
    try (InputStream in = Policy.class.getResourceAsStream(file)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
