package org.tacitstm.verification.explorer;

/** The stack or the heap has run out, because the program says so. */
public final class Exhaustion extends OutOfMemoryError {
  private static final long serialVersionUID = 1L;

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
