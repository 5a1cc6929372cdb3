package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Rollback;

/** {@code @Atomic} on a class or an interface. */
class ClassLevelScenarios {
  @Atomic(commitOn = Rollback.class)
  abstract static class Service implements BooleanSupplier {
    static final boolean INITIALIZED_IN_TRANSACTION = Stm.inTransaction();

    final boolean constructedInTransaction = Stm.inTransaction();
    int count;

    static boolean ofClass() {
      return Stm.inTransaction();
    }

    @Override
    public boolean getAsBoolean() {
      return Stm.inTransaction();
    }

    private boolean hidden() {
      return Stm.inTransaction();
    }

    @Untracked
    boolean exempt() {
      return Stm.inTransaction();
    }

    abstract boolean ofSubclass();

    BooleanSupplier lambda() {
      return () -> Stm.inTransaction();
    }

    void addAndThrow(RuntimeException failure) {
      count++;
      throw failure;
    }

    @Atomic
    void addWithOwnRules() {
      count++;
      throw new Rollback();
    }
  }

  static class Subclass extends Service {
    @Override
    boolean ofSubclass() {
      return Stm.inTransaction();
    }
  }

  @Atomic
  interface WithBody {
    default boolean isAtomic() {
      return Stm.inTransaction();
    }
  }

  private final Service service = new Subclass();

  @Test
  void coversTheMethodsThatOthersCanCall() {
    assertTrue(Service.ofClass());
    assertTrue(service.getAsBoolean());
    assertTrue(new WithBody() {}.isAtomic());
  }

  @Test
  void coversNothingElse() {
    assertFalse(Service.INITIALIZED_IN_TRANSACTION);
    assertFalse(service.constructedInTransaction);
    assertFalse(service.hidden());
    assertFalse(service.exempt());
    assertFalse(service.ofSubclass());
    assertFalse(service.lambda().getAsBoolean());
  }

  @Test
  void itsElementsHoldUnlessAMethodHasItsOwn() {
    assertThrows(ArithmeticException.class, () -> service.addAndThrow(new ArithmeticException()));
    assertThrows(Rollback.class, service::addWithOwnRules);
    assertEquals(0, service.count);

    assertThrows(Rollback.class, () -> service.addAndThrow(new Rollback()));
    assertEquals(1, service.count);
  }
}
