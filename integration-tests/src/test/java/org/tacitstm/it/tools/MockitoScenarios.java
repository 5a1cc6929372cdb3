package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockConstruction;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mockito.MockedConstruction;
import org.mockito.MockedStatic;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;

/** Mockito's inline mocks, which change the code of a loaded class for all its instances. */
@SuppressWarnings("DirectInvocationOnMock") // What such a call does is the point.
class MockitoScenarios {
  static class Stock {
    int count = 10;

    int take() {
      return --count;
    }

    @Atomic
    int takeAtomically(boolean fail) {
      count--;
      if (fail) {
        throw new Rollback();
      }
      return count;
    }
  }

  /** Used by one scenario alone, so that it has twins before it is mocked. */
  static final class Till {
    int total;

    int add(int amount) {
      total += amount;
      return total;
    }

    @Atomic
    synchronized int addAtomically(int amount) {
      total += amount;
      return total;
    }
  }

  static class Rates {
    static int current() {
      return 1;
    }
  }

  static class Connection {
    String status() {
      return "real";
    }
  }

  @Test
  void aMockAnswersAsStubbedAndRecordsEachCallOnce() {
    Stock stock = mock(Stock.class);
    when(stock.take()).thenReturn(7, 8);

    assertEquals(List.of(7, 8), Stm.atomic(() -> List.of(stock.take(), stock.take())));
    rolledBack(stock::take);

    verify(stock, times(3)).take();
    assertEquals(0, stock.count);
  }

  @Test
  void anAtomicMethodOfAMockIsStubbedToo() {
    Stock stock = mock(Stock.class);
    when(stock.takeAtomically(true)).thenReturn(7);

    assertEquals(7, stock.takeAtomically(true));
    assertEquals(7, Stm.atomic(() -> stock.takeAtomically(true)));
  }

  @Test
  void aRealInstanceOfAMockedClassIsRolledBackAndStaysRevocable() {
    assertEquals(0, mock(Stock.class).take());
    Stock real = new Stock();
    long irrevocable = Stm.statistics().irrevocable();

    rolledBack(real::take);
    assertThrows(Rollback.class, () -> real.takeAtomically(true));
    committed(() -> assertEquals(9, new Stock().take()));

    assertEquals(10, real.count);
    assertEquals(irrevocable, Stm.statistics().irrevocable());
  }

  @Test
  void anAtomicMethodOfAMockedClassIsStillANestedScope() {
    assertEquals(0, mock(Stock.class).take());
    Stock real = new Stock();

    committed(
        () -> {
          real.take();
          try {
            real.takeAtomically(true);
          } catch (Rollback expected) {
            real.takeAtomically(false);
          }
        });

    assertEquals(8, real.count);
  }

  @Test
  void callsThatWereLinkedAndCompiledBeforeTheClassWasMocked() {
    Till real = new Till();
    for (int i = 0; i < 50_000; i++) {
      addBothWays(real);
    }

    Till till = mock(Till.class);
    when(till.add(1)).thenReturn(20);
    when(till.addAtomically(1)).thenReturn(3);

    assertEquals(23, addBothWays(till));
    rolledBack(() -> addBothWays(real));
    assertEquals(100_000, real.total);
  }

  @Atomic
  private static int addBothWays(Till till) {
    return till.add(1) + till.addAtomically(1);
  }

  @Test
  void aStubbedExceptionRollsTheCallerBack() {
    IntSupplier service = mock(IntSupplier.class);
    when(service.getAsInt()).thenThrow(new IllegalArgumentException());
    Box box = new Box();

    assertThrows(
        IllegalArgumentException.class,
        () -> committed(() -> assertEquals(++box.value, service.getAsInt())));

    assertEquals(0, box.value);
  }

  @Test
  void whatASpyOrAnAnswerWritesIsRolledBack() {
    Stock spied = spy(new Stock());
    Box box = new Box();
    IntSupplier service = mock(IntSupplier.class);
    when(service.getAsInt()).thenAnswer(call -> ++box.value);

    rolledBack(() -> assertEquals(9, spied.take()));
    rolledBack(() -> assertEquals(9, spied.takeAtomically(false)));
    assertThrows(Rollback.class, () -> spied.takeAtomically(true));
    rolledBack(() -> assertEquals(1, service.getAsInt()));

    assertEquals(List.of(10, 0), List.of(spied.count, box.value));
    verify(spied).take();
    verify(spied).takeAtomically(false);
    verify(spied).takeAtomically(true);
  }

  @Test
  @SuppressWarnings({"unchecked", "DoNotMock"})
  void aMockOfAJdkClassThatHasTwins() {
    TreeMap<String, String> real = new TreeMap<>();
    assertNull(Stm.atomic(() -> real.get("key")));

    TreeMap<String, String> mocked = mock(TreeMap.class);
    when(mocked.get("key")).thenReturn("stubbed");

    assertEquals("stubbed", Stm.atomic(() -> mocked.get("key")));
    rolledBack(() -> real.put("key", "value"));
    assertEquals(Map.of(), real);
  }

  @Test
  void aStaticMock() {
    Supplier<Integer> rate = Rates::current;
    assertEquals(1, Stm.atomic(rate));
    try (MockedStatic<Rates> rates = mockStatic(Rates.class)) {
      rates.when(Rates::current).thenReturn(5);
      assertEquals(5, Stm.atomic(rate));
    }
    assertEquals(1, Stm.atomic(rate));
  }

  // Mockito then keeps a WeakHashMap for the thread, which makes its later constructions effects.
  @Test
  @Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aMockedConstruction() {
    Supplier<String> status = () -> new Connection().status();
    assertEquals("real", Stm.atomic(status));
    try (MockedConstruction<Connection> connections =
        mockConstruction(
            Connection.class, (made, context) -> when(made.status()).thenReturn("stubbed"))) {
      assertEquals("stubbed", Stm.atomic(status));
      assertEquals(1, connections.constructed().size());
    }
    assertEquals("real", Stm.atomic(status));
  }
}
