package org.tacitstm.internal.link;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.InstalledEngine;

/**
 * What the agent hands to the runtime at start-up, before any class that holds it as a constant.
 */
public final class Installation {
  private static volatile @Nullable Linker linker;
  private static volatile boolean weaving;

  private Installation() {}

  public static void install(Engine engine, Linker linker) {
    Installation.linker = linker;
    InstalledEngine.set(engine);
  }

  /** Notes that every {@code @Atomic} method, loaded or not, is now atomic. */
  public static void noteWeaving() {
    weaving = true;
  }

  public static boolean isWeaving() {
    return weaving;
  }

  public static Engine engine() {
    return InstalledEngine.get();
  }

  public static Linker linker() {
    return Objects.requireNonNull(linker, "the Tacit agent has not started");
  }
}
