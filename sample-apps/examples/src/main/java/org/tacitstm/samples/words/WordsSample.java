package org.tacitstm.samples.words;

import static java.util.stream.Collectors.joining;
import static org.tacitstm.samples.support.Findings.number;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.OwnJar;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.support.Threads;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Several threads build one index, a line in each transaction. */
@Command(name = "words", description = "Indexes the words of text files on several threads.")
public final class WordsSample extends Sample {
  @Parameters(
      paramLabel = "PATH",
      showDefaultValue = Visibility.NEVER,
      description = "Text files or folders. By default, Tacit's own Java sources.")
  List<Path> paths = new ArrayList<>();

  @Option(names = "--threads", converter = Count.class, description = "Indexing threads.")
  int threads = 4;

  @Option(
      names = "--find",
      paramLabel = "WORD",
      showDefaultValue = Visibility.NEVER,
      description = "List the places of a word.")
  List<String> sought = new ArrayList<>();

  @Override
  public void run(Findings findings) throws InterruptedException {
    TextFiles files = paths.isEmpty() ? ownSources() : namedFiles();
    if (files.filesRead == 0) {
      throw new UsageException("there is no text file in " + paths);
    }
    Map<String, List<Line.Place>> index = indexTogether(files.lines);
    WordIndex sequential = new WordIndex();
    files.lines.forEach(sequential::add);

    long words = index.values().stream().mapToLong(List::size).sum();
    findings.say(
        "%d threads indexed %s words, %s of them distinct, in %s files."
            .formatted(threads, number(words), number(index.size()), number(files.filesRead)));
    if (files.filesSkipped > 0) {
      findings.say("Files skipped because they are not text: " + files.filesSkipped);
    }
    findings.say("Most frequent: " + mostFrequent(index));
    for (String word : sought) {
      List<Line.Place> places = index.getOrDefault(Line.canonical(word.strip()), List.of());
      findings.say("Occurrences of " + word + ": " + places.size());
      places.stream().distinct().forEach(place -> findings.say("  " + place));
    }
    findings.check(index.equals(sequential.sorted()), "the index equals that of a sequential run");
  }

  private Map<String, List<Line.Place>> indexTogether(List<Line> lines)
      throws InterruptedException {
    WordIndex index = new WordIndex();
    Threads.run(
        threads,
        thread -> {
          for (int i = thread; i < lines.size(); i += threads) {
            index.addAtomically(lines.get(i));
          }
          return true;
        });
    return index.sorted();
  }

  private static String mostFrequent(Map<String, List<Line.Place>> index) {
    return index.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
        .limit(5)
        .map(entry -> entry.getKey() + " (" + number(entry.getValue().size()) + ")")
        .collect(joining(", "));
  }

  private TextFiles namedFiles() {
    TextFiles files = new TextFiles(entry -> true);
    paths.forEach(files::readNamed);
    return files;
  }

  private static TextFiles ownSources() {
    Path checkout = OwnJar.path();
    while (!Files.isDirectory(checkout.resolve("sample-apps"))) {
      checkout = checkout.getParent();
      if (checkout == null) {
        throw new UsageException("this jar is outside Tacit's sources, so name a file or folder");
      }
    }
    TextFiles files =
        new TextFiles(
            entry ->
                Files.isDirectory(entry)
                    ? !entry.endsWith("target")
                    : entry.toString().endsWith(".java"));
    files.readNamed(checkout);
    return files;
  }
}
