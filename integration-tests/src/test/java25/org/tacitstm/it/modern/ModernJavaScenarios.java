package org.tacitstm.it.modern;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.assertRightEvenIfIrrevocable;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.DayOfWeek;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.it.support.Box;

/** The language and library of JDK 25. */
class ModernJavaScenarios {
  private static final ScopedValue<Box> CURRENT = ScopedValue.newInstance();

  sealed interface Expression {}

  record Variable(Box box) implements Expression {}

  record Sum(Expression left, Expression right) implements Expression {}

  enum Constant implements Expression {
    ZERO,
    ONE
  }

  static int bump(Box box) {
    return box.value++;
  }

  static int evaluate(Expression expression) {
    return switch (expression) {
      case null -> -1;
      case Constant.ZERO -> 0;
      case Constant.ONE -> 1;
      case Variable(Box box) when bump(box) > 0 -> box.value;
      case Variable _ -> 100;
      case Sum(var left, var right) -> evaluate(left) + evaluate(right);
    };
  }

  @Test
  void recordPatternsWithGuardsThatWrite() {
    assertTransparent(
        () -> new Variable(new Box()),
        x -> evaluate(new Sum(new Sum(x, Constant.ONE), new Sum(x, null))));
  }

  @Test
  void typeStringAndEnumPatterns() {
    assertTransparent(
        () -> new StringBuilder("a"),
        shared ->
            Stream.of(shared.append('b'), "text", 7, DayOfWeek.MONDAY, DayOfWeek.SUNDAY)
                .map(
                    value ->
                        switch (value) {
                          case CharSequence text when text.length() == 2 -> "short " + text;
                          case DayOfWeek day -> describe(day);
                          default -> "other " + value;
                        })
                .toList());
  }

  private static String describe(DayOfWeek day) {
    return switch (day) {
      case MONDAY -> "first";
      case DayOfWeek later -> later.name();
    };
  }

  @Test
  void anAccessorThatFailsInAPatternIsAMatchException() {
    record Faulty(Box box) {
      @Override
      public Box box() {
        throw new IllegalStateException("value " + ++box.value);
      }
    }
    Box box = new Box();
    Object faulty = new Faulty(box);
    assertThrows(
        MatchException.class,
        () -> committed(() -> box.value = faulty instanceof Faulty(Box inner) ? inner.value : 5));
    assertEquals(0, box.value);
  }

  static class Parent {
    final String seen = toString();
  }

  static class Early extends Parent {
    private final int number;
    private long mutable;

    Early(Box counter, Early older) {
      if (older != null) {
        older.mutable++;
      }
      number = ++counter.value;
      mutable = counter.value++;
      super();
      mutable++;
    }

    @Override
    public String toString() {
      return number + " " + mutable;
    }
  }

  @Test
  void assignmentsBeforeSuper() {
    assertTransparent(
        () -> new Object[] {new Box(), new Early(new Box(), null)},
        state -> {
          Early early = new Early((Box) state[0], (Early) state[1]);
          return early.seen + ", " + early;
        });
  }

  @Test
  void sequencedCollectionsAndGatherers() {
    assertTransparent(
        () -> new LinkedHashMap<>(Map.of(1, 1)),
        map -> {
          map.putFirst(2, 2);
          map.reversed().putFirst(3, 3);
          return map.sequencedKeySet().reversed().stream()
              .gather(Gatherers.windowSliding(2))
              .toList();
        });
  }

  @Test
  void repeatOnASharedBuilder() {
    assertTransparent(
        () -> new StringBuilder("a"), text -> text.repeat("€b", 3).repeat('c', 40).toString());
  }

  @Test
  void aScopedValueBoundOutside() {
    ScopedValue.where(CURRENT, new Box(3))
        .run(() -> assertTransparent(Box::new, box -> box.value += CURRENT.get().value));
  }

  @Test
  void aScopedValueBoundInside() {
    assertRightEvenIfIrrevocable(
        Box::new, box -> ScopedValue.where(CURRENT, box).call(() -> ++CURRENT.get().value));
  }

  @Test
  void aMemorySegmentSeesTheTransactionsWrites() {
    assertRightEvenIfIrrevocable(
        () -> new int[1],
        ints -> ++ints[0] + MemorySegment.ofArray(ints).get(ValueLayout.JAVA_INT, 0));
  }
}
