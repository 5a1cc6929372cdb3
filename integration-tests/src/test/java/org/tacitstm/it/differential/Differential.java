package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.whyIrrevocable;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Transactions.Action;

/**
 * Compares what transactions make of a snippet with what plain code does. The first run is one that
 * is rolled back, so that it meets cold caches, and the plain runs come last.
 */
final class Differential<S> {
  /** A call is warned about once in a JVM, so an earlier snippet may have had the warning. */
  private static final List<String> EARLIER_WARNINGS = new ArrayList<>();

  private final Snippet<S> snippet;

  /** What one use returned, and how the state looked afterwards. */
  private record Use(String result, String view) {}

  /** A rollback, and the use that followed it. */
  private record Aftermath(boolean irrevocable, String view, Use next) {}

  private interface Runner {
    void run(Action action) throws Throwable;
  }

  private Differential(Snippet<S> snippet) {
    this.snippet = snippet;
  }

  static Stream<DynamicTest> tests(Snippet<?>... snippets) {
    return Stream.of(snippets)
        .map(snippet -> dynamicTest(snippet.name(), () -> new Differential<>(snippet).check()));
  }

  static List<String> warningsOf(Action action) throws Throwable {
    PrintStream standardError = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    List<String> warnings;
    System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(standardError);
      warnings = printed.toString(StandardCharsets.UTF_8).lines().toList();
      EARLIER_WARNINGS.addAll(warnings);
    }
    return warnings;
  }

  private void check() throws Throwable {
    List<String> warnings = warningsOf(this::compareRuns);
    if (snippet.warning().isEmpty()) {
      assertEquals(List.of(), warnings, "warnings");
    } else {
      assertTrue(
          EARLIER_WARNINGS.stream().anyMatch(line -> line.contains(snippet.warning())),
          "No warning names " + snippet.warning() + "; this snippet gave " + warnings);
    }
  }

  private void compareRuns() throws Throwable {
    Aftermath cold = rollBackThen(Action::run);
    Use committed = use(snippet.state().call(), action -> committed(action));
    Use restarted = use(snippet.state().call(), Differential::committedAfterARestart);
    Aftermath warm = rollBackThen(action -> committed(action));

    String untouched = view(snippet.state().call());
    S plain = snippet.state().call();
    Use first = use(plain, Action::run);
    Use second = use(plain, Action::run);

    assertEquals(first, committed, "committed");
    assertEquals(first, restarted, "committed after a restart");
    Aftermath expected =
        snippet.undone()
            ? new Aftermath(!snippet.revocable(), untouched, first)
            : new Aftermath(!snippet.revocable(), first.view(), second);
    assertEquals(expected, warm, () -> "rolled back with warm caches" + blame());
    assertEquals(expected, cold, "rolled back with cold caches");
  }

  private Aftermath rollBackThen(Runner next) throws Throwable {
    S state = snippet.state().call();
    long irrevocable = Stm.statistics().irrevocable();
    rolledBack(() -> snippet.code().apply(state));
    return new Aftermath(
        Stm.statistics().irrevocable() > irrevocable, view(state), use(state, next));
  }

  /** Algorithms that buffer writes run the code again, which shows what escaped their tracking. */
  private static void committedAfterARestart(Action action) {
    committed(
        () -> {
          action.run();
          Stm.becomeIrrevocable();
        });
  }

  private Use use(S state, Runner runner) throws Throwable {
    Object[] result = new Object[1];
    runner.run(() -> result[0] = snippet.code().apply(state));
    return new Use(text(result[0]), view(state));
  }

  private String view(S state) throws Throwable {
    return text(snippet.view().apply(state));
  }

  private String blame() {
    String[] reason = new String[1];
    try {
      S state = snippet.state().call();
      committed(
          () -> {
            snippet.code().apply(state);
            reason[0] = whyIrrevocable().orElse("it stays revocable");
          });
    } catch (Exception failure) {
      reason[0] = failure.toString();
    }
    return " (" + reason[0] + ")";
  }

  private static String text(Object value) {
    return Arrays.deepToString(new Object[] {value});
  }
}
