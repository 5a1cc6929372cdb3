package org.tacitstm.verification.driver;

import java.util.List;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.verification.explorer.Driver;
import org.tacitstm.verification.explorer.Environment;
import org.tacitstm.verification.explorer.Program.Transaction;
import org.tacitstm.verification.explorer.Steps;

/**
 * Tests how the explorer treats state that is shared outside {@code Memory}. Each of two threads
 * doubles a counter and adds its own number, and the last transaction writes the result to x.
 */
public final class PlainCounter implements Driver {
  /** Where the counter is kept. */
  public enum Home {
    FIELD,
    ARRAY,
    VOLATILE_FIELD,
    LOCKED_FIELD,
    /** Like the last, but stored by a step and loaded plainly, in two halves. */
    LOCKED_ELEMENT
  }

  private static final int THREADS = 2;
  private static final long FIRST = Layout.elementOffset(Kind.INT, 0);

  private final Home home;
  private final Word lock = new Word();
  private final int[] element = new int[1];
  private int field;
  private volatile int volatileField;

  private PlainCounter(Home home) {
    this.home = home;
  }

  public static Driver.Factory factory(Home home) {
    return (variables, attempts) -> new PlainCounter(home);
  }

  @Override
  public Runnable thread(List<Transaction> transactions) {
    int number = transactions.get(0).number();
    return number > THREADS ? this::report : () -> update(number);
  }

  private void update(int number) {
    switch (home) {
      case FIELD -> field = 2 * field + number;
      case ARRAY -> element[0] = 2 * element[0] + number;
      case VOLATILE_FIELD -> {
        int seen = volatileField;
        volatileField = 2 * seen + number;
      }
      case LOCKED_FIELD -> {
        lock();
        field = 2 * field + number;
        lock.setRelease(0);
      }
      case LOCKED_ELEMENT -> {
        lock();
        Memory.store(element, FIRST, Kind.INT, 2L * element[0]);
        Memory.store(element, FIRST, Kind.INT, (long) element[0] + number);
        lock.setRelease(0);
      }
    }
  }

  private void lock() {
    for (int round = 0; !lock.compareAndSet(0, 1); round++) {
      Backoff.await(round);
    }
  }

  private void report() {
    Steps.beginAttempt(0);
    Environment.record(Event.Type.WRITE, 0, (long) field + element[0] + volatileField);
    Steps.endAttempt(Event.Type.COMMIT);
  }
}
