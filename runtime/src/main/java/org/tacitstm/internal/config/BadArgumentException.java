package org.tacitstm.internal.config;

/** An agent argument that cannot be used. The message is complete, and meant for the user. */
public final class BadArgumentException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadArgumentException(String message) {
    super(message);
  }
}
