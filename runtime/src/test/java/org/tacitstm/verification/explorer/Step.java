package org.tacitstm.verification.explorer;

import java.util.List;

/**
 * One step of a thread, counted from 1.
 *
 * @param location a variable's name, a description of other memory, or empty
 * @param callers the runtime's frames as {@code Class.method:line}, innermost first
 */
public record Step(int thread, Type type, String location, List<String> callers) {
  public enum Type {
    LOAD,
    STORE,
    /** A compare-and-set or another atomic update, whether it succeeds or not. */
    CAS,
    /** A full fence. The others cost nothing under total store order, and are not steps. */
    FENCE,
    WAIT,
    /** The start of an attempt. */
    BEGIN,
    /** The start of a read, a write or a commit. */
    OPERATION,
    /** The end of an attempt, where its buffered stores drain. */
    END;

    public boolean isAccess() {
      return this == LOAD || this == STORE || this == CAS;
    }

    public boolean isUpdate() {
      return this == STORE || this == CAS;
    }
  }

  public boolean loads(String variable) {
    return type == Type.LOAD && location.equals(variable);
  }

  public boolean stores(String variable) {
    return type.isUpdate() && location.equals(variable);
  }

  /** Tells whether a method of this name is on the stack. */
  public boolean isIn(String method) {
    return callers.stream().anyMatch(caller -> caller.contains("." + method + ":"));
  }
}
