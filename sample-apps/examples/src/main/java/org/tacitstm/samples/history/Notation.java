package org.tacitstm.samples.history;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tacitstm.samples.support.UsageException;

/** Reads a history such as {@code r1(x)->0 w2(x,1) c2 a1}, in the spellings of the papers. */
final class Notation {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s,;·]*");
  private static final Pattern SPACES = Pattern.compile("\\s*");
  private static final Pattern OPEN = Pattern.compile("\\(");
  private static final Pattern CLOSE = Pattern.compile("\\)");
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern RETURNS = Pattern.compile("->|→|=|:");
  private static final Pattern OPERATION =
      Pattern.compile("(?i)(read|write|commit|tryc|abort|begin|slow|[rwcab])(?!\\p{L})");
  private static final Pattern TRANSACTION = Pattern.compile("_?(\\d{1,6})(?!\\d)");
  private static final Pattern PROCESS = Pattern.compile("[pPT]_?(\\d{1,6})(?!\\d)");
  private static final Pattern VARIABLE = Pattern.compile("\\p{L}[\\p{L}\\d_]*");
  private static final Pattern VALUE = Pattern.compile("-?\\d{1,18}(?!\\d)");

  private static final String A_STEP = "a step such as r1(x), w1(x,5), c1 or a1";
  private static final String A_VALUE = "a whole number of at most 18 digits";

  private final String text;
  private final ScheduleBuilder schedule = new ScheduleBuilder();
  private int position;

  private Notation(String text) {
    // Turns subscripts into digits, and keeps the text on one line for pointing into it.
    this.text = Normalizer.normalize(text, Normalizer.Form.NFKC).replaceAll("\\s", " ").strip();
  }

  /**
   * Parses a history of at least one step.
   *
   * @throws UsageException showing the text, with a mark under the first mistake
   */
  static Schedule parse(String text) {
    return new Notation(text).history();
  }

  private Schedule history() {
    do {
      int start = position;
      try {
        if (accept(OPEN) != null) {
          stepAsPair();
        } else {
          stepAsCall();
        }
      } catch (IllegalArgumentException misplaced) {
        position = start;
        throw mistake(String.valueOf(misplaced.getMessage()));
      }
      accept(SEPARATORS);
    } while (position < text.length());
    return schedule.build();
  }

  /** Reads {@code r1(x)->0}, {@code write_1(x,5)} or {@code c1}. */
  private void stepAsCall() {
    char operation = operation();
    int transaction = Integer.parseInt(expect(TRANSACTION, "the transaction's number").group(1));
    String variable = "";
    Long value = null;
    if (isAccess(operation)) {
      expect(OPEN, "a variable in parentheses");
      variable = expect(VARIABLE, "a variable's name").group();
      if (accept(COMMA) != null) {
        value = Long.valueOf(expect(VALUE, A_VALUE).group());
      }
      expect(CLOSE, "')'");
      if (operation == 'r' && value == null && accept(RETURNS) != null) {
        value = Long.valueOf(expect(VALUE, A_VALUE).group());
      }
    }
    add(operation, transaction, variable, value);
  }

  /** Reads the rest of the AVSTM paper's {@code ((write, v1), p1)} or {@code (commit, p1)}. */
  private void stepAsPair() {
    boolean nested = accept(OPEN) != null;
    char operation = operation();
    String variable = "";
    if (isAccess(operation)) {
      expect(COMMA, "',' and a variable");
      variable = expect(VARIABLE, "a variable's name").group();
    }
    if (nested) {
      expect(CLOSE, "')'");
    }
    expect(COMMA, "',' and a process");
    int transaction = Integer.parseInt(expect(PROCESS, "a process such as p1").group(1));
    expect(CLOSE, "')'");
    add(operation, transaction, variable, null);
  }

  /** Returns an operation's first letter, which tells them all apart. */
  private char operation() {
    return expect(OPERATION, A_STEP).group().toLowerCase(Locale.ROOT).charAt(0);
  }

  private static boolean isAccess(char operation) {
    return operation == 'r' || operation == 'w';
  }

  private void add(char operation, int transaction, String variable, @Nullable Long value) {
    switch (operation) {
      case 'r' -> schedule.read(transaction, variable, value);
      case 'w' -> schedule.write(transaction, variable, value);
      case 'c', 't' -> schedule.commit(transaction);
      case 'a' -> schedule.abort(transaction);
      default -> schedule.begin(transaction, operation == 's');
    }
  }

  private Matcher expect(Pattern token, String description) {
    Matcher found = accept(token);
    if (found == null) {
      throw mistake("expected " + description);
    }
    return found;
  }

  private @Nullable Matcher accept(Pattern token) {
    advanceOver(SPACES);
    return advanceOver(token);
  }

  private @Nullable Matcher advanceOver(Pattern token) {
    Matcher matcher = token.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher;
  }

  private UsageException mistake(String problem) {
    return new UsageException(
        "%s, at character %d:%n  %s%n  %s^"
            .formatted(problem, position + 1, text, " ".repeat(position)));
  }
}
