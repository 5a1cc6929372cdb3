package org.tacitstm.internal.config;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses what a user meant by an argument or a property that is wrong. */
final class Hints {
  /** A key may have one wrong letter in this many and still be recognized. */
  private static final int LETTERS_PER_SLIP = 4;

  private Hints() {}

  /** Returns advice to append to the message about a bad argument, or an empty string. */
  static String forArgument(String argument) {
    String hint = "";
    if (containsAny(argument, "\"'\u2018\u2019\u201c\u201d")) {
      hint += ". Remove the quotes, or put them around the whole -javaagent flag";
    }
    if (argument.contains(";")) {
      hint += ". Separate arguments with commas, not semicolons";
    } else if (argument.matches("(?s).*[^\\s=]\\s+[\\w.]+\\s*=.*")) {
      hint += ". Separate arguments with commas, not spaces";
    }
    return hint;
  }

  /** Returns the option of which a key seems to be a misspelling, if there is one. */
  static @Nullable Option nearMissOf(String key) {
    for (Option option : Option.values()) {
      String right = option.key().toLowerCase(Locale.ROOT);
      if (editDistance(key.toLowerCase(Locale.ROOT), right) <= right.length() / LETTERS_PER_SLIP) {
        return option;
      }
    }
    return null;
  }

  private static boolean containsAny(String text, String characters) {
    for (int i = 0; i < characters.length(); i++) {
      if (text.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static int editDistance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
        } else {
          int replacing = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
          edits[i][j] = Math.min(replacing, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
