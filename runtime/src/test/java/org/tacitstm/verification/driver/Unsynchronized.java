package org.tacitstm.verification.driver;

import java.util.List;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.verification.explorer.Driver;
import org.tacitstm.verification.explorer.Environment;
import org.tacitstm.verification.explorer.Program.Operation;
import org.tacitstm.verification.explorer.Program.Transaction;
import org.tacitstm.verification.explorer.Steps;

/**
 * Runs programs as litmus tests, to test the explorer itself: a read or write is a bare load or
 * store, and {@code throw} stands for a fence. The last transaction reports the outcome as the
 * values that it writes to x: the variables, then what each thread read.
 */
public final class Unsynchronized implements Driver {
  private static final int VARIABLES = 3;
  private static final int THREADS = 3;

  private final Words words = new Words(VARIABLES + THREADS);

  public static Driver.Factory factory() {
    return (variables, attempts) -> new Unsynchronized();
  }

  /** Folds one more value into what a thread has read. */
  public static long fold(long seen, long value) {
    return 100 * seen + value;
  }

  @Override
  public Runnable thread(List<Transaction> transactions) {
    Transaction transaction = transactions.get(0);
    return transaction.number() > THREADS ? this::report : () -> run(transaction);
  }

  private void run(Transaction transaction) {
    long seen = 0;
    for (Operation operation : transaction.operations()) {
      switch (operation.action()) {
        case READ -> seen = fold(seen, words.getVolatile(operation.variable()));
        case WRITE -> words.setRelease(operation.variable(), operation.value());
        default -> Memory.fullFence();
      }
    }
    words.setRelease(VARIABLES + transaction.number() - 1, seen);
    Memory.fullFence();
  }

  private void report() {
    Steps.beginAttempt(0);
    for (int word = 0; word < words.length(); word++) {
      Environment.record(Event.Type.WRITE, 0, words.getVolatile(word));
    }
    Steps.endAttempt(Event.Type.COMMIT);
  }
}
