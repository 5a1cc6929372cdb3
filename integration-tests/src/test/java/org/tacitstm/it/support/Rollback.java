package org.tacitstm.it.support;

/** Thrown to undo a transaction on purpose. */
public final class Rollback extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Rollback() {
    super(null, null, false, false);
  }
}
