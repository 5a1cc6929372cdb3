package org.tacitstm.internal.config;

import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The forms that the value of an {@link Option} can take. */
enum Syntax {
  KEYWORD("a keyword"),
  POWER_OF_TWO("a power of two from 1 to 1073741824"),
  COUNT("a whole number from 0"),
  COUNT_OR_NEVER("a whole number from 0, or never"),
  PROBABILITY("a number from 0 to 1"),
  CLASS_NAME("a class name, such as org.deuce.Atomic"),
  PACKAGES("package names joined by colons, such as com.acme:org.shop"),
  REPORT_PATH("a path ending in .html or .json");

  private final String description;

  Syntax(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }

  /** Returns the value in its canonical spelling, or null if it does not have this form. */
  @Nullable String canonical(String value) {
    if (this == COUNT_OR_NEVER && value.equalsIgnoreCase("never")) {
      return "never";
    }
    try {
      return accepts(value) ? value : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private boolean accepts(String value) {
    return switch (this) {
      case KEYWORD -> false;
      case POWER_OF_TWO ->
          Integer.parseInt(value) > 0 && Integer.bitCount(Integer.parseInt(value)) == 1;
      case COUNT, COUNT_OR_NEVER -> Integer.parseInt(value) >= 0;
      case PROBABILITY -> isProbability(new BigDecimal(value));
      case CLASS_NAME -> isClassName(value);
      case PACKAGES -> Arrays.stream(value.split(":", -1)).allMatch(Syntax::isClassName);
      case REPORT_PATH -> value.matches("(?is).*\\.(html|json)");
    };
  }

  private static boolean isProbability(BigDecimal number) {
    return number.signum() >= 0 && number.compareTo(BigDecimal.ONE) <= 0;
  }

  private static boolean isClassName(String value) {
    return value.matches(
        "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*"
            + "(\\.\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*)*");
  }
}
