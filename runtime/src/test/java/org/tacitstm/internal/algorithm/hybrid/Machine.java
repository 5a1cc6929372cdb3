package org.tacitstm.internal.algorithm.hybrid;

import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/** A hybrid algorithm over numbered cells, whose attempts a test interleaves on one thread. */
final class Machine {
  /** Puts cells on different lines in both profiles, and their locks too. */
  private static final int SPACING = 16;

  final SpeculatingAlgorithm algorithm;
  private final long[] cells;

  Machine(String arguments, int cellCount) {
    Settings settings = Settings.parse(arguments);
    algorithm = (SpeculatingAlgorithm) Catalogue.create(settings);
    cells = new long[cellCount * SPACING];
  }

  Attempt fast() {
    return after(0);
  }

  Attempt slow() {
    return after(Integer.MAX_VALUE);
  }

  /** Begins the attempt that follows so many lost ones. */
  Attempt after(int losses) {
    Attempt attempt = new Attempt();
    attempt.speculation.begin(algorithm.gate().version(), losses);
    return attempt;
  }

  long committed(int cell) {
    return cells[cell * SPACING];
  }

  final class Attempt {
    final HybridSpeculation speculation = (HybridSpeculation) algorithm.newSpeculation();

    long read(int cell) {
      return speculation.read(cells, offset(cell), Kind.LONG);
    }

    Attempt readFirst(int count) {
      for (int cell = 0; cell < count; cell++) {
        read(cell);
      }
      return this;
    }

    Attempt write(int cell, long value) {
      speculation.write(cells, offset(cell), Kind.LONG, value, null);
      return this;
    }

    Costs commit() {
      speculation.commit();
      speculation.end(true);
      return speculation.costs();
    }

    private static long offset(int cell) {
      return Layout.elementOffset(Kind.LONG, cell * SPACING);
    }
  }
}
