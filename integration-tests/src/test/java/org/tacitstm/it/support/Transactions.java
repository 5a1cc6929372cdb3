package org.tacitstm.it.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.tacitstm.Stm;

/** Ways to run code in a transaction, and to compare it with the same code outside one. */
public final class Transactions {
  /** Code that may throw anything. */
  public interface Action {
    void run() throws Throwable;
  }

  /** Code that works on some state, and returns what it saw. */
  public interface Code<S> {
    Object apply(S state) throws Throwable;
  }

  private Transactions() {}

  public static void committed(Action action) {
    Stm.atomic(() -> unchecked(action));
  }

  /** Runs an action in a transaction, nested if there is one already, and then undoes it. */
  public static void rolledBack(Action action) {
    try {
      committed(
          () -> {
            action.run();
            throw new Rollback();
          });
    } catch (Rollback expected) {
      return;
    }
    fail("The exception did not reach the caller");
  }

  /**
   * Asserts that code is undone by a rollback, that it returns and leaves behind just what it does
   * outside a transaction, and that it stays revocable. States and results are compared as text.
   */
  public static <S> void assertTransparent(Supplier<S> freshState, Code<S> code) {
    long irrevocable = Stm.statistics().irrevocable();
    assertRightEvenIfIrrevocable(freshState, code);
    if (Stm.statistics().irrevocable() != irrevocable) {
      S state = freshState.get();
      fail(
          "It became irrevocable: "
              + Stm.atomic(
                  () -> {
                    outcome(code, state);
                    return whyIrrevocable();
                  }));
    }
  }

  public static <S> void assertRightEvenIfIrrevocable(Supplier<S> freshState, Code<S> code) {
    S state = freshState.get();
    String before = text(state);
    rolledBack(() -> outcome(code, state));
    assertEquals(before, text(state), "state after a rollback");
    Object result = Stm.atomic(() -> outcome(code, state));

    // The plain run comes last, so that the transactions meet whatever is set up on first use.
    S plain = freshState.get();
    Object expected = outcome(code, plain);
    if (expected instanceof Throwable thrown) {
      fail("The code fails outside a transaction", thrown);
    } else if (result instanceof Throwable thrown) {
      fail("The code fails in a transaction", thrown);
    }
    assertEquals(text(expected), text(result), "result");
    assertEquals(text(plain), text(state), "state after a commit");
  }

  /**
   * Returns the refusal of a retry, which names the call that made this transaction irrevocable.
   */
  public static Optional<String> whyIrrevocable() {
    try {
      return Stm.orElse(Transactions::retry, Optional::empty);
    } catch (IllegalStateException refusal) {
      return Optional.of(refusal.getMessage());
    }
  }

  /** Retries where a value is expected. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
  public static <T> T retry() {
    Stm.retry();
    throw new AssertionError("retry() returned");
  }

  public static void assertMentions(Throwable thrown, String... words) {
    for (String word : words) {
      assertTrue(
          String.valueOf(thrown.getMessage()).contains(word), "'" + word + "' is not in " + thrown);
    }
  }

  /** Runs an action, and lets even a checked exception through unchanged. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> void unchecked(Action action) throws T {
    try {
      action.run();
    } catch (Throwable thrown) {
      throw (T) thrown;
    }
  }

  private static <S> Object outcome(Code<S> code, S state) {
    try {
      return code.apply(state);
    } catch (Throwable thrown) {
      return thrown;
    }
  }

  private static String text(Object value) {
    return Arrays.deepToString(new Object[] {value});
  }
}
