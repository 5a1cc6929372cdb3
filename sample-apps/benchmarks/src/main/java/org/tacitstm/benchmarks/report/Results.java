package org.tacitstm.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;

/** The newest result of each cell, kept in a folder as CSV so that runs can add to one another. */
public final class Results {
  private static final String RESULTS_FILE = "results.csv";
  private static final String RUNS_FILE = "runs.csv";
  private static final String RESULTS_HEADER =
      "run,workload,contender,threads,score,scoreError,bytes,reads,readsError,writes,writesError";
  private static final String RUNS_HEADER = "run,command,timing,machine";

  private final Path folder;
  private final Map<Cell, Result> results = new LinkedHashMap<>();
  private final List<Run> runs = new ArrayList<>();

  private Results(Path folder) {
    this.folder = folder;
  }

  /** Reads what the folder holds, which may be nothing yet. */
  public static Results in(Path folder) throws IOException {
    Results stored = new Results(folder);
    stored.read(RESULTS_FILE, row -> stored.add(parse(row)));
    stored.read(
        RUNS_FILE,
        row ->
            stored.add(
                new Run(
                    row.get("run"), row.get("command"), row.get("timing"), row.get("machine"))));
    return stored;
  }

  public void add(Result result) {
    results.put(result.cell(), result);
  }

  public void add(Run run) {
    runs.add(run);
  }

  public void save() throws IOException {
    Files.createDirectories(folder);
    write(
        RUNS_FILE,
        RUNS_HEADER,
        runs().stream()
            .map(run -> List.of(run.started(), run.command(), run.timing(), run.machine()))
            .toList());
    write(RESULTS_FILE, RESULTS_HEADER, all().stream().map(Results::columns).toList());
  }

  Path folder() {
    return folder;
  }

  List<Result> all() {
    return List.copyOf(results.values());
  }

  /** The runs that still have a result here. */
  List<Run> runs() {
    return runs.stream()
        .filter(run -> results.values().stream().anyMatch(r -> r.run().equals(run.started())))
        .toList();
  }

  List<Integer> threadCounts() {
    return results.keySet().stream().map(Cell::threads).distinct().sorted().toList();
  }

  /** Finds a cell's result, even if it is a failure. */
  Optional<Result> attempted(String workload, String contender, int threads) {
    return Optional.ofNullable(results.get(new Cell(workload, contender, threads)));
  }

  Optional<Result> measured(String workload, String contender, int threads) {
    return attempted(workload, contender, threads).filter(Result::succeeded);
  }

  private static Result parse(CSVRecord row) {
    Cell cell =
        new Cell(row.get("workload"), row.get("contender"), Integer.parseInt(row.get("threads")));
    return new Result(
        row.get("run"),
        cell,
        figure(row, "score"),
        number(row, "bytes"),
        figure(row, "reads"),
        figure(row, "writes"));
  }

  private static Figure figure(CSVRecord row, String column) {
    return new Figure(number(row, column), number(row, column + "Error"));
  }

  private static double number(CSVRecord row, String column) {
    String text = row.get(column);
    return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
  }

  private static List<String> columns(Result result) {
    Cell cell = result.cell();
    List<String> columns = new ArrayList<>();
    columns.addAll(List.of(result.run(), cell.workload(), cell.contender(), "" + cell.threads()));
    double[] numbers = {
      result.score().value(),
      result.score().error(),
      result.bytes(),
      result.reads().value(),
      result.reads().error(),
      result.writes().value(),
      result.writes().error()
    };
    Arrays.stream(numbers)
        .forEach(number -> columns.add(Double.isFinite(number) ? Figure.rounded(number, 6) : ""));
    return columns;
  }

  private void read(String name, Consumer<CSVRecord> rows) throws IOException {
    Path file = folder.resolve(name);
    if (Files.exists(file)) {
      CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().setSkipHeaderRecord(true).get();
      // Spreadsheets put a byte order mark before the first heading.
      String text = Files.readString(file).replaceFirst("^\uFEFF", "");
      try (CSVParser parser = CSVParser.parse(text, format)) {
        parser.forEach(rows);
      } catch (IllegalArgumentException | UncheckedIOException malformed) {
        throw new IOException(file + " is malformed: " + malformed.getMessage(), malformed);
      }
    }
  }

  /** Replaces the file in one step, so that an interrupted run loses nothing. */
  private void write(String name, String header, List<List<String>> rows) throws IOException {
    Path draft = folder.resolve(name + ".tmp");
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setHeader(header.split(",")).setRecordSeparator('\n').get();
    try (CSVPrinter printer = format.print(draft, UTF_8)) {
      printer.printRecords(rows);
    }
    Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }
}
