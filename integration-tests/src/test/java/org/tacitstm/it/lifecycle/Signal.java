package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Transactions;

/** Orders two threads' steps without making a transaction irrevocable. */
@Untracked
final class Signal {
  private final CountDownLatch given = new CountDownLatch(1);

  /** Runs a step on an ordinary thread, and waits for it. */
  static void onAnotherThread(Runnable step) {
    Background.run(step::run).result();
  }

  void give() {
    given.countDown();
  }

  void await() {
    Transactions.unchecked(() -> assertTrue(given.await(60, TimeUnit.SECONDS), "No signal came"));
  }

  /** Leaves time for a step that must not happen. */
  void allowFor() {
    Transactions.unchecked(
        () -> {
          boolean unused = given.await(100, TimeUnit.MILLISECONDS);
        });
  }
}
