package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** The conditions under which handles are made, which may be in the middle of a transaction. */
public final class Linking {
  /** Frames of at least 64 bytes each, even when compiled. */
  private static final int PROBED_FRAMES = 768;

  /** Makes a handle. */
  public interface Step {
    MethodHandle make() throws Throwable;
  }

  private Linking() {}

  /**
   * Runs a step with the thread's transaction set aside, since loading a class runs users' code. It
   * first makes sure of some stack: an overflow in a class initializer, ours or the JDK's, would
   * break that class for good.
   */
  public static MethodHandle outsideTransaction(Step step) {
    long unused = probeStack(PROBED_FRAMES, 1, 2, 3, 4, 5, 6, 7, 8);
    Task task = new Task(step);
    Transaction transaction = Transactions.current();
    if (transaction.isActive()) {
      transaction.runOutside(task);
    } else {
      task.run();
    }
    return Objects.requireNonNull(task.result);
  }

  private static long probeStack(
      int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
    // Every value is needed after the call, so each frame has to keep them all.
    return frames == 0
        ? 0
        : (((probeStack(frames - 1, b, c, d, e, f, g, h, a) * a + b) * c + d) * e + f) * g + h;
  }

  private static final class Task implements Runnable {
    private final Step step;
    private @Nullable MethodHandle result;

    Task(Step step) {
      this.step = step;
    }

    @Override
    public void run() {
      try {
        result = step.make();
      } catch (TypeNotPresentException absent) {
        NoClassDefFoundError error = new NoClassDefFoundError(absent.typeName().replace('.', '/'));
        error.initCause(absent);
        throw error;
      } catch (Throwable failure) {
        throw Blocks.<RuntimeException>undeclared(failure);
      }
    }
  }
}
