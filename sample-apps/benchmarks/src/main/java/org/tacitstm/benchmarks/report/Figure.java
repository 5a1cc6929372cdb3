package org.tacitstm.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.openjdk.jmh.util.ListStatistics;

/** A value, and half the width of its 95% confidence interval, which is NaN if it is unknown. */
record Figure(double value, double error) {
  static Figure single(double value) {
    return new Figure(value, Double.NaN);
  }

  static Figure meanOf(double[] samples) {
    ListStatistics statistics = new ListStatistics(samples);
    return new Figure(statistics.getMean(), statistics.getMeanErrorAt(0.95));
  }

  /** Takes the errors to be independent. */
  static Figure geometricMean(List<Figure> figures) {
    double mean =
        Math.exp(
            figures.stream().mapToDouble(each -> Math.log(each.value)).average().orElseThrow());
    double squares =
        figures.stream().mapToDouble(each -> Math.pow(each.error / each.value, 2)).sum();
    return new Figure(mean, mean * Math.sqrt(squares) / figures.size());
  }

  /** Divides, taking the two errors to be independent. */
  Figure over(Figure divisor) {
    double ratio = value / divisor.value;
    return new Figure(ratio, Math.hypot(error, ratio * divisor.error) / divisor.value);
  }

  @Override
  public String toString() {
    return rounded(value, 3) + (Double.isNaN(error) ? "" : " ± " + rounded(error, 2));
  }

  static String rounded(double number, int digits) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString()
        : "";
  }
}
