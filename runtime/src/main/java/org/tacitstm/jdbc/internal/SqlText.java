package org.tacitstm.jdbc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where the statements in a piece of SQL begin. */
final class SqlText {
  private static final String COMMENT = "--[^\\n]*+|/\\*.*?\\*/";

  private static final String BLANK = "(?:\\s++|" + COMMENT + ")*+";

  private static final Pattern FIRST_WORDS =
      Pattern.compile("(?s)" + BLANK + "(\\w++)" + BLANK + "(\\w*+)");

  /** A semicolon, or text in which one means nothing. The last kind is quoted with dollars. */
  private static final Pattern SEMICOLON_OR_QUOTED =
      Pattern.compile("(?s);|" + COMMENT + "|(['\"`]).*?\\1|(\\$\\w*+\\$).*?\\2");

  /** A statement's first word, and the second or else the empty string, in upper case. */
  record Opening(String first, String second) {
    boolean isAmong(Set<String> openings) {
      return openings.contains(first) || openings.contains(toString());
    }

    @Override
    public String toString() {
      return (first + " " + second).strip();
    }
  }

  private SqlText() {}

  static List<Opening> openings(String sql) {
    List<Opening> openings = new ArrayList<>();
    Matcher words = FIRST_WORDS.matcher(sql);
    addOpeningAt(0, words, sql, openings);
    // Databases differ on whether a backslash escapes a quote, so the strings' ends are unknown.
    if (sql.indexOf(';') >= 0 && !sql.contains("\\'")) {
      for (Matcher next = SEMICOLON_OR_QUOTED.matcher(sql); next.find(); ) {
        if (sql.charAt(next.start()) == ';') {
          addOpeningAt(next.end(), words, sql, openings);
        }
      }
    }
    return openings;
  }

  private static void addOpeningAt(int start, Matcher words, String sql, List<Opening> openings) {
    if (words.region(start, sql.length()).lookingAt()) {
      openings.add(
          new Opening(
              words.group(1).toUpperCase(Locale.ROOT), words.group(2).toUpperCase(Locale.ROOT)));
    }
  }
}
