package org.tacitstm.internal.link;

import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** Runs blocks as transactions. Each class of block counts as an atomic method of its own. */
public final class Blocks {
  private static final Drivers RUNNABLES = new Drivers(Runnable.class);
  private static final Drivers SUPPLIERS = new Drivers(Supplier.class);

  private Blocks() {}

  public static void run(Runnable block) {
    try {
      RUNNABLES.get(block.getClass()).invokeExact((Object) block);
    } catch (Throwable thrown) {
      throw Blocks.<RuntimeException>undeclared(thrown);
    }
  }

  @SuppressWarnings("unchecked") // The handle returns what the block does.
  public static <T extends @Nullable Object> T get(Supplier<T> block) {
    try {
      return (T) (Object) SUPPLIERS.get(block.getClass()).invokeExact((Object) block);
    } catch (Throwable thrown) {
      throw Blocks.<RuntimeException>undeclared(thrown);
    }
  }

  public static <T extends @Nullable Object> T orElse(Supplier<T> first, Supplier<T> second) {
    Transaction transaction = Transactions.current();
    if (!transaction.isActive()) {
      return get(() -> orElse(first, second));
    }
    transaction.throwIfDoomed();
    Duration timeoutBefore = transaction.retryTimeout();
    try {
      return get(first);
    } catch (Abort abort) {
      if (!transaction.cancelRetry()) {
        throw abort;
      }
    }
    try {
      return get(second);
    } finally {
      transaction.endAlternatives(timeoutBefore);
    }
  }

  /** Throws a checked exception as it is. */
  public static <X extends Throwable> Error undeclared(Throwable thrown) throws X {
    throw Transaction.<X>undeclared(thrown);
  }

  private static final class Drivers extends ClassValue<MethodHandle> {
    private final Class<?> blockInterface;

    Drivers(Class<?> blockInterface) {
      this.blockInterface = blockInterface;
    }

    @Override
    protected MethodHandle computeValue(Class<?> blockClass) {
      return Installation.linker().block(blockClass, blockInterface);
    }
  }
}
