package org.tacitstm.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Result;

/** Measures the cells of a batch side by side. */
record BatchRunner(String run, CellRunner cells, boolean verbose) {
  List<Result> measure(Batch batch) throws IOException, InterruptedException {
    List<Samples> samples = batch.cells().stream().map(Samples::new).toList();
    for (int fork = 0; fork < batch.forks(); fork++) {
      List<Thread> keepers = new ArrayList<>();
      try (Turns turns = new Turns()) {
        for (int i = 0; i < samples.size(); i++) {
          Cell cell = batch.cells().get(i);
          Samples ofCell = samples.get(i);
          keepers.add(new Thread(() -> runJvm(cell, turns, ofCell), cell.toString()));
        }
        keepers.forEach(Thread::start);
        turns.play(() -> keepers.stream().filter(Thread::isAlive).count());
      }
      for (Thread keeper : keepers) {
        keeper.join();
      }
    }
    return samples.stream().map(each -> each.result(run)).toList();
  }

  private void runJvm(Cell cell, Turns turns, Samples samples) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try {
      samples.add(cells.measure(cell, turns, new PrintStream(log, true, UTF_8)));
      if (verbose) {
        System.err.print(log.toString(UTF_8));
      }
    } catch (RunnerException | RuntimeException failure) {
      System.err.println(log.toString(UTF_8) + failure.getMessage());
      samples.noteFailure();
    }
  }
}
