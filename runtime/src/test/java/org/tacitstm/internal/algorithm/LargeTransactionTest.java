package org.tacitstm.internal.algorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.log.ValuesRead;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/** Attempts with more reads than the explorer's programs have, interleaved on one thread. */
class LargeTransactionTest {
  /** Sends a hybrid to its slow path. */
  private static final int LOSSES = 40;

  private static final int LIMIT = ReadLimit.DEFAULT.slots();

  /** Each cell has a slot of its own. */
  private static final int SPACING = 8;

  private final long[] cells = new long[(LIMIT + 1) * SPACING];

  @ParameterizedTest
  @ValueSource(strings = {"lp", "dstm"})
  void quadraticValidationGivesWayToRunningAlone(String name) {
    Speculation reader = readFirst(LIMIT, begin(create(name)));
    readFirst(2, reader);
    Abort abort = assertThrows(Abort.class, () -> read(reader, LIMIT));
    assertEquals(AbortCause.MUST_RUN_ALONE, abort.reason());
    readFirst(LIMIT + 1, begin(create(name + ",serialAfter=never"))).commit();
  }

  /** Enough repeats for {@link ValuesRead} and the log of slots to be compacted several times. */
  @ParameterizedTest
  @ValueSource(strings = {"tl2", "norec", "hynorec", "lp", "dstm", "hytm"})
  void aReadThatManyRepeatsFollowIsStillValidated(String name) {
    SpeculatingAlgorithm algorithm = create(name);
    Speculation reader = readFirst(3, begin(algorithm));
    for (int i = 0; i < 50_000; i++) {
      readFirst(2, reader);
    }
    Speculation writer = begin(algorithm);
    writer.write(cells, offset(2), Kind.LONG, 1, null);
    writer.commit();
    writer.end(true);
    reader.write(cells, offset(3), Kind.LONG, 1, null);
    assertEquals(AbortCause.READ_CONFLICT, assertThrows(Abort.class, reader::commit).reason());
  }

  private static SpeculatingAlgorithm create(String arguments) {
    return (SpeculatingAlgorithm) Catalogue.create(Settings.parse(arguments));
  }

  private static Speculation begin(SpeculatingAlgorithm algorithm) {
    Speculation speculation = algorithm.newSpeculation();
    speculation.begin(algorithm.gate().awaitFree(), LOSSES);
    return speculation;
  }

  private Speculation readFirst(int count, Speculation speculation) {
    for (int cell = 0; cell < count; cell++) {
      read(speculation, cell);
    }
    return speculation;
  }

  private void read(Speculation speculation, int cell) {
    speculation.read(cells, offset(cell), Kind.LONG);
  }

  private static long offset(int cell) {
    return Layout.elementOffset(Kind.LONG, cell * SPACING);
  }
}
