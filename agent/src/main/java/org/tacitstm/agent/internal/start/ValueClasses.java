package org.tacitstm.agent.internal.start;

import java.util.OptionalDouble;

/**
 * A JVM with value classes may store their objects flat, in arrays and fields, where barriers
 * expect references.
 */
final class ValueClasses {
  private ValueClasses() {}

  /** Two equal objects are the same only if their class has no identity, whatever the JDK's API. */
  @SuppressWarnings({"ReferenceEquality", "OptionalEquality", "IdentityBinaryExpression"})
  static void refuse() {
    if (OptionalDouble.of(1) == OptionalDouble.of(1)) {
      throw new IllegalArgumentException(
          "this JVM has value classes, whose flattened arrays and fields a transaction would"
              + " corrupt; start it without --enable-preview");
    }
  }
}
