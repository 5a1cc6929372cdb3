package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;

import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tacitstm.annotation.Atomic;

/** What weaving leaves alone. */
class ShapeScenarios {
  static class Account implements Serializable {
    private static final long serialVersionUID = 1L;

    long balance;

    @Atomic
    protected void deposit(long amount) throws IOException {
      balance += amount;
    }
  }

  @Test
  void aWovenClassGainsNoMember() throws Exception {
    new Account().deposit(1);

    Method deposit = Account.class.getDeclaredMethod("deposit", long.class);
    assertEquals(List.of(deposit), List.of(Account.class.getDeclaredMethods()));
    assertEquals(Modifier.PROTECTED, deposit.getModifiers());
    assertArrayEquals(new Class<?>[] {IOException.class}, deposit.getExceptionTypes());
    assertTrue(deposit.isAnnotationPresent(Atomic.class));
    assertEquals(2, Account.class.getDeclaredFields().length);
    assertEquals(1, Account.class.getDeclaredConstructors().length);
    assertArrayEquals(new Class<?>[] {Serializable.class}, Account.class.getInterfaces());
  }

  @Test
  void javaBaseStaysClosed() throws Exception {
    committed(() -> new HashMap<>(Map.of(1, 2)).clear());

    Module base = Object.class.getModule();
    Module application = getClass().getModule();
    for (String name : base.getPackages()) {
      assertFalse(base.isOpen(name, application), name);
      assertEquals(base.isExported(name), base.isExported(name, application), name);
    }
    Field table = HashMap.class.getDeclaredField("table");
    assertThrows(
        InaccessibleObjectException.class, () -> committed(() -> table.setAccessible(true)));
    assertThrows(IllegalAccessException.class, () -> committed(() -> table.get(new HashMap<>())));
  }
}
