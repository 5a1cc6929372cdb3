package org.tacitstm.it.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.assertRightEvenIfIrrevocable;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** Writes through reflection, proxies and handles. */
class ReflectionScenarios {
  private static int staticCount;

  static class Target implements IntUnaryOperator {
    private long hidden;
    private String text = "";

    Target() {}

    @SuppressWarnings("UnusedMethod") // Called by reflection.
    private Target(Target other) {
      hidden = ++other.hidden;
    }

    @Override
    public int applyAsInt(int amount) {
      return (int) add(amount);
    }

    private long add(long amount) {
      return hidden += amount;
    }

    void addAndFail() throws IOException {
      hidden++;
      throw new IOException("checked");
    }

    @Override
    public String toString() {
      return hidden + text;
    }
  }

  @Test
  void methodInvoke() {
    assertTransparent(
        Target::new,
        target -> {
          Method add = Target.class.getDeclaredMethod("add", long.class);
          Method inherited = IntUnaryOperator.class.getMethod("applyAsInt", int.class);
          // JDK 17 generates an accessor after fifteen calls.
          for (int i = 0; i < 20; i++) {
            add.invoke(target, i);
          }
          return inherited.invoke(target, 'a');
        });
  }

  @Test
  void methodInvokeOnAJdkCollection() throws Exception {
    Method add = List.class.getMethod("add", Object.class);
    assertTransparent(ArrayList::new, list -> add.invoke(list, "item"));
  }

  @Test
  void methodInvokeFailsAsItWouldOutside() throws Exception {
    Method failing = Target.class.getDeclaredMethod("addAndFail");
    Method add = Target.class.getDeclaredMethod("add", long.class);
    Method foreign = ArrayList.class.getDeclaredMethod("grow");
    assertTransparent(
        Target::new,
        target ->
            List.of(
                failure(() -> failing.invoke(target)),
                failure(() -> add.invoke(target)),
                failure(() -> add.invoke(target, "text")),
                failure(() -> add.invoke(target, 1.5)),
                failure(() -> add.invoke(target, new Object[] {null})),
                failure(() -> add.invoke("another class", 1L)),
                failure(() -> add.invoke(null, 1L)),
                failure(() -> foreign.invoke(new ArrayList<>()))));
  }

  private static Class<?> failure(Action action) {
    return assertThrows(Throwable.class, action::run).getClass();
  }

  @Test
  void fieldGetAndSet() {
    assertTransparent(
        Target::new,
        target -> {
          Field hidden = Target.class.getDeclaredField("hidden");
          Field text = Target.class.getDeclaredField("text");
          text.setAccessible(true);
          target.hidden = 5;
          hidden.setInt(target, (int) hidden.getDouble(target) + 1);
          hidden.set(target, (short) (target.hidden + 1));
          text.set(target, "saw " + hidden.get(target));
          return List.of(
              target.toString(),
              failure(() -> text.set(target, 1)),
              failure(() -> hidden.getInt(target)),
              failure(() -> hidden.setDouble(target, 1)),
              failure(() -> hidden.set("another class", 1L)),
              failure(() -> hidden.get(null)),
              failure(() -> Integer.class.getField("MAX_VALUE").set(null, 1)));
        });
  }

  @Test
  void aStaticField() throws Exception {
    Field field = ReflectionScenarios.class.getDeclaredField("staticCount");
    rolledBack(
        () -> {
          field.set(null, ++staticCount + field.getInt(null));
          assertEquals(2, staticCount);
        });
    assertEquals(0, staticCount);
  }

  @Test
  void aFinalFieldThatWasMadeAccessible() throws Exception {
    class Frozen {
      final Object value = new Box(1);

      @Override
      public String toString() {
        return value.toString();
      }
    }
    Field field = Frozen.class.getDeclaredField("value");
    field.setAccessible(true);
    assertRightEvenIfIrrevocable(
        Frozen::new,
        frozen -> {
          field.set(frozen, "thawed");
          return frozen.toString();
        });
  }

  @Test
  void constructorNewInstance() {
    assertTransparent(
        Target::new,
        target -> Target.class.getDeclaredConstructor(Target.class).newInstance(target));
  }

  @Test
  void reflectiveArrays() {
    assertTransparent(
        () -> new long[2],
        array -> {
          array[0] = 1;
          Array.setInt(array, 1, (int) Array.getLong(array, 0) + 1);
          Array.set(array, 0, (byte) 7);
          char[][] made = (char[][]) Array.newInstance(char.class, 1, Array.getLength(array));
          Arrays.fill(made[0], 'x');
          return new String(made[0]) + Array.get(array, 1) + failure(() -> Array.get(array, 2));
        });
  }

  private static IntUnaryOperator proxy(InvocationHandler handler) {
    return (IntUnaryOperator)
        Proxy.newProxyInstance(
            Target.class.getClassLoader(), new Class<?>[] {IntUnaryOperator.class}, handler);
  }

  private static IntUnaryOperator forwardingProxy(Target target) {
    return proxy((self, method, arguments) -> method.invoke(target, arguments));
  }

  @Test
  void aProxyMadeOutside() {
    assertTransparent(
        () -> forwardingProxy(new Target()),
        proxy -> proxy.andThen(proxy).applyAsInt(2) + proxy.toString());
  }

  @Test
  void aProxyMadeInside() {
    assertRightEvenIfIrrevocable(Target::new, target -> forwardingProxy(target).applyAsInt(2));
  }

  @Test
  void aProxyWrapsAnUndeclaredExceptionButNotARetry() {
    IntUnaryOperator failing = proxy((self, method, arguments) -> Target.class.getField("none"));
    IntUnaryOperator retrying = proxy((self, method, arguments) -> Transactions.retry());
    assertTransparent(Box::new, box -> failure(() -> box.value = failing.applyAsInt(1)));
    assertEquals(7, Stm.atomic(() -> Stm.orElse(() -> retrying.applyAsInt(1), () -> 7)));
  }

  @Test
  void anAnnotationIsRead() {
    assertTransparent(
        Box::new,
        box -> Atomic.class.getAnnotation(Retention.class).value() + Box.class.getSimpleName());
  }

  @Test
  void callerSensitiveMethodsSeeTheUsersClass() {
    assertRightEvenIfIrrevocable(
        Box::new,
        box ->
            List.of(
                Class.forName(Target.class.getName()),
                MethodHandles.lookup().lookupClass(),
                new Object() {}.getClass().getEnclosingClass()));
  }
}
