package org.tacitstm.internal.algorithm.hybrid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.hybrid.Machine.Attempt;
import org.tacitstm.internal.config.BadArgumentException;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;

/** What tells the hybrid algorithms apart: their paths, their costs and what they let overlap. */
class HybridTest {
  @ParameterizedTest
  @CsvSource({
    "hytm, 19, false, true",
    "hytm, 20, false, false",
    "'tle,htm.attempts=0', 0, false, false",
    "'hytm2,htm.attempts=3,htm.threePath=true', 2, true, true",
    "'hytm2,htm.attempts=3,htm.threePath=true', 3, false, true",
    "'hytm2,htm.attempts=3,htm.threePath=true', 6, false, false",
    "'hynorec,htm.attempts=2147483647,htm.threePath=true', 100, true, true",
    "'tle,htm.threePath=true', 20, false, false"
  })
  void lossesChooseThePath(String arguments, int losses, boolean uninstrumented, boolean fast) {
    Machine machine = new Machine(arguments, 1);
    HybridSpeculation speculation = machine.after(losses).speculation;
    assertEquals(uninstrumented, speculation.isUninstrumented());
    assertEquals(fast, speculation.isOnFastPath());
    assertTrue(machine.algorithm.defaultSerialAfter() > losses);
  }

  @ParameterizedTest
  @CsvSource({
    "hytm, 10, 20, 0",
    "'hytm,htm.direct=true', 10, 20, 10",
    "'hytm,htm.threePath=true', 1, 1, 0",
    "hytm2, 1, 21, 0",
    "tle, 1, 1, 0",
    "hynorec, 1, 3, 0",
    "'hynorec,htm.direct=true', 1, 2, 1"
  })
  void fastPathMetadataAccesses(String arguments, int tenReads, int tenWrites, int direct) {
    Machine machine = new Machine(arguments, 10);
    Costs reading = machine.fast().readFirst(10).commit();
    Attempt writer = machine.fast();
    for (int cell = 0; cell < 10; cell++) {
      writer.write(cell, 1);
    }
    Costs writing = writer.commit();
    assertEquals(tenReads, reading.metadataAccesses());
    assertEquals(tenWrites, writing.metadataAccesses());
    assertEquals(direct, reading.directAccesses() + writing.directAccesses());
  }

  @ParameterizedTest
  @CsvSource({"hytm, 4950", "hytm2, 4950", "tle, 0", "hynorec, 0"})
  void validationStepsOfAHundredSlowReads(String arguments, int steps) {
    Attempt reader = new Machine(arguments, 100).slow().readFirst(100);
    assertEquals(steps, reader.readFirst(100).commit().validationSteps());
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm,htm.direct=true", "hytm2", "hynorec"})
  void aSlowReaderSurvivesAFastCommitOfWhatItReadsNext(String arguments) {
    Machine machine = new Machine(arguments, 3);
    Attempt reader = machine.slow().readFirst(2);
    machine.fast().write(2, 7).commit();
    assertEquals(7, reader.read(2));
    assertTrue(reader.commit().validationSteps() > 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm2", "tle", "hynorec"})
  void aSlowCommitAbortsUnrelatedFastTransactions(String arguments) {
    Machine machine = new Machine(arguments, 2);
    Attempt fast = machine.fast().write(0, 1);
    machine.slow().write(1, 1).commit();
    assertAborts(AbortCause.HTM_CONFLICT, fast::commit);
  }

  @Test
  void algorithm1LetsAnUnrelatedFastTransactionOutliveASlowCommit() {
    Machine machine = new Machine("hytm", 2);
    Attempt fast = machine.fast().readFirst(1).write(0, 1);
    machine.slow().write(1, 1).commit();
    fast.commit();
    assertEquals(1, machine.committed(0));
  }

  @Test
  void nothingStartsBesideASlowTleTransaction() {
    Machine machine = new Machine("tle", 1);
    machine.slow();
    assertAborts(AbortCause.HTM_EXPLICIT, machine::fast);
  }

  @Test
  void theUninstrumentedPathGivesWayToASlowReader() {
    Machine machine = new Machine("hytm,htm.threePath=true", 2);
    Attempt early = machine.fast().write(0, 1);
    Attempt reader = machine.slow();
    assertAborts(AbortCause.HTM_CONFLICT, early::commit);
    assertFalse(machine.fast().speculation.isUninstrumented());
    reader.commit();
    assertTrue(machine.fast().speculation.isUninstrumented());
  }

  @Test
  void algorithm1FillsPower8WithItsLocks() {
    assertAborts(
        AbortCause.HTM_CAPACITY, () -> new Machine("hytm,htm=power8", 40).fast().readFirst(40));
    new Machine("hytm,htm.direct=true", 40).fast().readFirst(40).commit();
    new Machine("hytm2,htm=power8", 40).fast().readFirst(40).commit();
  }

  @Test
  void aHugeSlowReadSetRunsAloneUnlessThatIsForbidden() {
    Attempt reader = new Machine("hytm", 2049).slow().readFirst(2048);
    assertAborts(AbortCause.MUST_RUN_ALONE, () -> reader.read(2048));
    Attempt pure = new Machine("hytm,serialAfter=never", 2049).slow().readFirst(2049);
    assertEquals(2049L * 2048 / 2, pure.commit().validationSteps());
  }

  @Test
  void directAccessesAreRefusedOnIntel() {
    String message =
        assertThrows(
                BadArgumentException.class, () -> Settings.parse("hytm,htm=intel,htm.direct=true"))
            .getMessage();
    assertTrue(message.contains("htm.direct needs htm=power8"), message);
  }

  @Test
  void optionsThatAnAlgorithmCannotUseAreReported() {
    assertEquals(
        List.of(Option.LOCKS, Option.HTM_DIRECT),
        Settings.parse("tle,htm=power8,htm.direct=true,locks=4").ignored());
    assertEquals(List.of(Option.HTM_ATTEMPTS), Settings.parse("tl2,htm.attempts=3").ignored());
  }

  private static void assertAborts(AbortCause cause, Runnable step) {
    assertEquals(cause, assertThrows(Abort.class, step::run).reason());
  }
}
