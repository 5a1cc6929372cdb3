package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.ICoverageVisitor;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;

/** JaCoCo's agent on either side of Tacit's. */
class JacocoIT {
  static class Covered {
    int count;

    @Atomic
    void change(boolean fail) {
      add();
      if (fail) {
        undone();
        throw new IllegalArgumentException();
      }
    }

    void add() {
      count++;
    }

    void undone() {
      count += 10;
    }

    @Atomic
    void neverCalled() {
      count--;
    }

    public static void main(String[] arguments) {
      Covered covered = new Covered();
      covered.change(false);
      try {
        covered.change(true);
      } catch (IllegalArgumentException expected) {
        System.out.println(covered.count + " " + Stm.statistics().irrevocable());
      }
    }
  }

  @ParameterizedTest(name = "JaCoCo first: {0}")
  @ValueSource(booleans = {true, false})
  void rollbackWorksAndCodeInTransactionsIsCovered(boolean first, @TempDir Path folder)
      throws IOException {
    for (Jdk jdk : Matrix.jdks()) {
      Path data = folder.resolve(jdk.version() + ".exec");
      String jacoco =
          "-javaagent:" + Libraries.copied("org.jacoco.agent-runtime") + "=destfile=" + data;
      Jvm jvm = Jvm.on(jdk).classPath(Libraries.containing(Covered.class));

      Exit exit =
          (first ? jvm.flags(jacoco).agent() : jvm.agent().flags(jacoco)).run(Covered.class);

      assertEquals(List.of("1 0"), exit.assertQuietSuccess().lines());
      Map<String, Double> covered = coveredShares(data);
      assertEquals(
          List.of(1.0, 1.0, 1.0, 0.0),
          Stream.of("change", "add", "undone", "neverCalled").map(covered::get).toList());
    }
  }

  private static Map<String, Double> coveredShares(Path data) throws IOException {
    ExecFileLoader run = new ExecFileLoader();
    run.load(data.toFile());
    Map<String, Double> shares = new HashMap<>();
    ICoverageVisitor collector =
        type ->
            type.getMethods()
                .forEach(
                    method ->
                        shares.put(
                            method.getName(), method.getInstructionCounter().getCoveredRatio()));
    new Analyzer(run.getExecutionDataStore(), collector)
        .analyzeClass(ClassFiles.of(Covered.class), Covered.class.getName());
    return shares;
  }
}
