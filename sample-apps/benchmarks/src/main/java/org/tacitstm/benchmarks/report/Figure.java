package org.tacitstm.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import org.openjdk.jmh.util.Statistics;

/** A mean, and half the width of its 99.9% confidence interval. */
public record Figure(double value, double error) {
  public static final Figure NONE = new Figure(Double.NaN, Double.NaN);

  public static Figure of(Statistics samples) {
    return new Figure(samples.getMean(), samples.getMeanErrorAt(0.999));
  }

  public boolean exists() {
    return !Double.isNaN(value);
  }

  /** Divides, taking the two errors to be independent. */
  Figure over(Figure divisor) {
    double ratio = value / divisor.value;
    return new Figure(ratio, Math.hypot(error, ratio * divisor.error) / divisor.value);
  }

  @Override
  public String toString() {
    return rounded(value, 3) + " ± " + rounded(error, 2);
  }

  static String rounded(double number, int digits) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).round(new MathContext(digits)).toPlainString()
        : "?";
  }
}
