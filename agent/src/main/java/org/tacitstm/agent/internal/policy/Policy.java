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
    boolean covers(MethodInfo method) {
      if (!coversClass(method.declaringClass())) {
        return false;
      }
      for (String pattern : methods) {
        boolean withDescriptor = pattern.indexOf('(') >= 0;
        if (matches(
            pattern, withDescriptor ? method.name() + method.descriptor() : method.name())) {
          return true;
        }
      }
      return methods.isEmpty();
    }

    private boolean coversClass(Class<?> type) {
      if (!classes.startsWith("+")) {
        return matches(classes, type.getName());
      }
      List<Class<?>> supertypes = new ArrayList<>(Resolver.superinterfaces(type));
      for (Class<?> current = type; current != null; current = current.getSuperclass()) {
        supertypes.add(current);
      }
      for (Class<?> supertype : supertypes) {
        if (matches(classes.substring(1), supertype.getName())) {
          return true;
        }
      }
      return false;
    }
  }

  private Policy() {}

  public static Treatment of(MethodInfo method) {
    if (method.isUntracked()) {
      return Treatment.UNTRACKED;
    }
    Class<?> owner = method.declaringClass();
    boolean jdk =
        ClassInfo.isJdk(owner) && owner.getModule().isNamed() && !Proxy.isProxyClass(owner);
    for (Row row : jdk ? JDK_ROWS : OTHER_ROWS) {
      if (row.covers(method)) {
        return row.treatment();
      }
    }
    return Treatment.TRACK;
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
