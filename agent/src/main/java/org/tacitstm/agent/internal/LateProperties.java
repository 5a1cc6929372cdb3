package org.tacitstm.agent.internal;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.config.Settings;

/**
 * Warns of settings that were given as system properties after the agent had read them. That is how
 * Maven's Surefire passes on {@code mvn test -Dtacit.chaos=0.1}.
 */
public final class LateProperties {
  private static @Nullable Settings unchecked;

  private LateProperties() {}

  public static synchronized void watch(Settings settings) {
    unchecked = settings;
  }

  /** Called before the first transaction, by when a launcher has set its properties. */
  public static void warnOnce() {
    Settings settings = takeUnchecked();
    if (settings != null) {
      for (String name : settings.missedIn(System.getProperties())) {
        Log.warn(
            name
                + " was set after the agent had started, and is ignored; put it on the JVM's own"
                + " command line (under Maven, in argLine)");
      }
    }
  }

  private static synchronized @Nullable Settings takeUnchecked() {
    Settings settings = unchecked;
    unchecked = null;
    return settings;
  }
}
