package org.tacitstm.benchmarks.hybrid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import org.tacitstm.benchmarks.report.Markdown;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.hybrid.Costs;
import org.tacitstm.internal.algorithm.hybrid.HybridSpeculation;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/**
 * Prints the paper's Figure 2 as counts. It drives the algorithms themselves, interleaving their
 * attempts on one thread, and needs {@code jdk.internal.misc} exported as the agent would.
 */
public final class CostCounts {
  private static final int[] FAST_SIZES = {1, 10, 30};
  private static final int[] SLOW_SIZES = {10, 100, 1000};

  /** A cell that only the unrelated transaction uses. */
  private static final int UNRELATED = 1000;

  /** Gives each cell a cache line and a lock of its own. */
  private static final int SPACING = 16;

  /** Enough lost attempts to begin on the slow path. */
  private static final int SLOW = Integer.MAX_VALUE;

  private final long[] cells = new long[(UNRELATED + 1) * SPACING];
  private final SpeculatingAlgorithm algorithm;

  private CostCounts(Variant variant) {
    Settings settings = Settings.parse(variant.arguments);
    algorithm = (SpeculatingAlgorithm) Catalogue.create(settings);
  }

  public static void main(String[] arguments) {
    List<List<String>> fast = new ArrayList<>();
    List<List<String>> slow = new ArrayList<>();
    for (Variant variant : Variant.values()) {
      if (variant.isHybrid()) {
        CostCounts counts = new CostCounts(variant);
        fast.add(counts.fastRow(variant.label));
        slow.add(counts.slowRow(variant.label));
      }
    }
    Markdown page = new Markdown();
    page.paragraph("# The costs of the hybrid algorithms");
    page.paragraph(
        "Written by `sample-apps/run benchmarks hybrid --counts-only`. A star means `htm.direct`.");
    page.paragraph("Metadata accesses on the fast path:");
    page.table(
        List.of(
            "",
            sizes(FAST_SIZES) + " reads",
            sizes(FAST_SIZES) + " writes",
            "Direct, in 10 reads and 10 writes"),
        fast);
    page.paragraph(
        "Validation steps on the slow path, and an unrelated fast writer's fate beside it:");
    page.table(
        List.of(
            "",
            sizes(SLOW_SIZES) + " reads",
            "With a fast writer after each read",
            "Writer beside a slow reader",
            "Writer beside a slow commit"),
        slow);
    System.out.print(page);
  }

  private List<String> fastRow(String label) {
    return List.of(
        label,
        counts(FAST_SIZES, reads -> fast(reads, 0).metadataAccesses()),
        counts(FAST_SIZES, writes -> fast(0, writes).metadataAccesses()),
        Long.toString(fast(10, 10).directAccesses()));
  }

  private List<String> slowRow(String label) {
    return List.of(
        label,
        counts(SLOW_SIZES, reads -> validationSteps(reads, false)),
        counts(SLOW_SIZES, reads -> validationSteps(reads, true)),
        fateBesideSlow(false),
        fateBesideSlow(true));
  }

  private Costs fast(int reads, int writes) {
    HybridSpeculation attempt = begin(0);
    for (int cell = 0; cell < reads; cell++) {
      attempt.read(cells, offset(cell), Kind.LONG);
    }
    for (int cell = 0; cell < writes; cell++) {
      write(attempt, cell);
    }
    return commit(attempt);
  }

  private long validationSteps(int reads, boolean disturbed) {
    HybridSpeculation reader = begin(SLOW);
    for (int cell = 0; cell < reads; cell++) {
      reader.read(cells, offset(cell), Kind.LONG);
      if (disturbed) {
        unrelatedWriterCommits(() -> {});
      }
    }
    return commit(reader).validationSteps();
  }

  private String fateBesideSlow(boolean slowWrites) {
    HybridSpeculation slow = begin(SLOW);
    slow.read(cells, offset(0), Kind.LONG);
    boolean commits =
        unrelatedWriterCommits(
            () -> {
              if (slowWrites) {
                write(slow, 0);
                commit(slow);
              }
            });
    slow.end(false);
    return commits ? "commits" : "aborts";
  }

  private boolean unrelatedWriterCommits(Runnable meanwhile) {
    HybridSpeculation writer = (HybridSpeculation) algorithm.newSpeculation();
    try {
      writer.begin(algorithm.gate().version(), 0);
      write(writer, UNRELATED);
      meanwhile.run();
      commit(writer);
      return true;
    } catch (Abort aborted) {
      writer.end(false);
      return false;
    }
  }

  private HybridSpeculation begin(int losses) {
    HybridSpeculation attempt = (HybridSpeculation) algorithm.newSpeculation();
    attempt.begin(algorithm.gate().version(), losses);
    return attempt;
  }

  private void write(HybridSpeculation attempt, int cell) {
    attempt.write(cells, offset(cell), Kind.LONG, 1, null);
  }

  private static Costs commit(HybridSpeculation attempt) {
    attempt.commit();
    attempt.end(true);
    return attempt.costs();
  }

  private static long offset(int cell) {
    return Layout.elementOffset(Kind.LONG, cell * SPACING);
  }

  private static String sizes(int[] sizes) {
    return counts(sizes, size -> size);
  }

  private static String counts(int[] sizes, IntToLongFunction count) {
    return Arrays.stream(sizes)
        .mapToLong(count)
        .mapToObj(Long::toString)
        .collect(Collectors.joining(" / "));
  }
}
