package org.tacitstm.agent.internal;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;

/** Where the agent was loaded from. */
public final class AgentJar {
  private AgentJar() {}

  public static URL url() {
    return AgentJar.class.getProtectionDomain().getCodeSource().getLocation();
  }

  public static File file() throws URISyntaxException {
    return new File(url().toURI());
  }
}
