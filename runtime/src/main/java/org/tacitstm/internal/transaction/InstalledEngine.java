package org.tacitstm.internal.transaction;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds the JVM's engine from start-up until {@link Transactions} makes a constant of it. */
public final class InstalledEngine {
  private static volatile @Nullable Engine engine;

  private InstalledEngine() {}

  public static void set(Engine installed) {
    engine = installed;
  }

  public static Engine get() {
    return Objects.requireNonNull(engine, "the Tacit agent has not started");
  }
}
