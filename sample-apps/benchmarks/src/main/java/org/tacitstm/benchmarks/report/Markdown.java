package org.tacitstm.benchmarks.report;

import java.util.Collections;
import java.util.List;

/** A page of headings, paragraphs and tables. */
public final class Markdown {
  private final StringBuilder text = new StringBuilder();

  void heading(int level, String title) {
    paragraph("#".repeat(level) + " " + title);
  }

  public void paragraph(String words) {
    text.append(words).append("\n\n");
  }

  public void table(List<String> headings, List<List<String>> rows) {
    if (rows.isEmpty()) {
      paragraph("Not measured.");
      return;
    }
    row(headings);
    row(Collections.nCopies(headings.size(), "---"));
    rows.forEach(this::row);
    text.append('\n');
  }

  private void row(List<String> cells) {
    cells.forEach(cell -> text.append("| ").append(cell.replace("|", "\\|")).append(' '));
    text.append("|\n");
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing() + "\n";
  }
}
