package org.tacitstm.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;

/** Keeps results in a folder as CSV, so that runs can add to one another. */
public record ResultFiles(Path folder) {
  private static final String RESULTS_FILE = "results.csv";
  private static final String RUNS_FILE = "runs.csv";
  private static final List<String> RUN_COLUMNS = List.of("run", "command", "timing", "machine");

  /** A column for each metric follows these. */
  private static final List<String> RESULT_COLUMNS =
      List.of("run", "workload", "contender", "threads", "samples");

  private static final int DIGITS = 4;

  /** Reads what the folder holds, which may be nothing yet. */
  public Results load() throws IOException {
    Results stored = new Results();
    read(RESULTS_FILE, row -> stored.add(parse(row)));
    read(
        RUNS_FILE,
        row ->
            stored.add(
                new Run(
                    row.get("run"), row.get("command"), row.get("timing"), row.get("machine"))));
    return stored;
  }

  public void save(Results results) throws IOException {
    Files.createDirectories(folder);
    write(
        RUNS_FILE,
        RUN_COLUMNS,
        results.runs().stream()
            .map(run -> List.of(run.started(), run.command(), run.timing(), run.machine()))
            .toList());
    List<String> metrics =
        results.all().stream()
            .flatMap(result -> result.metrics().keySet().stream())
            .distinct()
            .sorted()
            .toList();
    write(
        RESULTS_FILE,
        Stream.concat(RESULT_COLUMNS.stream(), metrics.stream()).toList(),
        results.all().stream().map(result -> columns(result, metrics)).toList());
  }

  private static Result parse(CSVRecord row) {
    Cell cell =
        new Cell(row.get("workload"), row.get("contender"), Integer.parseInt(row.get("threads")));
    List<Double> samples =
        Stream.of(row.get("samples").split(" "))
            .filter(word -> !word.isEmpty())
            .map(Double::valueOf)
            .toList();
    Map<String, Double> metrics = new TreeMap<>();
    row.toMap()
        .forEach(
            (name, text) -> {
              if (!RESULT_COLUMNS.contains(name) && !text.isEmpty()) {
                metrics.put(name, Double.valueOf(text));
              }
            });
    return new Result(row.get("run"), cell, samples, metrics);
  }

  private static List<String> columns(Result result, List<String> metrics) {
    Cell cell = result.cell();
    String samples =
        result.samples().stream()
            .map(sample -> Figure.rounded(sample, DIGITS))
            .collect(Collectors.joining(" "));
    return Stream.concat(
            Stream.of(
                result.run(),
                cell.workload(),
                cell.contender(),
                String.valueOf(cell.threads()),
                samples),
            metrics.stream()
                .map(
                    name ->
                        Figure.rounded(result.metrics().getOrDefault(name, Double.NaN), DIGITS)))
        .toList();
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
  private void write(String name, List<String> header, List<List<String>> rows) throws IOException {
    Path draft = folder.resolve(name + ".tmp");
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setHeader(header.toArray(String[]::new))
            .setRecordSeparator('\n')
            .get();
    try (CSVPrinter printer = format.print(draft, UTF_8)) {
      printer.printRecords(rows);
    }
    Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }
}
