package org.tacitstm.verification.sampling;

import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.tacitstm.verification.explorer.Programs;

/** Writes programs of two to seven threads, in one of four styles. */
final class RandomPrograms {
  /**
   * Variable 8 has its lock on another cache line than x. The last set outgrows the first arrays of
   * the logs, and the part of a write set that is scanned.
   */
  private static final List<String> VARIABLES =
      List.of("xy", "xy", "xyz", "xyz", "xyz", "x8", "xy89", "xyz3456789");

  private static final List<List<String>> LISTED =
      List.of(
          Programs.ANOMALIES,
          Programs.PAIRS,
          Programs.TRIPLES,
          Programs.WITH_ONE_ALONE,
          Programs.LONGER);

  private static final List<String> SHAPES = List.of("w", "w", "rw", "rw", "rr", "rrw", "rrrr");

  private static final Pattern ACCESS = Pattern.compile("\\b[rw]([xyz]|\\d+)(=\\d+)?");
  private static final Pattern END_OF_TRANSACTION = Pattern.compile("(?=[|;]|$)");

  /** Enough to switch tl2-avstm, and to take each later path of a hybrid. */
  private static final int[] LOSSES = {4, 20, 40};

  private final SplittableRandom random;
  private final boolean wholeTransactions;
  private final String variables;
  private final boolean mayRunAlone;
  private final boolean mayHaveLost;

  private RandomPrograms(SplittableRandom random, boolean wholeTransactions) {
    this.random = random;
    this.wholeTransactions = wholeTransactions;
    variables = VARIABLES.get(random.nextInt(VARIABLES.size()));
    mayRunAlone = oneIn(3);
    mayHaveLost = !oneIn(4);
  }

  /** Only a program for whole transactions has effects, and only one for the rest has losses. */
  static String next(SplittableRandom random, boolean wholeTransactions) {
    RandomPrograms programs = new RandomPrograms(random, wholeTransactions);
    String program =
        switch (random.nextInt(8)) {
          case 0, 1 -> programs.loose();
          case 2, 3 -> programs.stragglers();
          case 4 -> programs.arbitrary();
          default -> programs.listed();
        };
    return programs.oneIn(4) ? programs.withErrors(program) : program;
  }

  /** Lets the stack or the heap run out in some accesses, and the heap in some commits. */
  private String withErrors(String program) {
    String failing =
        ACCESS
            .matcher(program)
            .replaceAll(access -> access.group() + (oneIn(3) ? "!" + placeOfError() : ""));
    return END_OF_TRANSACTION
        .matcher(failing)
        .replaceAll(end -> !wholeTransactions && oneIn(6) ? " commit!" + placeOfError() + " " : "");
  }

  private int placeOfError() {
    return 1 + random.nextInt(oneIn(2) ? 4 : 16);
  }

  /**
   * One thread writes quickly, while the others have each read something and then stall. They come
   * back with an old view, between writes whose order is fixed by real time.
   */
  private String stragglers() {
    StringJoiner program = new StringJoiner(" | ");
    String order = shuffled("xyz8").substring(0, random.nextInt(3, 5));
    for (int left = 6; left > 0; left--) {
      int first = random.nextInt(4) == 0 ? random.nextInt(order.length() - 1) : 0;
      char later = order.charAt(random.nextInt(first + 1, order.length()));
      String then = oneIn(2) ? "r" + later : "w" + (oneIn(4) ? later : "345".charAt(left % 3));
      program.add(path() + " r" + order.charAt(first) + " " + then);
    }
    StringJoiner writer = new StringJoiner(" ; ");
    // Its first write gives the others time to begin.
    for (char variable : ("9" + order).toCharArray()) {
      writer.add(path() + " w" + variable);
    }
    return program.add(writer.toString()).toString();
  }

  private String shuffled(String letters) {
    StringBuilder unused = new StringBuilder(letters);
    StringBuilder shuffled = new StringBuilder();
    while (!unused.isEmpty()) {
      shuffled.append(takeOne(unused));
    }
    return shuffled.toString();
  }

  /** A program that is known for an anomaly, with other variables and paths. */
  private String listed() {
    List<String> programs = LISTED.get(random.nextInt(LISTED.size()));
    String renamed = shuffled("xyz8");
    StringBuilder program = new StringBuilder(path()).append(' ');
    for (char letter : programs.get(random.nextInt(programs.size())).toCharArray()) {
      program.append(letter >= 'x' && letter <= 'z' ? renamed.charAt(letter - 'x') : letter);
      if (letter == '|' || letter == ';') {
        program.append(' ').append(path());
      }
    }
    return program.toString();
  }

  /**
   * Up to sixteen transactions that touch no variable twice. Few of them abort, so they form the
   * long chains of dependencies in which a cycle can hide.
   */
  private String loose() {
    StringJoiner program = new StringJoiner(" | ");
    for (int thread = 0; thread < 4; thread++) {
      StringJoiner transactions = new StringJoiner(" ; ");
      String shape = SHAPES.get(random.nextInt(SHAPES.size()));
      for (int left = Math.min(4, 6 / shape.length()); left > 0; left--) {
        StringBuilder unused = new StringBuilder("xyz8");
        StringJoiner words = new StringJoiner(" ").add(path());
        for (int i = 0; i < shape.length(); i++) {
          words.add(shape.substring(i, i + 1) + takeOne(unused));
        }
        transactions.add(words.toString());
      }
      program.add(transactions.toString());
    }
    return program.toString();
  }

  /** Up to eight transactions of any operations, which mostly conflict. */
  private String arbitrary() {
    StringJoiner program = new StringJoiner(" | ");
    int threads = random.nextInt(2, 5);
    for (int thread = 0; thread < threads; thread++) {
      StringJoiner transactions = new StringJoiner(" ; ");
      for (int left = random.nextInt(8 / threads); left >= 0; left--) {
        transactions.add(transaction());
      }
      program.add(transactions.toString());
    }
    return program.toString();
  }

  private String transaction() {
    StringJoiner words = new StringJoiner(" ");
    words.add(mayRunAlone && oneIn(4) ? "alone" : path());
    int length = 1 + random.nextInt(oneIn(4) ? 3 * variables.length() : 3);
    int reads = random.nextInt(length + 1);
    boolean mixed = oneIn(3);
    for (int i = 0; i < length; i++) {
      words.add(operation(mixed ? oneIn(2) : i < reads));
    }
    if (oneIn(10)) {
      words.add("throw");
    }
    return words.toString();
  }

  /** Returns a word, or none, that sends a transaction down another path. */
  private String path() {
    if (wholeTransactions) {
      return oneIn(4) ? oneIn(2) ? "logged" : "new" : mayRunAlone && oneIn(8) ? "effect" : "";
    }
    return mayHaveLost && oneIn(2) ? "lost=" + LOSSES[random.nextInt(LOSSES.length)] : "";
  }

  private String operation(boolean reads) {
    char variable = variables.charAt(random.nextInt(variables.length()));
    if (wholeTransactions && mayRunAlone && oneIn(12)) {
      return "effect";
    }
    if (reads) {
      return "r" + variable;
    }
    return oneIn(12) ? "u" + variable : "w" + variable + (oneIn(8) ? "=0" : "");
  }

  private char takeOne(StringBuilder letters) {
    int index = random.nextInt(letters.length());
    char letter = letters.charAt(index);
    letters.deleteCharAt(index);
    return letter;
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }
}
