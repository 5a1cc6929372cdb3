package org.tacitstm.internal.algorithm;

/** Unwinds an attempt. It is shared and has no stack trace, and twins' handlers never get it. */
public final class Abort extends Error {
  private static final long serialVersionUID = 1L;

  private final AbortCause reason;

  Abort(AbortCause reason) {
    super("Tacit is undoing this attempt; let this error pass", null, false, false);
    this.reason = reason;
  }

  public AbortCause reason() {
    return reason;
  }
}
