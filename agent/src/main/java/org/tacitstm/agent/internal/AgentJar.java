package org.tacitstm.agent.internal;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Where the agent was loaded from. */
public final class AgentJar {
  private static final String CLASS_SUFFIX = ".class";

  private AgentJar() {}

  public static URL url() {
    return AgentJar.class.getProtectionDomain().getCodeSource().getLocation();
  }

  public static File file() throws URISyntaxException {
    return new File(url().toURI());
  }

  /** Loads a package's classes now, so that no transaction has to read the jar for one. */
  public static void loadPackage(String name) {
    String folder = name.replace('.', '/') + "/";
    try (ZipFile jar = new ZipFile(file())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String path = entry.getName();
        if (path.startsWith(folder) && path.endsWith(CLASS_SUFFIX)) {
          String type = path.substring(0, path.length() - CLASS_SUFFIX.length()).replace('/', '.');
          Class.forName(type, false, AgentJar.class.getClassLoader());
        }
      }
    } catch (IOException | URISyntaxException | ClassNotFoundException failure) {
      // The class loader may still have the jar open, if it was only moved or deleted.
      Log.info("could not load " + name + " ahead of its use: " + failure);
    }
  }
}
