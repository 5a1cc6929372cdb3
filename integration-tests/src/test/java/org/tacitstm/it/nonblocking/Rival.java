package org.tacitstm.it.nonblocking;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;

/** A transaction that another thread commits while the caller's stands still, once. */
@Untracked
final class Rival {
  private final Runnable body;
  private int meetings;

  Rival(Runnable body) {
    this.body = body;
  }

  void meet() {
    if (meetings++ == 0) {
      CompletableFuture.runAsync(() -> Stm.atomic(body)).orTimeout(30, TimeUnit.SECONDS).join();
    }
  }

  int meetings() {
    return meetings;
  }
}
