package org.tacitstm.benchmarks.report;

import java.util.List;

/** One result against another, with a goal for their ratio. */
record Comparison(Result subject, Result rival, Goal goal) {
  static final List<String> HEADINGS =
      List.of("Workload", "Threads", "Contender", "Against", "Ratio", "Goal", "Verdict");

  Figure ratio() {
    return subject.score().over(rival.score());
  }

  boolean isMet() {
    return goal.isMetBy().test(ratio());
  }

  List<String> row(String met, String missed) {
    Cell cell = subject.cell();
    String against =
        rival.cell().threads() == cell.threads()
            ? rival.cell().contender()
            : "itself on " + Cell.threadsLabel(rival.cell().threads());
    String verdict =
        (isMet() ? met : missed)
            + (goal.isClose(ratio()) ? ", within error" : "")
            + (subject.run().equals(rival.run()) ? "" : ", across runs");
    return List.of(
        cell.workload(),
        String.valueOf(cell.threads()),
        cell.contender(),
        against,
        ratio().toString(),
        goal.wording(),
        verdict);
  }
}
