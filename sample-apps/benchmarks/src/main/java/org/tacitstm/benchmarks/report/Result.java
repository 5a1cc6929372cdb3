package org.tacitstm.benchmarks.report;

/**
 * What one run measured in one cell.
 *
 * @param run when the run started
 * @param score transactions per microsecond, or milliseconds for start-up; none if the cell failed
 * @param bytes allocated per transaction, or NaN
 * @param reads the long reader's own rate, or none
 * @param writes the rate of the writers beside the long reader, or none
 */
public record Result(
    String run, Cell cell, Figure score, double bytes, Figure reads, Figure writes) {

  public static Result of(String run, Cell cell, Figure score, double bytes) {
    return new Result(run, cell, score, bytes, Figure.NONE, Figure.NONE);
  }

  public static Result failed(String run, Cell cell) {
    return of(run, cell, Figure.NONE, Double.NaN);
  }

  public boolean succeeded() {
    return score.exists();
  }
}
