package org.tacitstm.benchmarks.permissiveness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.samples.history.Schedule;
import org.tacitstm.samples.history.ScheduleBuilder;

class PermissivenessTest {
  @Test
  void avstmAcceptsMoreThanTheOthersAndNothingThatIsNotOpaque() {
    Acceptance point = Acceptance.measure(new RandomHistories(1, 3, 50), 200);

    assertTrue(point.drawn() > point.opaque());
    assertEquals(List.of(), point.unsafe());
    assertTrue(point.percent("avstm") > point.percent("lp"), point::toString);
    assertTrue(point.percent("lp") > point.percent("tl2"), point::toString);
    assertTrue(point.percent("dstm") > point.percent("dstm-visible"), point::toString);
  }

  @Test
  void theShortcutToOpacityAgreesWithTheFullCheck() {
    RandomHistories histories = new RandomHistories(2, 3, 50);
    List<Schedule> opaque =
        Stream.generate(histories::next).limit(300).filter(RandomHistories::isOpaque).toList();

    assertFalse(opaque.isEmpty());
    opaque.forEach(history -> assertTrue(history.is(Criterion.OPACITY), history::toString));
  }

  @Test
  void thePapersOpacityKeepsBlindWritesInTheOrderOfTheirCommits() {
    ScheduleBuilder steps = new ScheduleBuilder();
    steps.read(1, "x", null);
    steps.write(2, "x", null);
    steps.commit(2);
    steps.write(1, "x", null);
    steps.commit(1);

    assertTrue(steps.build().is(Criterion.OPACITY));
    assertFalse(RandomHistories.isOpaque(steps.build()));
  }
}
