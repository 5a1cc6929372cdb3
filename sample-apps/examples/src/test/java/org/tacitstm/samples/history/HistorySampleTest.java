package org.tacitstm.samples.history;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine;

class HistorySampleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LOST_UPDATE        | false | false | ''
          WRITE_SKEW         | false | false | ''
          DIVISION_BY_ZERO   | false | true  | avstm-ss
          INFINITE_LOOP      | false | true  | avstm-ss
          DIRTY_READ         | false | false | ''
          REAL_TIME          | false | false | ''
          PERMISSIVE         | true  | true  | avstm avstm-ss
          COMMIT_IN_THE_PAST | true  | true  | avstm avstm-ss
          INVISIBLE_READS    | false | false | ''
          LATE_READ          | true  | true  | lp norec dstm dstm-visible avstm avstm-ss hytm hytm2 tle hynorec
          SLOW_READER        | true  | true  | lp norec dstm dstm-visible avstm avstm-ss hytm hytm2 hynorec
          SLOW_VALIDATION    | false | true  | avstm-ss
          """)
  void anExampleShowsWhatItsSourceSays(
      Example example, boolean opaque, boolean serializable, String accepting) {
    Schedule schedule = Notation.parse(example.text);

    assertEquals(opaque, schedule.is(Criterion.OPACITY));
    assertEquals(serializable, schedule.is(Criterion.STRICT_SERIALIZABILITY));
    assertEquals(
        accepting,
        Replay.ALGORITHMS.stream()
            .filter(choice -> new Replay(choice).run(schedule).isAccepted())
            .map(AlgorithmChoice::argumentName)
            .collect(joining(" ")));
  }

  @ParameterizedTest
  @EnumSource(names = {"LP", "TL2", "DSTM", "DSTM_VISIBLE", "AVSTM", "TL2_AVSTM", "HYTM", "HYTM2"})
  void neighboursConflictUnlessMetadataIsPerField(AlgorithmChoice choice) {
    Schedule unrelated = Notation.parse("slow1 slow2 r1(x) r2(y) w1(x) w2(y) c1 c2");

    assertFalse(Replay.ofNeighbours(choice, "block").run(unrelated).isAccepted());
    assertTrue(Replay.ofNeighbours(choice, "field").run(unrelated).isAccepted());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "w1(x) c1 r2(x) a2",
        "W1(x, 1); C1; R2(x)=1; A2",
        "write_1(x,1) · tryC_1 · read_2(x) → 1 · abort_2",
        "w₁(x,1)c₁\nr₂(x,1)a₂ ",
        "((write, x), p_1), (commit, p_1), ((read, x), p_2) (abort, p_2)"
      })
  void thePapersSpellingsMeanTheSame(String text) {
    assertEquals("w1(x,1) c1 r2(x)->1 a2", Notation.parse(text).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                           | 1  | expected a step
          r1(x) x2(y)                  | 7  | expected a step
          r(x)                         | 2  | the transaction's number
          r1 c1                        | 4  | a variable in parentheses
          r1(x c1                      | 6  | expected ')'
          r1(x)->v                     | 8  | a whole number
          w1(x,99999999999999999999)   | 6  | at most 18 digits
          ((read,x),1)                 | 11 | a process
          w1(x) c1 r1(x)               | 10 | T1 has already ended
          r1(x) slow1                  | 7  | T1 has already begun
          c1 c2 c3 c4 c5 c6 c7 c8 c9   | 25 | at most 8 transactions
          """)
  void aMistakeIsPointedAt(String text, int column, String problem) {
    List<String> lines =
        assertThrows(UsageException.class, () -> Notation.parse(text))
            .getMessage()
            .lines()
            .toList();

    assertTrue(lines.get(0).contains(problem), lines::toString);
    assertEquals(List.of("  " + text, " ".repeat(column + 1) + "^"), lines.subList(1, 3));
  }

  @Test
  void theReportNamesTheStepsThatGoOtherwise() {
    String report = print("--algorithms=tl2,NOrec", "invisible-reads");

    assertTrue(report.contains("no; once c0 happens"), report);
    assertTrue(report.contains("tl2, norec"), report);
    assertTrue(report.contains("T0 aborts at c0: another transaction wrote"), report);
    assertTrue(report.contains("r1(x) returns 0, not 1"), report);
  }

  @Test
  void randomChoicesAreCounted() {
    // T3 reads x before T1 and y after T2, so T2 must draw the lower point, as it does half the
    // time.
    String report = print("--algorithms=avstm", "r3(x) w1(x) w2(y) c1 c2 r3(y) c3");

    assertTrue(report.contains("of 1000 runs, accepts the history"), report);
    assertTrue(report.contains("of 1000 runs, does not accept it"), report);
  }

  @Test
  void twoSlowPathsOfTleDoNotHangTheReplay() {
    assertTrue(print("--algorithms=tle", "slow1 slow2 c2 c1").contains("wait for the global lock"));
  }

  private static String print(String... arguments) {
    StringWriter out = new StringWriter();
    assertEquals(
        0, new CommandLine(new HistorySample()).setOut(new PrintWriter(out)).execute(arguments));
    return out.toString();
  }
}
