package org.tacitstm.benchmarks.hybrid;

import static org.tacitstm.benchmarks.hybrid.Variant.HYNOREC;
import static org.tacitstm.benchmarks.hybrid.Variant.HYNOREC_DIRECT;
import static org.tacitstm.benchmarks.hybrid.Variant.HYTM;
import static org.tacitstm.benchmarks.hybrid.Variant.HYTM2;
import static org.tacitstm.benchmarks.hybrid.Variant.HYTM_DIRECT;
import static org.tacitstm.benchmarks.hybrid.Variant.HYTM_THREE_PATH;
import static org.tacitstm.benchmarks.hybrid.Variant.TLE;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The figures by which to judge the paper's findings, from one processor's trials. */
final class Findings {
  private static final Predicate<Trial> W1 = trial -> trial.workload().equals("W1");
  private static final Predicate<Trial> W2 = W1.negate();

  private final Map<Variant, List<Trial>> trials = new EnumMap<>(Variant.class);

  void add(Variant variant, Trial trial) {
    trials.computeIfAbsent(variant, unused -> new ArrayList<>()).add(trial);
  }

  /** Returns each figure under its description. One that was not measured is a dash. */
  Map<String, String> figures() {
    int most =
        trials.values().stream().flatMap(List::stream).mapToInt(Trial::threads).max().orElse(0);
    Predicate<Trial> busiest = trial -> trial.threads() == most;
    Predicate<Trial> readOnly = W1.and(trial -> trial.updates() == 0);
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put(
        "W1 without updates: the throughput of `hytm` over that of `hytm2`",
        format("%.2f", speed(HYTM, readOnly) / speed(HYTM2, readOnly)));
    for (Variant variant : List.of(TLE, HYNOREC)) {
      figures.put(
          "W1: the throughput of `%s` over that of `hytm2`".formatted(variant.label),
          format("%.2f", speed(variant, W1) / speed(HYTM2, W1)));
    }
    figures.put(
        "W1: the throughput of `hytm*` over that of `hytm`",
        format("%.2f", speed(HYTM_DIRECT, W1) / speed(HYTM, W1)));
    figures.put(
        "W1: the throughput of `hytm2` on the most threads over that on one",
        format(
            "%.2f",
            speed(HYTM2, W1.and(busiest)) / speed(HYTM2, W1.and(trial -> trial.threads() == 1))));
    for (Variant variant : List.of(TLE, HYTM, HYTM2, HYNOREC)) {
      figures.put(
          "On the most threads: the throughput of `%s` in W2 over that in W1"
              .formatted(variant.label),
          format("%.2f", speed(variant, W2.and(busiest)) / speed(variant, W1.and(busiest))));
    }
    addCounts(figures);
    return figures;
  }

  private void addCounts(Map<String, String> figures) {
    for (Variant variant : List.of(HYTM, HYTM_DIRECT, HYTM2, TLE, HYNOREC)) {
      figures.put(
          "W1: the commits of `%s` on the slow path".formatted(variant.label),
          share(variant, W1, "SOFTWARE"));
    }
    for (Variant variant : List.of(HYNOREC, HYNOREC_DIRECT)) {
      figures.put(
          "W2: the commits of `%s` on the slow path".formatted(variant.label),
          share(variant, W2, "SOFTWARE"));
    }
    for (Variant variant : List.of(HYNOREC, HYTM2)) {
      figures.put(
          "W1 with updates: the hardware conflicts of `%s`, as a share of its commits"
              .formatted(variant.label),
          share(variant, W1.and(trial -> trial.updates() > 0), "HTM_CONFLICT"));
    }
    figures.put(
        "W1: the commits on the first of three paths",
        share(HYTM_THREE_PATH, W1, "UNINSTRUMENTED"));
    figures.put(
        "W2: the commits on the first of three paths",
        share(HYTM_THREE_PATH, W2, "UNINSTRUMENTED"));
  }

  private double speed(Variant variant, Predicate<Trial> chosen) {
    return mean(variant, chosen, Trial::operationsPerMicrosecond);
  }

  private String share(Variant variant, Predicate<Trial> chosen, String count) {
    return format("%.3f%%", mean(variant, chosen, trial -> trial.percentOfCommits(count)));
  }

  private double mean(Variant variant, Predicate<Trial> chosen, ToDoubleFunction<Trial> figure) {
    Stream<Trial> all = trials.getOrDefault(variant, List.of()).stream();
    return all.filter(chosen).mapToDouble(figure).average().orElse(Double.NaN);
  }

  private static String format(String pattern, double figure) {
    return Double.isFinite(figure) ? String.format(Locale.ROOT, pattern, figure) : "-";
  }
}
