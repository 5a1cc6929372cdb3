package org.tacitstm.it.samples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.samples.Packaged.assertPrints;
import static org.tacitstm.it.samples.Packaged.assertRefused;
import static org.tacitstm.it.samples.Packaged.example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;

class ExamplesIT {
  private static final Jvm NO_AGENT = Jvm.on(Jdk.current());

  static List<Matrix.Cell> generalPurposeCells() {
    return Matrix.cells().stream()
        .filter(cell -> List.of("auto", "tl2", "norec").contains(cell.algorithm()))
        .toList();
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("generalPurposeCells")
  void theBankKeepsItsMoney(Matrix.Cell cell) {
    Exit exit = example(cell.jvm(), "bank", "--transfers=3000").assertQuietSuccess();

    assertPrints(exit, "holds 64,000", "Algorithm " + cell.algorithm(), " 0 irrevocable");
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("generalPurposeCells")
  void theIndexEqualsASequentialOne(Matrix.Cell cell) {
    Exit exit = example(cell.jvm(), "words", "../sample-apps/examples/src").assertQuietSuccess();

    assertPrints(exit, "ok     the index equals", " 0 irrevocable");
  }

  @Test
  void withoutTheAgentTheBankGoesWrong() {
    Exit exit = example(NO_AGENT, "bank");

    assertEquals(1, exit.status(), exit::toString);
    assertPrints(exit, "WRONG  the bank opened with 64,000", "There is no agent");
  }

  @Test
  void everyJobPassesThroughTheQueues() {
    Exit exit = example(NO_AGENT.agent(), "queue", "--jobs=1000", "--capacity=1");

    assertPrints(exit.assertQuietSuccess(), "2,000 jobs", "ok     every job arrived");
  }

  @Test
  void thePhilosophersEmptyTheBowl() {
    Exit exit = example(NO_AGENT.agent(), "philosophers", "--servings=500");

    assertPrints(exit.assertQuietSuccess(), "ate 500 of 500", "ok     no fork");
  }

  @Test
  void theMazeIsRoutedAndDrawn(@TempDir Path folder) throws IOException {
    Path png = folder.resolve("the board.png");
    Exit exit = example(NO_AGENT.agent(), "maze", "--png", png.toString()).assertQuietSuccess();

    assertPrints(exit, "ok     each wire joins", "lays the same board");
    List<String> board = exit.lines().stream().filter(line -> line.contains(" | ")).toList();
    assertEquals(20, board.size());
    assertEquals(40, String.join("", board).chars().filter(Character::isUpperCase).count());
    assertTrue(ImageIO.read(png.toFile()).getWidth() > 600);
  }

  @Test
  void aHistoryNeedsNoAgentAndNoFlag() {
    Exit exit =
        example(NO_AGENT, "history", "--algorithms=tl2", "--runs=1", "r1(x) w2(x) c2 r1(x)");

    assertPrints(exit.assertQuietSuccess(), "T1 aborts at r1(x)");
  }

  @Test
  void aShortSoakHolds() {
    String agent = "--agent-jar=" + Jvm.agentJar();
    Exit exit = example(NO_AGENT, "soak", "--seconds=1", "--algorithms=auto", agent);

    assertPrints(
        exit.assertQuietSuccess(), "ok     heap", "ok     metaspace", "ok     0 discarded");
  }

  @ParameterizedTest
  @CsvSource({
    "bank --threads=0, '''0'' is not a whole number'",
    "bank --transfers=many, '''many'' is not a whole number'",
    "bank --threads=5000, the limit is 1000",
    "queue, -javaagent:",
    "history r1(x, expected ')'",
    "soak --algorithms=tl3, no algorithm is named 'tl3'",
    "soak --agent-jar=absent.jar, absent.jar is missing"
  })
  void badInputIsNamed(String command, String reason) {
    assertRefused(example(NO_AGENT, command.split(" ")), reason);
  }

  @ParameterizedTest
  @CsvSource({
    "philosophers --seats=1, only one fork",
    "maze --width=3 --height=3, at most 4 wires",
    "maze --png=absent/board.png, no such file or folder"
  })
  void whatCannotBeDoneIsExplained(String command, String reason) {
    assertRefused(example(NO_AGENT.agent(), command.split(" ")), reason);
  }
}
