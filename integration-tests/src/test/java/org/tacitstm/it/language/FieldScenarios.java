package org.tacitstm.it.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;

/** Fields, arrays and constructors. */
@SuppressWarnings({
  "NarrowingCompoundAssignment",
  "NonAtomicVolatileUpdate",
  "UnnecessaryStringBuilder"
}) // Users write such code.
class FieldScenarios {
  static class Fields implements Cloneable {
    boolean flag;
    byte tiny = 1;
    byte neighbour = 2;
    char letter = 'a';
    short small = 3;
    int whole = 4;
    long wide = 5;
    float single = 6;
    double precise = 7;
    Object reference = "text";
    volatile long published;
    transient int dollar$delegate;

    String change() {
      flag = !flag;
      tiny -= 100;
      letter = Character.MAX_VALUE;
      small = Short.MIN_VALUE;
      whole = -whole;
      wide = Long.MIN_VALUE + wide;
      single = -0.0f;
      precise = Double.NaN;
      reference = null;
      dollar$delegate++;
      return toString();
    }

    Fields copy() throws CloneNotSupportedException {
      return (Fields) clone();
    }

    @Override
    public String toString() {
      return Arrays.asList(flag, tiny, neighbour, (int) letter, small, whole, wide, single)
          + " "
          + precise
          + " "
          + reference
          + " "
          + published
          + " "
          + dollar$delegate;
    }
  }

  @Test
  void fieldsOfEveryType() {
    assertTransparent(Fields::new, Fields::change);
  }

  @Test
  void aVolatileField() {
    assertTransparent(Fields::new, fields -> fields.change() + ++fields.published + fields);
  }

  @Test
  void aCloneCopiesTheTransactionsViewAndIsIndependent() {
    assertTransparent(
        Fields::new,
        fields -> {
          fields.change();
          Fields copy = fields.copy();
          copy.whole++;
          return copy;
        });
  }

  static class Statics {
    static boolean flag;
    static byte tiny;
    static char letter;
    static short small;
    static int whole;
    static long wide;
    static float single;
    static double precise;
    static String text;

    static String set(int value) {
      flag = value != 0;
      tiny = (byte) value;
      letter = (char) value;
      small = (short) value;
      whole = value;
      wide = value;
      single = (float) value;
      precise = value;
      text = "text " + value;
      return show();
    }

    static String show() {
      return List.of(flag, tiny, (int) letter, small, whole, wide, single, precise, text)
          .toString();
    }
  }

  static class InheritsStatics extends Statics {}

  @Test
  void staticFieldsOfEveryType() {
    String changed = Statics.set(-3);
    String initial = Statics.set(0);
    rolledBack(() -> assertEquals(changed, Statics.set(-3)));
    assertEquals(initial, Statics.show());
    committed(() -> Statics.set(-3));
    assertEquals(changed, Statics.show());
  }

  @Test
  void anInheritedStaticFieldIsOneLocationUnderBothNames() {
    rolledBack(
        () -> {
          InheritsStatics.whole = 77;
          assertEquals(77, Statics.whole);
        });
  }

  static class Hiding extends Fields {
    @SuppressWarnings("HidingField")
    int whole;

    @Override
    public String toString() {
      return whole + " " + super.whole;
    }
  }

  @Test
  void aHiddenFieldIsADifferentLocation() {
    assertTransparent(Hiding::new, hiding -> ++hiding.whole + " " + ++((Fields) hiding).whole);
  }

  @Test
  void arraysOfEveryTypeKeepTheirNeighbours() {
    assertTransparent(
        () ->
            new Object[] {
              new boolean[3], new byte[3], new char[] {'a', 'b', 'c'}, new short[3], new int[3],
              new long[3], new float[3], new double[3], new String[3], new int[2][2][2]
            },
        arrays -> {
          ((boolean[]) arrays[0])[1] ^= true;
          ((byte[]) arrays[1])[1]--;
          ((char[]) arrays[2])[1] = 0xFFFE;
          ((short[]) arrays[3])[1]--;
          ((int[]) arrays[4])[1]--;
          ((long[]) arrays[5])[1]--;
          ((float[]) arrays[6])[1] = -0.0f;
          ((double[]) arrays[7])[1] = -0.0;
          ((String[]) arrays[8])[1] += "x";
          ((int[][][]) arrays[9])[1][0][1]++;
          return Arrays.deepToString(arrays);
        });
  }

