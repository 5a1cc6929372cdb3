package org.tacitstm.agent.internal.diagnostics.report;

import java.util.Locale;

/** The page's numbers, names and bars, the same in every locale. */
final class Figures {
  private static final String[] TIME_UNITS = {"ns", "µs", "ms", "s"};

  private Figures() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String decimal(double value) {
    return String.format(
        Locale.ROOT, value < 100 && value != Math.rint(value) ? "%.1f" : "%,.0f", value);
  }

  static String time(long nanos) {
    double amount = (double) nanos;
    int unit = 0;
    for (; amount >= 1000 && unit < TIME_UNITS.length - 1; unit++) {
      amount /= 1000;
    }
    return decimal(amount) + " " + TIME_UNITS[unit];
  }

  static String percent(long part, long whole) {
    double percent = percentOf(part, whole);
    return percent > 0 && percent < 0.1 ? "<0.1%" : decimal(percent) + "%";
  }

  /** Returns one part of a bar, whose full width stands for {@code scale}. */
  static Html segment(String style, long amount, long scale, String title) {
    String width = String.format(Locale.ROOT, "%.2f", percentOf(amount, scale));
    return amount == 0
        ? Html.EMPTY
        : Html.of("<i class=\"{}\" style=\"width:{}%\" title=\"{}\"></i>", style, width, title);
  }

  /** Returns a qualified name or a frame, with its package toned down. */
  static Html name(String qualified) {
    int arguments = qualified.indexOf('(');
    int memberDot = qualified.lastIndexOf('.', arguments < 0 ? qualified.length() : arguments);
    int start = qualified.lastIndexOf('.', memberDot - 1) + 1;
    return Html.of(
        "<code><span class=\"package\">{}</span><wbr>{}</code>",
        qualified.substring(0, start),
        qualified.substring(start));
  }

  private static double percentOf(long part, long whole) {
    return whole == 0 ? 0 : 100.0 * (double) part / (double) whole;
  }
}
