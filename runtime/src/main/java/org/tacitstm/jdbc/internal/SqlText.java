package org.tacitstm.jdbc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where the statements in a piece of SQL begin. */
final class SqlText {
  private static final String COMMENT = "--[^\\n]*+|/\\*.*?\\*/";

  private static final Pattern FIRST_WORD =
      Pattern.compile("(?is)(?:\\s++|" + COMMENT + ")*+(set\\s+autocommit|\\w+)");

  /** A semicolon, or text in which one means nothing. The last kind is quoted with dollars. */
  private static final Pattern SEMICOLON_OR_QUOTED =
      Pattern.compile("(?s);|" + COMMENT + "|(['\"`]).*?\\1|(\\$\\w*+\\$).*?\\2");

  private SqlText() {}

  /** Returns the first word of each statement, in upper case. */
  static List<String> firstWords(String sql) {
    List<String> words = new ArrayList<>();
    Matcher word = FIRST_WORD.matcher(sql);
    addWordAt(0, word, sql, words);
    // Databases differ on whether a backslash escapes a quote, so the strings' ends are unknown.
    if (sql.indexOf(';') >= 0 && !sql.contains("\\'")) {
      for (Matcher next = SEMICOLON_OR_QUOTED.matcher(sql); next.find(); ) {
        if (sql.charAt(next.start()) == ';') {
          addWordAt(next.end(), word, sql, words);
        }
      }
    }
    return words;
  }

  private static void addWordAt(int start, Matcher word, String sql, List<String> words) {
    if (word.region(start, sql.length()).lookingAt()) {
      String found = word.group(1).toUpperCase(Locale.ROOT);
      words.add(found.endsWith("AUTOCOMMIT") ? "SET AUTOCOMMIT" : found);
    }
  }
}
