package org.tacitstm.it.configured;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Needs {@code annotation} to name {@link Transactional}. */
class ForeignAnnotationScenarios {
  /** Like Deuce's, it is not kept at run time, and has members that mean nothing to Tacit. */
  @Retention(RetentionPolicy.CLASS)
  @interface Transactional {
    int retries() default 1;

    String irrevocable() default "";
  }

  /** Mentions no annotation of Tacit's. */
  static class Foreign {
    @Transactional(retries = 3, irrevocable = "of another type")
    static boolean annotated() {
      return Stm.inTransaction();
    }

    static boolean plain() {
      return Stm.inTransaction();
    }
  }

  @Atomic
  @Transactional
  boolean both() {
    return Stm.inTransaction();
  }

  @Atomic
  boolean own() {
    return Stm.inTransaction();
  }

  @Test
  void itActsAsAtomicBesideAtomic() {
    assertTrue(Foreign.annotated());
    assertFalse(Foreign.plain());
    assertTrue(own());
    assertTrue(both());
  }
}
