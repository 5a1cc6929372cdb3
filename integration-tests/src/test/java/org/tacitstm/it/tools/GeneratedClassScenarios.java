package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.matcher.ElementMatchers;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;

/** Classes that Spring, and the application's own Byte Buddy and ASM, make at run time. */
public class GeneratedClassScenarios {
  public static class Ledger implements IntUnaryOperator {
    final List<Integer> entries = new ArrayList<>();

    @Override
    public int applyAsInt(int amount) {
      entries.add(amount);
      return entries.size();
    }

    @Atomic
    public void addAndFail(int amount) {
      entries.add(amount);
      throw new Rollback();
    }
  }

  @Configuration
  static class Beans {
    @Bean
    Ledger ledger() {
      return new Ledger();
    }
  }

  private final Ledger ledger = new Ledger();
  private final Box advised = new Box();

  @BeforeAll
  static void hushSpring() {
    ((Logger) LoggerFactory.getLogger("org.springframework")).setLevel(Level.INFO);
  }

  private Object springProxy(boolean subclass) {
    ProxyFactory factory = new ProxyFactory(ledger);
    factory.setProxyTargetClass(subclass);
    factory.addAdvice(
        (MethodInterceptor)
            call -> {
              advised.value++;
              return call.proceed();
            });
    return factory.getProxy();
  }

  @ParameterizedTest(name = "subclass={0}")
  @ValueSource(booleans = {false, true})
  void writesThroughASpringProxyAreUndoneWithThoseOfItsAdvice(boolean subclass) {
    IntUnaryOperator proxy = (IntUnaryOperator) springProxy(subclass);

    rolledBack(() -> assertEquals(1, proxy.applyAsInt(1)));
    committed(() -> assertEquals(1, proxy.applyAsInt(2)));
    long irrevocable = Stm.statistics().irrevocable();
    rolledBack(() -> assertEquals(2, proxy.applyAsInt(3)));

    assertEquals(List.of(2), ledger.entries);
    assertEquals(1, advised.value);
    assertEquals(irrevocable, Stm.statistics().irrevocable(), "once Spring has filled its cache");
  }

  @Test
  void anAtomicMethodBehindASpringProxy() {
    Ledger proxy = (Ledger) springProxy(true);

    assertThrows(Rollback.class, () -> proxy.addAndFail(1));

    assertEquals(List.of(), ledger.entries);
    assertEquals(1, advised.value, "the advice ran outside the transaction");
  }

  @Test
  void aBeanOfASpringContext() {
    try (var context = new AnnotationConfigApplicationContext(Beans.class)) {
      Ledger bean = context.getBean(Ledger.class);

      assertThrows(Rollback.class, () -> bean.addAndFail(1));
      rolledBack(() -> context.getBean(Ledger.class).applyAsInt(2));

      assertEquals(List.of(), bean.entries);
    }
  }

  @Test
  @ExtendWith(StaysRevocable.class)
  void aSubclassMadeByByteBuddy() throws ReflectiveOperationException {
    Ledger made =
        new ByteBuddy()
            .subclass(Ledger.class)
            .method(ElementMatchers.named("applyAsInt"))
            .intercept(MethodCall.invokeSuper().with(42))
            .make()
            .load(getClass().getClassLoader())
            .getLoaded()
            .getConstructor()
            .newInstance();

    rolledBack(() -> made.applyAsInt(1));
    committed(() -> made.applyAsInt(2));

    assertEquals(List.of(42), made.entries);
  }

  @Test
  @ExtendWith(StaysRevocable.class)
  void asmItselfIsTrackedLikeAnyLibrary() {
    ClassNode node = new ClassNode();
    ClassReader reader = new ClassReader(ClassFiles.of(Box.class));

    rolledBack(() -> reader.accept(node, 0));
    assertEquals(List.of(), node.fields);

    committed(() -> reader.accept(node, 0));
    assertEquals("value", node.fields.get(0).name);
  }
}
