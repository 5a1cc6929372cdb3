package org.tacitstm.it.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Stack;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Box;

/** Calls, lambdas and the statements that the compiler turns into calls. */
@SuppressWarnings({
  "JdkObsolete",
  "EqualsIncompatibleType",
  "UnnecessaryStringBuilder"
}) // Users write such code.
class CallScenarios {
  interface Greeter {
    default String greet(Box box) {
      return "greeter " + box.value++;
    }
  }

  interface LoudGreeter extends Greeter {
    @Override
    default String greet(Box box) {
      return "loud " + box.value++ + Greeter.super.greet(box);
    }
  }

  abstract static class Grandparent implements Greeter {
    CharSequence name(Box box) {
      return "grandparent " + secret(box);
    }

    private int secret(Box box) {
      return box.value += 10;
    }
  }

  static class Parent extends Grandparent implements LoudGreeter {}

  static class Child extends Parent {
    @Override
    String name(Box box) {
      Function<Box, CharSequence> inherited = super::name;
      return "child " + super.name(box) + inherited.apply(box) + secret(box) + super.greet(box);
    }

    int secret(Box box) {
      return box.value += 100;
    }
  }

  @Test
  void superPrivateDefaultAndBridgeCalls() {
    Grandparent child = new Child();
    assertTransparent(Box::new, box -> child.name(box) + child.greet(box));
  }

  @Test
  void protectedMembersOfAJdkSuperclass() {
    class Trimming extends ArrayList<Integer> {
      private static final long serialVersionUID = 1L;

      int trim() {
        addAll(List.of(1, 2, 3));
        removeRange(0, 2);
        return modCount++ > 0 ? size() : -1;
      }
    }
    assertTransparent(Trimming::new, Trimming::trim);
  }

  @Test
  void aCallSiteWithManyReceivers() {
    assertTransparent(
        () ->
            List.<Collection<Integer>>of(
                new ArrayList<>(),
                new LinkedList<>(),
                new ArrayDeque<>(),
                new HashSet<>(),
                new LinkedHashSet<>(),
                new TreeSet<>(),
                new PriorityQueue<>(),
                new ArrayList<Integer>().subList(0, 0),
                Collections.checkedList(new ArrayList<>(), Integer.class),
                Collections.newSetFromMap(new HashMap<>()),
                Collections.asLifoQueue(new ArrayDeque<>())),
        collections -> {
          for (int i = 0; i < 3; i++) {
            for (Collection<Integer> collection : collections) {
              collection.add(i);
            }
          }
          return collections.toString();
        });
  }

  static final class Counter {
    private long total;

    Counter() {}

    Counter(Counter other) {
      total = ++other.total;
    }

    long add(long amount) {
      return total += amount;
    }

    private Integer next() {
      return (int) ++total;
    }

    static int addAll(Counter counter, int... amounts) {
      return (int) counter.add(IntStream.of(amounts).sum());
    }

    @Override
    public String toString() {
      return "Counter " + total;
    }
  }

  interface Marker {}

  private static List<Function<Counter, Object>> functions(long wide, double precise, String text) {
    BiFunction<Counter, Integer, Object> unboxesAndWidens = Counter::add;
    ToDoubleFunction<Counter> widensItsResult = Counter::next;
    Consumer<Counter> dropsItsResult = Counter::next;
    ObjIntConsumer<Counter> dropsAWideResult = Counter::add;
    BiFunction<Counter, Integer, Integer> varargs = Counter::addAll;
    IntFunction<Counter[]> array = Counter[]::new;
    return List.of(
        counter -> counter.add(wide) + precise + text,
        Counter::next,
        Counter::new,
        Object::toString,
        String::valueOf,
        (Function<Counter, Object> & Serializable & Marker) counter -> counter.add(2),
        counter -> unboxesAndWidens.apply(counter, 3),
        widensItsResult::applyAsDouble,
        counter -> varargs.apply(counter, 4),
        counter -> array.apply(counter.next()).length,
        ((Function<Counter, Integer>) Counter::next).andThen(Integer::toHexString),
        counter -> {
          dropsItsResult.andThen(dropsItsResult).accept(counter);
          dropsAWideResult.accept(counter, 5);
          LongUnaryOperator bound = counter::add;
          return bound.applyAsLong(6);
        });
  }

  @Test
  void lambdasAndMethodReferencesMadeOutside() {
    List<Function<Counter, Object>> functions = functions(1, 0.5, "text");
    assertTransparent(Counter::new, c -> functions.stream().map(f -> f.apply(c)).toList());
  }

  @Test
  void lambdasAndMethodReferencesMadeInside() {
    assertTransparent(
        Counter::new, c -> functions(1, 0.5, "text").stream().map(f -> f.apply(c)).toList());
  }

