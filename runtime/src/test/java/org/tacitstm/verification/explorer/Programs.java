package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Sets of programs to explore, in the notation of {@link Program}. */
public final class Programs {
  /** Write skew, a torn read, a lost update, a torn write, and an undone nested scope. */
  public static final List<String> ANOMALIES =
      List.of(
          "rx wy | ry wx", "rx ry | wx wy", "rx wx | rx wx", "wx wy | wy wx", "ux rx wy | ry wx");

  /** Programs that are too long to enumerate for every algorithm, and so are only sampled. */
  public static final List<String> LONGER =
      List.of(
          "ry wx | wy ; rx",
          "ry wx | wy ; rx rz wz | wz",
          "wx | rx wx ; rx",
          "wx | rx wx | rx rx",
          "wx | wy | rx ry wx wy",
          "wx wz | rx ry | wx wy",
          "rx ry | wz ; wy wx",
          "wx wy | rz ; alone rx ry",
          "rx wy ; wz | wx ; wy | ry rx ry wy",
          "rx r3 r4 r5 r6 r7 r9 r10 r11 ry | wx wy");

  /** Pairs that go beyond two operations each, or use what {@link #all} does not generate. */
  public static final List<String> PAIRS =
      List.of(
          "rx ry rx | wx wy",
          "rx ry rz | wx wy wz",
          "rx ry wx | rx ry wy",
          "rx wx rx | rx wx",
          "wx wx rx | rx rx",
          "rx wx wy | ry wy wx",
          "rx ry wz | rz wx",
          "rx ry throw | wx wy",
          "wx wy throw | rx ry",
          "ux rx wy | ry wx",
          "wx ux ry | wy rx",
          "rx ry wx | wx wy ; wx=0",
          "rx wx ; rx wx | rx wx");

  /** Triples whose anomalies need a third transaction. */
  public static final List<String> TRIPLES =
      List.of(
          "rx ry | ry wx | wy",
          "rx | ry wx | wy",
          "rx wy | ry wz | rz wx",
          "rx wx | rx wx | wx",
          "rx ry | wx wy | wx=0",
          "rx rx | wx | wx");

  /** Programs in which a transaction runs alone, in place. */
  public static final List<String> WITH_ONE_ALONE =
      List.of(
          "rx ry | alone wx wy",
          "rx wx | alone rx wx",
          "rx wy | alone ry wx",
          "wx wy | alone rx ry",
          "wx wy | alone wy wx",
          "rx ry | alone wx wy throw",
          "wx ; rx wx | alone wx ; rx",
          "rx ; rx | alone rx wx",
          "alone rx wx | alone rx wx",
          "rx ry | wx | alone rx wy");

  private Programs() {}

  /**
   * Returns every program of so many threads, each with one transaction of up to so many reads and
   * writes, except those that write nothing or only reorder the threads or rename the variables.
   */
  public static List<String> all(int threads, int operations, int variables) {
    String names = "xyz".substring(0, variables);
    List<String> transactions = new ArrayList<>();
    addTransactions("", operations, names, transactions);
    TreeSet<String> programs = new TreeSet<>();
    addPrograms("", threads, transactions, names, programs);
    return List.copyOf(programs);
  }

  private static void addTransactions(String prefix, int room, String names, List<String> out) {
    for (int i = 0; room > 0 && i < 2 * names.length(); i++) {
      String longer = prefix + "rw".charAt(i % 2) + names.charAt(i / 2);
      out.add(longer);
      addTransactions(longer + " ", room - 1, names, out);
    }
  }

  private static void addPrograms(
      String prefix, int threads, List<String> transactions, String names, Set<String> out) {
    for (int i = 0; i < transactions.size(); i++) {
      String program = prefix + transactions.get(i);
      if (threads > 1) {
        List<String> later = transactions.subList(i, transactions.size());
        addPrograms(program + " | ", threads - 1, later, names, out);
      } else if (program.contains("w")) {
        out.add(canonical(program, names));
      }
    }
  }

  private static String canonical(String program, String names) {
    TreeSet<String> variants = new TreeSet<>();
    for (String renaming : List.of("xyz", "xzy", "yxz", "yzx", "zxy", "zyx")) {
      if (renaming.endsWith("xyz".substring(names.length()))) {
        char[] text = program.toCharArray();
        for (int i = 0; i < text.length; i++) {
          int variable = names.indexOf(text[i]);
          text[i] = variable < 0 ? text[i] : renaming.charAt(variable);
        }
        String[] threads = new String(text).split(" \\| ", -1);
        Arrays.sort(threads);
        variants.add(String.join(" | ", threads));
      }
    }
    return variants.first();
  }
}
