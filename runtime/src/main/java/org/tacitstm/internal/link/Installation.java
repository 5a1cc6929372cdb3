package org.tacitstm.internal.link;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Engine;

/**
 * What the agent hands to the runtime at start-up, before any class that holds it as a constant.
 */
public final class Installation {
  private static volatile @Nullable Engine engine;
  private static volatile @Nullable Linker linker;
  private static volatile boolean weaving;

  private Installation() {}

  public static void install(Engine engine, Linker linker) {
    Installation.linker = linker;
    Installation.engine = engine;
  }

  /** Notes that every {@code @Atomic} method, loaded or not, is now atomic. */
  public static void noteWeaving() {
    weaving = true;
  }

  public static boolean isWeaving() {
    return weaving;
  }

  public static Engine engine() {
    return Objects.requireNonNull(engine, "the Tacit agent has not started");
  }

  static Linker linker() {
    return Objects.requireNonNull(linker, "the Tacit agent has not started");
  }
}
