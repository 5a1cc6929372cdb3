package org.tacitstm.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Result;

/** Measures the cells of each batch side by side. */
final class BatchRunner {
  private final String run;
  private final CellRunner cells;
  private final boolean verbose;
  private final Map<Cell, Samples> samples = new HashMap<>();

  BatchRunner(String run, CellRunner cells, boolean verbose) {
    this.run = run;
    this.cells = cells;
    this.verbose = verbose;
  }

  /** Returns the results of the batch's cells, over all of their JVMs so far. */
  List<Result> measure(Batch batch) throws IOException, InterruptedException {
    List<Thread> keepers = new ArrayList<>();
    try (Turns turns = new Turns()) {
      for (Cell cell : batch.cells()) {
        Samples ofCell = samplesOf(cell);
        keepers.add(new Thread(() -> runJvm(cell, turns, ofCell), cell.toString()));
      }
      keepers.forEach(Thread::start);
      turns.play(() -> keepers.stream().filter(Thread::isAlive).count());
    }
    for (Thread keeper : keepers) {
      keeper.join();
    }
    return batch.cells().stream().map(cell -> samplesOf(cell).result(run)).toList();
  }

  private Samples samplesOf(Cell cell) {
    return samples.computeIfAbsent(cell, Samples::new);
  }

  private void runJvm(Cell cell, Turns turns, Samples ofCell) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try {
      ofCell.add(cells.measure(cell, turns, new PrintStream(log, true, UTF_8)));
      if (verbose) {
        System.err.print(log.toString(UTF_8));
      }
    } catch (RunnerException | RuntimeException failure) {
      System.err.println(log.toString(UTF_8) + failure.getMessage());
      ofCell.noteFailure();
    }
  }
}
