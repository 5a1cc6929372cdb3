package org.tacitstm.internal.algorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tests on modes rely on the order of their numbers. */
class ModeTest {
  @Test
  void onlyTheCertainModesMayHaveEffects() {
    assertEquals(List.of(Mode.ALONE, Mode.PRIVILEGED, Mode.LAST_SEATED), modes(Mode::cannotLose));
    assertEquals(List.of(Mode.ALONE, Mode.LAST_SEATED), modes(Mode::isAlone));
  }

  private static List<Integer> modes(IntPredicate test) {
    return IntStream.rangeClosed(Mode.IDLE, Mode.LAST_SEATED).filter(test).boxed().toList();
  }
}
