package org.tacitstm.benchmarks.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A goal, and the cases that were measured for it.
 *
 * @param ofMean whether the goal is for the geometric mean, rather than for every case
 * @param expected how many cases a complete run has
 */
record Target(String title, Goal goal, boolean ofMean, Map<String, Figure> cases, int expected) {
  static final List<String> HEADINGS =
      List.of("Target", "Goal", "Geometric mean", "Worst case", "Verdict");

  Target forTheMean() {
    return new Target(title, goal, true, cases, expected);
  }

  List<String> row() {
    if (cases.isEmpty()) {
      return List.of(title, goal.toString(), "", "", "not measured");
    }
    Figure mean = Figure.geometricMean(List.copyOf(cases.values()));
    Map.Entry<String, Figure> worst =
        Collections.min(
            cases.entrySet(), Comparator.comparingDouble(each -> goal.margin(each.getValue())));
    String verdict = verdictOn(ofMean ? List.of(mean) : List.copyOf(cases.values()));
    return List.of(
        title,
        goal.toString(),
        cases.size() > 1 ? mean.toString() : "",
        worst.getValue() + " (" + worst.getKey() + ")",
        cases.size() < expected
            ? "%s; only %d of %d cases measured".formatted(verdict, cases.size(), expected)
            : verdict);
  }

  private String verdictOn(List<Figure> figures) {
    List<Figure> missed = figures.stream().filter(figure -> goal.margin(figure) < 0).toList();
    if (missed.isEmpty()) {
      return figures.stream().anyMatch(goal::isClose) ? "met, within error" : "met";
    }
    return "**missed**"
        + (figures.size() > 1 ? " in " + missed.size() + " of " + figures.size() : "")
        + (missed.stream().allMatch(goal::isClose) ? ", within error" : "");
  }
}
