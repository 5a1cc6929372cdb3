package org.tacitstm.internal.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.memory.Kind;

/** Each log takes a million reads that go round a number of distinct locations. */
class RepeatsTest {
  private static final int READS = 1_000_000;

  @ParameterizedTest
  @ValueSource(ints = {3, Repeats.FEWEST_ENTRIES / 2, 100_000})
  void aLogOfSlotsKeepsEachAndFewRepeats(int distinct) {
    LongLog log = new LongLog();
    for (int read = 0; read < READS; read++) {
      log.include(read % distinct);
    }
    assertTrue(log.size() <= mostEntries(distinct), () -> log.size() + " entries");
    assertEquals(distinct, IntStream.range(0, log.size()).mapToLong(log::get).distinct().count());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, Repeats.FEWEST_ENTRIES / 2, 100_000})
  void aLogOfValuesKeepsEachFirstReadAndFewRepeats(int distinct) {
    Object[] bases = {new Object(), new Object()};
    ValuesRead log = new ValuesRead();
    for (int read = 0; read < READS; read++) {
      int location = read % distinct;
      if (location % 2 == 0) {
        log.add(bases[0], location / 2, Kind.INT, read);
      } else {
        log.addReference(bases[1], location / 2, read);
      }
    }
    LocationLog entries = log.entries();
    assertTrue(entries.size() <= mostEntries(distinct), () -> entries.size() + " entries");
    for (int location = 0; location < distinct; location++) {
      boolean isInt = location % 2 == 0;
      assertSame(bases[location % 2], entries.base(location));
      assertEquals(location / 2, entries.offset(location));
      assertEquals(isInt ? Kind.INT : Kind.REFERENCE, entries.kind(location));
      assertEquals(location, isInt ? entries.bits(location) : (int) entries.reference(location));
    }
  }

  private static int mostEntries(int distinct) {
    return Math.max(Repeats.FEWEST_ENTRIES, 4 * distinct);
  }
}
