package org.tacitstm.it.language;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Transactions.assertTransparent;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.DynamicTest;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Transactions.Code;

/** Makes a scenario of a piece of code that must behave in a transaction as it does outside. */
final class Case {
  private Case() {}

  static <S> DynamicTest transparent(String name, Supplier<S> freshState, Code<S> code) {
    return dynamicTest(name, () -> assertTransparent(freshState, code));
  }

  /** For code that works on nothing shared. */
  static DynamicTest harmless(String name, Callable<?> code) {
    return transparent(name, Box::new, box -> List.of(++box.value, code.call()));
  }

  /** Makes a change, then looks: what bypassed the transaction would see the old state. */
  static <S> DynamicTest seesWrites(
      String name, Supplier<S> fresh, Consumer<S> change, Code<S> look) {
    return transparent(
        name,
        fresh,
        state -> {
          change.accept(state);
          return look.apply(state);
        });
  }

  static <S> DynamicTest changes(String name, Supplier<S> freshState, Consumer<S> change) {
    return seesWrites(name, freshState, change, state -> Arrays.deepToString(new Object[] {state}));
  }
}
