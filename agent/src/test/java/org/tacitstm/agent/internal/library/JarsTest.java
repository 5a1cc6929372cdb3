package org.tacitstm.agent.internal.library;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.MalformedURLException;
import java.net.URI;
import org.junit.jupiter.api.Test;

class JarsTest {
  private static final String BOOT_JAR = "jar:file:/srv/shop-0.0.1-SNAPSHOT.jar!/BOOT-INF/";

  @Test
  void aJarInsideAnotherIsJudgedByItsOwnName() throws MalformedURLException {
    assertTrue(isPublished(BOOT_JAR + "lib/guava-33.4.8-jre.jar!/"));
    assertFalse(isPublished(BOOT_JAR + "lib/model-0.0.1-SNAPSHOT.jar!/"));
  }

  @Test
  void aFolderOfClassesIsNotPublished() throws MalformedURLException {
    assertFalse(isPublished("jar:file:/srv/shop-1.0.jar!/BOOT-INF/classes!/"));
    assertFalse(isPublished("file:/srv/shop-1.0/classes/"));
  }

  private static boolean isPublished(String location) throws MalformedURLException {
    return Jars.isPublished(URI.create(location).toURL());
  }
}
