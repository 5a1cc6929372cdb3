package org.tacitstm.internal.transaction;

import java.util.concurrent.TimeUnit;

/**
 * Ends a class loader's wait for its own transaction, which may be a deadlock: an attempt that
 * {@link SetAside} cannot undo may be waiting for the loader. The error unwinds the loader, and the
 * transaction that called it starts again alone.
 */
final class BackOut extends Error {
  /** Far longer than loading or linking takes, since users' code sees the error pass. */
  static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long serialVersionUID = 1L;

  BackOut() {
    super(
        "A class loader's transaction gave way to another that may be waiting for the loader."
            + " Let this error pass: Tacit will ask for the class again.");
  }

  /** Tells whether the error would leave no initializer, whose class it would break for good. */
  static boolean isHarmlessHere() {
    boolean inInitializer = false;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      inInitializer |= frame.getMethodName().equals("<clinit>");
      if (inInitializer && frame.getMethodName().equals("runOutside")) {
        return false;
      }
    }
    return true;
  }
}
