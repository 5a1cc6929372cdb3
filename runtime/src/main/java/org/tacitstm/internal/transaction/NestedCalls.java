package org.tacitstm.internal.transaction;

import jdk.internal.vm.annotation.DontInline;

/**
 * The steps that {@link Transaction} shows, for a nested call that recurses. They are out of line,
 * since inlined they add some 400 bytes to every level of the recursion.
 */
public final class NestedCalls {
  private NestedCalls() {}

  @DontInline
  public static void begin(AtomicMethod method, Attempt attempt) throws Throwable {
    attempt.transaction().enter();
    try {
      // The caller goes on in its own kind of twin, so that kind suits the callee too.
      var unused = attempt.transaction().begin(method, attempt, Transactions.ENGINE);
    } catch (Throwable thrown) {
      throw fail(thrown, method, attempt);
    }
  }

  @DontInline
  public static void end(AtomicMethod method, Attempt attempt) throws Throwable {
    try {
      attempt.transaction().commit();
    } catch (Throwable thrown) {
      throw fail(thrown, method, attempt);
    }
    attempt.transaction().leave(method, attempt, Transactions.ENGINE);
  }

  /** Always throws, since only an outermost call runs again. */
  @DontInline
  public static Throwable fail(Throwable thrown, AtomicMethod method, Attempt attempt)
      throws Throwable {
    attempt.transaction().recover(method, thrown);
    throw thrown;
  }
}