  @Test
  void aLambdaMadeInsideIsPlainCodeAfterwards() {
    Box box = new Box();
    BooleanSupplier escaped = Stm.atomic(() -> () -> ++box.value > 0 && Stm.inTransaction());
    assertFalse(escaped.getAsBoolean());
    rolledBack(() -> assertTrue(escaped.getAsBoolean()));
    assertEquals(1, box.value);
  }

  @Test
  void aLambdaHasTheMethodsOfObject() {
    Runnable lambda = () -> {};
    assertTransparent(
        Box::new, box -> List.of(lambda.toString(), lambda.hashCode(), lambda.equals(box)));
  }

  @Test
  @SuppressWarnings({"unchecked", "rawtypes"})
  void aMethodReferenceStillChecksItsArgument() {
    Function raw = (Function<String, Object>) String::strip;
    assertThrows(ClassCastException.class, () -> committed(() -> assertNotNull(raw.apply(1))));
  }

  @Test
  void theApiCanBeReachedByMethodReference() {
    Consumer<Runnable> atomic = Stm::atomic;
    Consumer<Runnable> afterCommit = Stm::afterCommit;
    Box box = new Box();
    atomic.accept(() -> atomic.accept(() -> afterCommit.accept(() -> box.value++)));
    rolledBack(() -> atomic.accept(() -> box.value++));
    assertEquals(1, box.value);
  }

  @Test
  void concatenationSeesTheTransactionsWrites() {
    assertTransparent(
        () -> new Object[] {new Box(), new ArrayList<>(), new StringBuilder()},
        state -> {
          ((Box) state[0]).value++;
          StringBuilder text = ((StringBuilder) state[2]).append("\1\2");
          return "\1" + state[0] + 1.5f + state[1] + text + 'c' + null + 2L + "\2" + text.length();
        });
  }

  @Test
  void concatenationCallsAToStringThatWritesOrReturnsNull() {
    class Counting {
      final Box calls;

      Counting(Box calls) {
        this.calls = calls;
      }

      @Override
      @SuppressWarnings("ToStringReturnsNull")
      public String toString() {
        return calls.value++ % 2 == 0 ? "even" : null;
      }
    }
    assertTransparent(Box::new, box -> "" + new Counting(box) + new Counting(box));
  }

  record Order(List<String> items, double price, float weight, char grade, long id, Object note) {
    Order {
      items.add("checked");
    }
  }

  @Test
  void aRecordsGeneratedMethodsSeeTheTransactionsWrites() {
    assertTransparent(
        () -> new Order(new ArrayList<>(), Double.NaN, -0.0f, 'a', 1L << 40, null),
        order -> {
          Order same =
              new Order(
                  new ArrayList<>(List.of("checked", "tea")),
                  Double.NaN,
                  -0.0f,
                  'a',
                  1L << 40,
                  null);
          Order lighter = new Order(order.items(), Double.NaN, 0.0f, 'a', 1L << 40, null);
          order.items().add(1, "tea");
          return List.of(
              order.toString(),
              order.hashCode(),
              order.equals(same),
              order.equals(lighter),
              order.equals(null));
        });
  }

  sealed interface Shape permits Circle, Square {}

  record Circle(Box radius) implements Shape {}

  record Square(int side) implements Shape {}

  enum Colour {
    RED,
    GREEN {
      @Override
      int weight() {
        return 2;
      }
    };

    int weight() {
      return 1;
    }
  }

  @Test
  void switchesSealedTypesAndPatterns() {
    assertTransparent(
        Box::new,
        box -> {
          for (Shape shape : List.of(new Circle(box), new Square(3))) {
            box.value += shape instanceof Circle circle ? ++circle.radius().value : 100;
          }
          for (Colour colour : Colour.values()) {
            box.value +=
                switch (Colour.valueOf(colour.name())) {
                  case RED -> colour.weight();
                  case GREEN -> 10 * colour.weight();
                };
          }
          return switch ("value " + box.value) {
            case "value 123" -> "expected";
            default -> "unexpected";
          };
        });
  }

  record Resource(List<String> log, String name) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      log.add(name);
      throw new IOException(name);
    }
  }

  @Test
  void tryWithResources() {
    assertTransparent(
        ArrayList<String>::new,
        log -> {
          try (Resource first = new Resource(log, "first");
              Resource second = new Resource(log, "second")) {
            throw new IllegalStateException(first.name() + second.name());
          } catch (IllegalStateException | IOException e) {
            return e + Arrays.toString(e.getSuppressed());
          }
        });
  }

  @Test
  void monitorsOnNewObjects() {
    assertTransparent(
        Box::new,
        box -> {
          Object lock = new Object();
          synchronized (lock) {
            box.value++;
          }
          Stack<Integer> stack = new Stack<>();
          stack.push(box.value);
          return new StringBuffer().append(stack.pop()).toString();
        });
  }
}
