package org.tacitstm.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The part of the report that gives verdicts. */
final class TargetTables {
  private static final String MET = "met";
  private static final String MISSED = "**missed**";

  /** JMH's own few bytes, spread over an iteration's transactions, stay below this. */
  private static final double ROUNDS_TO_NO_BYTES = 0.5;

  private final Targets targets;

  TargetTables(Results results) {
    targets = new Targets(results);
  }

  /** Writes how many cases of each target are met, and then the ones that are not. */
  void summarize(Markdown page) {
    List<List<String>> counts = new ArrayList<>();
    List<List<String>> misses = new ArrayList<>();
    for (Map.Entry<String, List<Comparison>> target : targets.ratios().entrySet()) {
      List<Comparison> cases = target.getValue();
      List<Comparison> missed = cases.stream().filter(each -> !each.isMet()).toList();
      counts.add(count(target.getKey(), cases.size() - missed.size(), cases.size()));
      misses.addAll(rows(missed, MET, MISSED));
    }
    List<Result> allocation = targets.allocationFree();
    long free = allocation.stream().filter(TargetTables::allocatesNothing).count();
    counts.add(count("No allocation", free, allocation.size()));
    page.table(List.of("Target", "Cases met"), counts);
    if (!misses.isEmpty()) {
      page.table(Comparison.HEADINGS, misses);
    }
  }

  void detail(Markdown page) {
    targets
        .ratios()
        .forEach(
            (title, cases) -> {
              page.heading(3, title);
              page.table(Comparison.HEADINGS, rows(cases, MET, MISSED));
            });
    page.heading(3, "No allocation");
    page.table(
        List.of("Case", "Bytes per transaction", "Verdict"),
        targets.allocationFree().stream().map(TargetTables::allocationRow).toList());
    page.heading(2, "The AVSTM paper's claims");
    page.paragraph(
        "The paper has AVSTM up to 40% ahead on sets of 4 keys (a ratio up to 1.4), and 20 to 30%"
            + " behind on sets of 1,024 (0.7 to 0.8). The verdict is on the direction alone.");
    page.table(Comparison.HEADINGS, rows(targets.avstmClaims(), "appears", "does not appear"));
  }

  private static List<String> count(String title, long met, int cases) {
    return List.of(title, cases == 0 ? "not measured" : met + " of " + cases);
  }

  private static List<List<String>> rows(List<Comparison> cases, String met, String missed) {
    return cases.stream().map(each -> each.row(met, missed)).toList();
  }

  private static List<String> allocationRow(Result result) {
    String verdict = allocatesNothing(result) ? MET : MISSED;
    return List.of(result.cell().toString(), FigureTables.bytes(result), verdict);
  }

  private static boolean allocatesNothing(Result result) {
    return result.bytes() < ROUNDS_TO_NO_BYTES;
  }
}
