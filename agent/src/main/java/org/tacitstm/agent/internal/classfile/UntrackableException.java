package org.tacitstm.agent.internal.classfile;

/** A method can have no twin. The message completes "it cannot be tracked because". */
public final class UntrackableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final boolean mendable;

  public UntrackableException(String reason) {
    this(reason, false);
  }

  public UntrackableException(String reason, boolean mendable) {
    super(reason);
    this.reason = reason;
    this.mendable = mendable;
  }

  public String reason() {
    return reason;
  }

  /** Tells whether the method is ordinary code that its author expects to be undone. */
  public boolean isMendable() {
    return mendable;
  }
}
