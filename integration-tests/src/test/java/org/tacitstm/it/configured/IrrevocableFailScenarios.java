package org.tacitstm.it.configured;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Effect;
import org.tacitstm.it.support.Transactions.Action;

/** Needs {@code irrevocable=fail}. */
class IrrevocableFailScenarios {
  private final Box box = new Box();

  @TestFactory
  Stream<DynamicTest> refusesByNameBeforeTheEffect(@TempDir Path folder) throws IOException {
    return Effect.all(folder).stream().map(e -> dynamicTest(e.name(), () -> assertRefused(e)));
  }

  private void assertRefused(Effect effect) {
    Action action =
        () -> {
          box.value++;
          effect.action().run();
        };
    assertMentions(
        assertThrows(IllegalStateException.class, () -> committed(action)), effect.call());
    assertEquals(0, effect.occurrences().getAsLong());
    assertEquals(0, box.value);
  }

  @Test
  void aHookMayHaveEffects() {
    AtomicInteger effects = new AtomicInteger();
    committed(() -> Stm.afterCommit(effects::incrementAndGet));
    assertEquals(1, effects.get());
  }
}
