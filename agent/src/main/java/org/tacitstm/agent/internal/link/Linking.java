package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.transaction.StackRoom;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** The conditions under which handles are made, which may be in the middle of a transaction. */
public final class Linking {
  /** Makes a handle. */
  public interface Step {
    MethodHandle make() throws Throwable;
  }

  private static final ClassInitializer.Foresight FORESIGHT = new ClassInitializer.Foresight();

  private Linking() {}

  /**
   * Runs a step with the thread's transaction set aside, since loading a class runs users' code.
   */
  public static MethodHandle outsideTransaction(Step step) {
    StackRoom.require();
    Task task = new Task(step);
    Transaction transaction = Transactions.current();
    transaction.lookAheadWith(FORESIGHT); // Only new code can lead to a class that is new too.
    if (transaction.isActive()) {
      transaction.runOutside(task);
    } else {
      task.run();
    }
    return Objects.requireNonNull(task.result);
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
