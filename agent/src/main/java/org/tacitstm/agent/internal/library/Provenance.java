package org.tacitstm.agent.internal.library;

import java.lang.reflect.Proxy;
import java.net.URL;
import java.security.CodeSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;

/**
 * Whose code a class is. In doubt it is the application's, since that is always tracked: a library
 * needs both a published jar and a package of another organization.
 */
public enum Provenance {
  /** The JDK's classes and its proxies, which work for whoever calls them. */
  PLATFORM,
  LIBRARY,
  APPLICATION;

  /** Beginnings of package names that many organizations share. */
  private static final Set<String> SHARED_DOMAINS =
      Set.of(
          "com.github",
          "io.github",
          "com.gitlab",
          "io.gitlab",
          "net.sf",
          "org.apache",
          "org.eclipse");

  private static final Set<String> SECOND_LEVELS = Set.of("ac", "co", "com", "edu", "gov", "org");
  private static final int LONGEST_TOP_LEVEL_DOMAIN = 3;

  private static final Set<String> OWN_ORGANIZATIONS = ConcurrentHashMap.newKeySet();

  private static volatile List<String> namedApplication = List.of();
  private static volatile List<String> namedLibraries = List.of();

  private static final ClassValue<Provenance> ALL =
      new ClassValue<>() {
        @Override
        protected Provenance computeValue(Class<?> type) {
          return find(type);
        }
      };

  public static Provenance of(Class<?> type) {
    return ALL.get(type);
  }

  /** Takes the packages that the user has named, joined by colons. They overrule all inference. */
  public static void name(@Nullable String application, @Nullable String libraries) {
    namedApplication = application == null ? List.of() : List.of(application.split(":"));
    namedLibraries = libraries == null ? List.of() : List.of(libraries.split(":"));
  }

  /** Notes a class that begins transactions, and so belongs to the application. */
  public static void noteApplication(String className) {
    OWN_ORGANIZATIONS.add(organization(className));
  }

  static boolean isOwnOrganization(String className) {
    return OWN_ORGANIZATIONS.contains(organization(className));
  }

  private static Provenance find(Class<?> type) {
    if (type.isArray() || ClassInfo.isJdk(type) || Proxy.isProxyClass(type)) {
      return PLATFORM;
    }
    String name = type.getName();
    int asApplication = longestMatch(namedApplication, name);
    int asLibrary = longestMatch(namedLibraries, name);
    if (asApplication != asLibrary) {
      return asApplication > asLibrary ? APPLICATION : LIBRARY;
    }
    if (!name.contains(".") || isOwnOrganization(name)) {
      return APPLICATION;
    }
    URL location = location(type);
    return location != null && Jars.isPublished(location) ? LIBRARY : APPLICATION;
  }

  private static @Nullable URL location(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? null : source.getLocation();
  }

  private static int longestMatch(List<String> packages, String className) {
    int longest = 0;
    for (String name : packages) {
      if (className.startsWith(name + ".")) {
        longest = Math.max(longest, name.length());
      }
    }
    return longest;
  }

  /** Returns the start of a class's package: com.acme, uk.co.acme, io.github.acme or just shop. */
  private static String organization(String className) {
    List<String> parts = List.of(className.split("\\.", -1));
    int length = parts.get(0).length() > LONGEST_TOP_LEVEL_DOMAIN ? 1 : 2;
    if (length == 2
        && parts.size() > 2
        && (SECOND_LEVELS.contains(parts.get(1))
            || SHARED_DOMAINS.contains(parts.get(0) + "." + parts.get(1)))) {
      length = 3;
    }
    return String.join(".", parts.subList(0, Math.min(length, parts.size() - 1)));
  }
}
