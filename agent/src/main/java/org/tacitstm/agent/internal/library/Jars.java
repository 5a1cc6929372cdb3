package org.tacitstm.agent.internal.library;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Enumeration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells whether a jar holds code that somebody else has published. */
final class Jars {
  /** The file's name, also when the jar lies inside another, as Spring Boot packs them. */
  private static final Pattern NAME = Pattern.compile("([^/!]+)\\.jar[!/]*$");

  private static final Pattern VERSION = Pattern.compile("[-_]\\d+\\.\\d");
  private static final String MAVEN = "META-INF/maven/";
  private static final Map<String, Boolean> PUBLISHED = new ConcurrentHashMap<>();

  private Jars() {}

  static boolean isPublished(URL location) {
    return PUBLISHED.computeIfAbsent(location.toString(), text -> examine(location, text));
  }

  private static boolean examine(URL location, String text) {
    Matcher name = NAME.matcher(text);
    if (!name.find()) {
      return false;
    }
    boolean isSnapshot = name.group(1).contains("-SNAPSHOT");
    boolean isRelease = VERSION.matcher(name.group(1)).find() && !isSnapshot;
    if (!location.getProtocol().equals("file")) {
      return isRelease;
    }
    try (JarFile jar = new JarFile(new File(location.toURI()), false)) {
      return examine(jar, isRelease, isSnapshot);
    } catch (IOException | URISyntaxException | IllegalArgumentException unreadable) {
      return isRelease;
    }
  }

  /** Maven's records say most. A jar that merges the application with its libraries has both. */
  private static boolean examine(JarFile jar, boolean isRelease, boolean isSnapshot)
      throws IOException {
    int ownProjects = 0;
    int otherProjects = 0;
    boolean hasLicense = false;
    for (Enumeration<JarEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
      String entry = entries.nextElement().getName();
      if (entry.startsWith(MAVEN) && entry.endsWith("/pom.properties")) {
        String group = entry.substring(MAVEN.length()).replaceFirst("/.*", "");
        if (Provenance.isOwnOrganization(group + ".Any")) {
          ownProjects++;
        } else {
          otherProjects++;
        }
      }
      hasLicense |= entry.startsWith("META-INF/LICENSE");
    }
    if (ownProjects > 0) {
      return otherProjects > 0 || hasLicense;
    }
    Manifest manifest = jar.getManifest();
    boolean isBundle =
        manifest != null && manifest.getMainAttributes().getValue("Bundle-SymbolicName") != null;
    return isRelease || hasLicense || isBundle || otherProjects > (isSnapshot ? 1 : 0);
  }
}
