package org.tacitstm.internal.history;

import java.util.Locale;

/** Something that one attempt of a transaction did, as its caller saw it. */
public record Event(int attempt, Type type, int variable, long value) {
  private static final String VARIABLE_NAMES = "xyz";

  public enum Type {
    BEGIN,
    /** A read has returned. */
    READ,
    WRITE,
    /** The commit has been called. */
    TRY,
    /** The commit has returned. */
    COMMIT,
    ABORT,
    /** An abort by the user's own exception, which lets what the attempt read escape. */
    THROW;

    boolean isEnd() {
      return this == COMMIT || this == ABORT || this == THROW;
    }
  }

  public static String nameOf(int variable) {
    return variable < VARIABLE_NAMES.length()
        ? VARIABLE_NAMES.substring(variable, variable + 1)
        : Integer.toString(variable);
  }

  public static int variableNamed(String name) {
    return name.length() == 1 && VARIABLE_NAMES.contains(name)
        ? VARIABLE_NAMES.indexOf(name)
        : Integer.parseInt(name);
  }

  /** Describes the event without its attempt, as in {@code rx=1} or {@code commit}. */
  public String action() {
    return switch (type) {
      case READ -> "r" + nameOf(variable) + "=" + value;
      case WRITE -> "w" + nameOf(variable) + "=" + value;
      default -> type.name().toLowerCase(Locale.ROOT);
    };
  }

  @Override
  public String toString() {
    return attempt + ":" + action();
  }
}
