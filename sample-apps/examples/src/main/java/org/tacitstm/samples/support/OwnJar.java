package org.tacitstm.samples.support;

import java.net.URISyntaxException;
import java.nio.file.Path;

/** Where these samples were loaded from. */
public final class OwnJar {
  private OwnJar() {}

  public static Path path() {
    try {
      return Path.of(OwnJar.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException malformed) {
      throw new IllegalStateException(malformed);
    }
  }
}