  @Test
  void aNaNKeepsItsBits() {
    long bits = 0x7FF8_0000_0000_0123L;
    double[] doubles = {Double.longBitsToDouble(bits), Double.NaN};
    committed(() -> doubles[1] = doubles[0]);
    assertEquals(bits, Double.doubleToRawLongBits(doubles[1]));
  }

  @Test
  void theRowsOfANewMatrixAreNewObjectsToo() {
    assertTransparent(
        Box::new,
        box -> {
          char[][] rows = new char[2][2];
          rows[1][0] = 'a';
          rows[1][1] = 'b';
          return new String(rows[1]);
        });
  }

  static class Parent {
    final Object argument;
    final String seen;

    Parent(Object argument) {
      this.argument = argument;
      seen = describe();
    }

    String describe() {
      return "parent";
    }
  }

  static class Child extends Parent {
    final int number;

    Child(Box counter) {
      this(counter, counter.value++ > 0 ? new Box(counter.value++) : new StringBuilder("none"));
    }

    private Child(Box counter, Object argument) {
      super(new ArrayList<>(List.of(argument, new Box(counter.value++))));
      number = counter.value++;
    }

    @Override
    String describe() {
      return "child " + number;
    }
  }

  @Test
  void constructorsWriteToOlderObjectsEvenInTheArgumentsOfSuper() {
    assertTransparent(
        () -> new Box(1),
        counter -> {
          Child child = new Child(counter);
          return List.of(child.argument, child.seen, child.number);
        });
  }

  static class Outer {
    private int count;

    class Inner {
      private int own = ++count;

      class Innermost extends Inner {
        int sum() {
          return ++count + ++Inner.this.own + super.own;
        }
      }
    }

    @Override
    public String toString() {
      return "Outer " + count;
    }
  }

  @Test
  void innerLocalAndAnonymousClasses() {
    assertTransparent(
        Outer::new,
        outer -> {
          int captured = outer.new Inner().new Innermost().sum();
          Parent anonymous =
              new Parent(captured) {
                @Override
                String describe() {
                  return captured + " " + outer.count++;
                }
              };
          return anonymous.seen;
        });
  }

  static class Registering {
    Registering(List<Object> registry) {
      registry.add(this);
      throw new Rollback();
    }
  }

  static final class Link {
    int value;
    Link next;

    Link(Link previous, int value, boolean ownValue) {
      this.next = previous;
      if (previous != null) {
        previous.next = this;
        (ownValue ? this : previous).value = value;
        (ownValue ? previous : this).value = value;
      }
    }
  }

  @Test
  void aConstructorsStoresToAnOlderObjectOfItsOwnClassAreUndone() {
    Link first = new Link(null, 0, true);
    rolledBack(() -> new Link(first, 1, true));
    rolledBack(() -> new Link(first, 2, false));
    assertEquals(0, first.value);
    assertNull(first.next);
  }

  @Test
  void aConstructorThatPublishesItselfAndThrowsIsUndone() {
    List<Object> registry = new ArrayList<>();
    rolledBack(() -> registry.add(new Registering(registry)));
    assertEquals(List.of(), registry);
  }

  @Test
  void anObjectFromAnEarlierTransactionIsNoLongerNew() {
    Box box = Stm.atomic(() -> new Box(1));
    int[] array = Stm.atomic(() -> new int[1]);
    rolledBack(() -> array[0] = ++box.value);
    assertEquals(1, box.value);
    assertEquals(0, array[0]);
  }

  @Test
  void writesSurviveACollectionThatMovesTheirObjects() {
    assertTransparent(
        () -> new Object[] {new Box()},
        holder -> {
          ((Box) holder[0]).value++;
          holder[0] = List.of(holder[0], new Box(2));
          collectGarbage();
          return holder[0].toString();
        });
  }

  @Untracked
  private static void collectGarbage() {
    System.gc();
  }

  @Test
  void aThreadLocalIsUndone() {
    ThreadLocal<String> local = ThreadLocal.withInitial(() -> "initial");
    rolledBack(() -> local.set(local.get() + " changed"));
    assertEquals("initial", local.get());
    committed(
        () -> {
          local.set("outer");
          rolledBack(() -> local.set("inner"));
          rolledBack(local::remove);
        });
    assertEquals("outer", local.get());
  }

  @Test
  void whatAThreadLocalHoldsIsUndone() {
    ThreadLocal<List<Integer>> local = ThreadLocal.withInitial(ArrayList::new);
    rolledBack(() -> local.get().add(1));
    rolledBack(() -> local.get().add(2));
    assertEquals(List.of(), local.get());
  }
}
