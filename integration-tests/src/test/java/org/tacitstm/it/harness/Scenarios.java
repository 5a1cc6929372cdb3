package org.tacitstm.it.harness;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.tacitstm.it.harness.Verdict.Status;

/**
 * Runs scenarios, which are ordinary Jupiter or jqwik tests, many to a JVM, and reports each as a
 * test of the calling {@code @TestFactory}. {@code -Dtacit.scenarios=REGEX} chooses among them by
 * {@code Class.method}, and {@code -Dtacit.forks=N} sets how many JVMs run at once.
 *
 * <pre>{@code
 * Scenarios scenarios = new Scenarios();
 * Matrix.cells().forEach(cell -> scenarios.add(cell.jvm(), RetryScenarios.class));
 * return scenarios.tests();
 * }</pre>
 */
public final class Scenarios {
  private static final String FILTER = System.getProperty("tacit.scenarios", "");
  private static final ExecutorService FORKS =
      Executors.newFixedThreadPool(Integer.getInteger("tacit.forks", 2));

  private final List<CompletableFuture<DynamicNode>> runs = new ArrayList<>();

  /** Starts one JVM for these classes, as soon as there is room for it. */
  public Scenarios add(Jvm jvm, Class<?>... classes) {
    return add(jvm, Stream.of(classes).map(Class::getName).toList());
  }

  public Scenarios add(Jvm jvm, List<String> classNames) {
    runs.add(CompletableFuture.supplyAsync(() -> run(jvm, classNames), FORKS));
    return this;
  }

  /** Returns each scenario as a test, and for each JVM one more: that it exits quietly. */
  public Stream<DynamicNode> tests() {
    return runs.stream().map(CompletableFuture::join);
  }

  private static DynamicNode run(Jvm jvm, List<String> classNames) {
    try {
      Path file = Files.createTempFile("tacit", ".verdicts");
      List<String> arguments = new ArrayList<>(List.of(file.toString(), FILTER));
      arguments.addAll(classNames);
      Exit exit = jvm.run(ScenarioMain.class, arguments.toArray(String[]::new));
      List<Verdict> verdicts = Verdict.readAll(file);
      Files.delete(file);
      System.out.print(exit.stdout());

      List<DynamicTest> tests = new ArrayList<>();
      verdicts.forEach(verdict -> tests.add(test(jvm, verdict)));
      tests.add(
          dynamicTest(
              "exits quietly",
              () -> {
                exit.assertQuietSuccess();
                assertFalse(verdicts.isEmpty() && FILTER.isEmpty(), "No scenario ran");
              }));
      return dynamicContainer(jvm.toString(), tests);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static DynamicTest test(Jvm jvm, Verdict verdict) {
    return dynamicTest(
        verdict.scenario() + " (" + verdict.millis() + " ms)",
        () -> {
          assumeFalse(verdict.status() == Status.SKIPPED, verdict.detail());
          if (verdict.status() == Status.FAILED) {
            throw new AssertionError(verdict.scenario() + " on " + jvm + ": " + verdict.detail());
          }
        });
  }
}
