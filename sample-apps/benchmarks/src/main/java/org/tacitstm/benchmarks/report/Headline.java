package org.tacitstm.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;

/** The README's table: {@code auto} against its rivals, with the applications first. */
public record Headline(Results results) {
  private static final List<String> HEADINGS =
      List.of(
          "Workload",
          "`synchronized`, 1 thread",
          "`synchronized`, 2 threads",
          "Lock per shard, 2 threads",
          "Fastest peer STM, 1 thread",
          "Fastest peer STM, 2 threads");

  private record Column(List<String> rivals, int threads) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column(List.of(Contenders.SYNCHRONIZED), 1),
          new Column(List.of(Contenders.SYNCHRONIZED), 2),
          new Column(List.of(Contenders.SHARD_LOCKS), 2),
          new Column(Contenders.PEERS, 1),
          new Column(Contenders.PEERS, 2));

  private static final List<Workload> SHOWN_IN_README =
      List.of(
          Workload.VACATION,
          Workload.BENCH7,
          Workload.LEE,
          Workload.ORDER_BOOKS,
          Workload.BANK,
          Workload.TREE_10,
          Workload.HASHMAP);

  /** The first table under the heading, unless another heading comes first. */
  private static final Pattern TABLE =
      Pattern.compile("(?m)^## Speed\\R(?:(?![|#]).*\\R)*((?:\\|.*\\R)+)");

  public void replaceTableIn(Path readme) throws IOException {
    String text = Files.readString(readme);
    Matcher old = TABLE.matcher(text);
    if (!old.find()) {
      throw new IOException(readme + " has no table under the heading '## Speed'");
    }
    Markdown table = new Markdown();
    write(table, SHOWN_IN_README, figure -> Figure.rounded(figure.value(), 2));
    Files.writeString(readme, text.substring(0, old.start(1)) + table + text.substring(old.end(1)));
  }

  /** Writes a row for every workload, with the errors. */
  void writeInFull(Markdown page) {
    write(
        page,
        Stream.of(Group.APPLICATIONS, Group.STRUCTURES)
            .flatMap(group -> group.workloads().stream())
            .toList(),
        Figure::toString);
  }

  private void write(Markdown page, List<Workload> workloads, Function<Figure, String> format) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Applications, geometric mean", column -> mean(column, format)));
    rows.add(row("Applications, worst case", column -> worst(column, format)));
    for (Workload workload : workloads) {
      rows.add(
          row(
              workload.label() + ": " + workload.description(),
              column -> ratio(workload, column).map(format).orElse("")));
    }
    rows.removeIf(row -> row.stream().skip(1).allMatch(String::isEmpty));
    page.table(HEADINGS, rows);
  }

  private static List<String> row(String title, Function<Column, String> cell) {
    return Stream.concat(Stream.of(title), COLUMNS.stream().map(cell)).toList();
  }

  private String mean(Column column, Function<Figure, String> format) {
    List<Figure> ratios = List.copyOf(applications(column).values());
    return ratios.isEmpty() ? "" : format.apply(Figure.geometricMean(ratios));
  }

  private String worst(Column column, Function<Figure, String> format) {
    return applications(column).entrySet().stream()
        .min(Comparator.comparingDouble(each -> each.getValue().value()))
        .map(each -> format.apply(each.getValue()) + " (" + each.getKey() + ")")
        .orElse("");
  }

  private Map<String, Figure> applications(Column column) {
    Map<String, Figure> ratios = new LinkedHashMap<>();
    for (Workload workload : Group.APPLICATIONS.workloads()) {
      ratio(workload, column).ifPresent(ratio -> ratios.put(workload.label(), ratio));
    }
    return ratios;
  }

  private Optional<Figure> ratio(Workload workload, Column column) {
    return results.ratio(workload, Contenders.AUTO, column.rivals(), column.threads());
  }
}
