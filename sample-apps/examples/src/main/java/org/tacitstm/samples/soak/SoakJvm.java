package org.tacitstm.samples.soak;

import static org.tacitstm.samples.support.Findings.number;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Random;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.samples.bank.BankSample;
import org.tacitstm.samples.maze.MazeSample;
import org.tacitstm.samples.philosophers.PhilosophersSample;
import org.tacitstm.samples.queue.QueueSample;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.words.WordsSample;
import picocli.CommandLine;

/** One algorithm's soak: rounds of every sample on new threads, for the seconds given. */
public final class SoakJvm {
  /** Room for the JIT's profiles, which go on filling the metaspace for minutes. */
  private static final long ALLOWANCE = 2 << 20;

  private static final int COLLECTIONS_TO_UNLOAD = 200;

  private SoakJvm() {}

  public static void main(String[] arguments) throws IOException {
    Stm.requireAgent();
    Path text = Files.createTempFile("tacit-soak", ".txt");
    text.toFile().deleteOnExit();
    Findings findings = new Findings();
    try {
      soak(Duration.ofSeconds(Long.parseLong(arguments[0])), text, findings);
    } catch (Exception failure) {
      findings.check(false, "a round failed");
      failure.printStackTrace();
    }
    System.out.println(findings);
    System.exit(findings.allHeld() ? 0 : 1);
  }

  private static void soak(Duration length, Path text, Findings findings) throws Exception {
    Trend heap = new Trend();
    Trend metaspace = new Trend();
    Set<ClassLoader> loaders = Collections.newSetFromMap(new WeakHashMap<>());
    long start = System.nanoTime();
    int rounds = 0;
    while (rounds < Trend.FEWEST_READINGS || System.nanoTime() - start < length.toNanos()) {
      runRound(++rounds, text, loaders);
      System.gc();
      heap.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      metaspace.add(metaspaceUsed());
    }
    Statistics counts = Stm.statistics();
    findings.check(
        counts.aborts() > 0,
        "%d rounds kept their invariants through %s commits and %s aborts"
            .formatted(rounds, number(counts.commits()), number(counts.aborts())));
    checkFlat(findings, "heap", heap);
    checkFlat(findings, "metaspace", metaspace);
    checkUnloaded(findings, loaders);
  }

  private static void runRound(int round, Path text, Set<ClassLoader> loaders) throws Exception {
    writeRandomText(text, new Random(round));
    Sample bank = ThrowawayLoader.newCopyOf(BankSample.class);
    loaders.add(bank.getClass().getClassLoader());
    run(bank, "--transfers=500");
    run(new WordsSample(), text.toString());
    run(new QueueSample(), "--jobs=200", "--capacity=2");
    run(new PhilosophersSample(), "--servings=100");
    run(new MazeSample(), "--width=12", "--height=8", "--wires=8", "--seed=" + round);
  }

  private static void run(Sample sample, String... options) throws InterruptedException {
    Findings findings = new Findings();
    CommandLine.populateCommand(sample, options).run(findings);
    if (!findings.allHeld()) {
      throw new IllegalStateException(findings.toString());
    }
  }

  private static void writeRandomText(Path file, Random random) throws IOException {
    Stream<String> lines =
        Stream.generate(
            () -> random.ints(4, 0, 300).mapToObj(n -> "w" + n).collect(Collectors.joining(" ")));
    Files.write(file, lines.limit(200).toList());
  }

  private static long metaspaceUsed() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getName().equals("Metaspace"))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("This JVM does not report its metaspace"))
        .getUsage()
        .getUsed();
  }

  private static void checkFlat(Findings findings, String name, Trend trend) {
    findings.check(
        trend.growth() <= ALLOWANCE,
        "%s: %s KB in use, %+d KB over the last third (%d allowed)"
            .formatted(name, number(trend.settled() >> 10), trend.growth() >> 10, ALLOWANCE >> 10));
  }

  /** A loader stays alive for as long as one of its methods waits to be compiled. */
  private static void checkUnloaded(Findings findings, Set<ClassLoader> loaders)
      throws InterruptedException {
    for (int i = 0; i < COLLECTIONS_TO_UNLOAD && !loaders.isEmpty(); i++) {
      System.gc();
      Thread.sleep(100);
    }
    findings.check(loaders.isEmpty(), loaders.size() + " discarded class loaders are still alive");
  }
}
