package org.tacitstm.verification.explorer;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.history.Event;
import org.tacitstm.verification.driver.FailingInitializer;
import org.tacitstm.verification.driver.PlainCounter;
import org.tacitstm.verification.driver.PlainCounter.Home;
import org.tacitstm.verification.driver.Unsynchronized;
import org.tacitstm.verification.sandbox.Fault;

class ExplorerTest {
  private static final String NOREC_COMMIT = "algorithm.lockbased.norec.NorecSpeculation.commit";

  @ParameterizedTest(name = "store buffers: {0}")
  @ValueSource(booleans = {false, true})
  void theReductionsNeitherLoseNorInventAnOutcome(boolean buffered) {
    List<String> programs = new ArrayList<>(Programs.all(2, 3, 2));
    programs.addAll(Programs.all(3, 2, 2));
    programs.addAll(
        List.of("wx throw ry | wy throw rx", "wx throw ry | wy rx", "wx wy | wy wz | wz wx"));
    // A sample, since the naive side is slow.
    int stride = System.getProperty("explore") == null ? 13 : 1;
    for (int i = programs.size() - 1; i >= 0; i -= i > programs.size() - 4 ? 1 : stride) {
      String program = programs.get(i);
      Explorer explorer = Explorer.driving(Unsynchronized.factory());
      assertEquals(
          NaiveEnumeration.outcomes(program, buffered),
          outcomes(buffered ? explorer.totalStoreOrder() : explorer, program),
          program);
    }
  }

  @Test
  void onlyStoreBuffersLetBothLoadsMissBothStores() {
    List<Long> bothMissed = List.of(11L, 21L, 0L, 0L, 0L, 0L);
    Explorer explorer = Explorer.driving(Unsynchronized.factory());
    assertFalse(outcomes(explorer, "wx ry | wy rx").contains(bothMissed));
    assertTrue(outcomes(explorer.totalStoreOrder(), "wx ry | wy rx").contains(bothMissed));
  }

  @Test
  void preemptionsAreBounded() {
    Explorer explorer = Explorer.driving(Unsynchronized.factory());
    assertEquals(2, outcomes(explorer.preemptions(0), "wx wx | rx rx").size());
    assertEquals(4, outcomes(explorer.preemptions(1), "wx wx | rx rx").size());
    assertEquals(6, outcomes(explorer.preemptions(2), "wx wx | rx rx").size());
  }

  @ParameterizedTest
  @CsvSource({"FIELD, PlainCounter.field", "ARRAY, an array in PlainCounter.update"})
  void refusesARaceThatItCannotSchedule(Home home, String place) {
    String message = Explorer.driving(PlainCounter.factory(home)).catches("wx | wx").getMessage();
    assertTrue(message.startsWith("threads 1 and 2 race on " + place), message);
  }

  @Test
  void switchesThreadsAtAVolatileField() {
    assertEquals(
        Set.of(List.of(1L), List.of(2L), List.of(4L), List.of(5L)),
        outcomes(Explorer.driving(PlainCounter.factory(Home.VOLATILE_FIELD)), "wx | wx"));
  }

  @Test
  void tellsApartStatesThatDifferOnlyInAPlainField() {
    assertEquals(
        Set.of(List.of(4L), List.of(5L)),
        outcomes(Explorer.driving(PlainCounter.factory(Home.LOCKED_FIELD)), "wx | wx"));
  }

  @Test
  void aPlainLoadFindsItsThreadsBufferedStore() {
    Explorer explorer = Explorer.driving(PlainCounter.factory(Home.LOCKED_ELEMENT));
    assertEquals(Set.of(List.of(4L), List.of(5L)), outcomes(explorer.totalStoreOrder(), "wx | wx"));
  }

  @Test
  void findsALockThatIsNeverReleased() {
    Explorer explorer = Explorer.of("norec").planting(Fault.skipCall(NOREC_COMMIT, "release"));
    assertTrue(explorer.catches("wx | rx").getMessage().startsWith("deadlock"));
    assertTrue(explorer.catches("wx").getMessage().contains("waits for ever"));
  }

  @Test
  void findsAValueThatNeverReachesItsField() {
    Violation violation =
        Explorer.of("norec").planting(Fault.skipCall(NOREC_COMMIT, "writeBack")).catches("wx");
    assertTrue(violation.getMessage().contains("98:rx=0"), violation::getMessage);
    assertTrue(violation.getMessage().contains("NorecSpeculation.commit:"), violation::getMessage);
  }

  @Test
  void freezingTellsBlockingFromIndependent() {
    Explorer tl2 = Explorer.of("tl2,locks=4").attempts(3);
    assertTrue(tl2.freezeAtEveryStep("wx | wy").always("1:commit 2:commit"));
    assertThrows(Violation.class, () -> tl2.freezeAtEveryStep("wx | wx"));
  }

  @Test
  void variablesKeepTheirOwnSlotsAfterAClassInitializerHasFailed() {
    Explorer failing = Explorer.driving(FailingInitializer.factory());
    assertThrows(ExceptionInInitializerError.class, () -> failing.explore("wx"));
    assertTrue(Explorer.of("tl2,locks=4").explore("wx | wy").always("1:commit 2:commit"));
  }

  @Test
  void refusesAFaultThatFitsNothing() {
    Explorer explorer = Explorer.of("norec").planting(Fault.skipCall(NOREC_COMMIT, "absent"));
    assertThrows(LinkageError.class, () -> explorer.explore("wx"));
  }

  @Test
  void generatesEachProgramOnceUpToSymmetry() {
    assertEquals(List.of("rx | wx", "rx | wy", "wx | wx", "wx | wy"), Programs.all(2, 1, 2));
  }

  private static Set<List<Long>> outcomes(Explorer explorer, String program) {
    return explorer.explore(program).histories().stream()
        .map(
            history ->
                history.events().stream()
                    .filter(event -> event.type() == Event.Type.WRITE)
                    .map(Event::value)
                    .toList())
        .collect(toSet());
  }
}
