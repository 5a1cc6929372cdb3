package org.tacitstm.internal.transaction;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;

/**
 * A transaction's calls of {@code retry}. Ordinary attempts keep no values to wait on, so the first
 * retry only makes the transaction run again with its reads watched.
 */
final class Retries {
  private boolean watching;
  private long waitedNanos;

  /** The shortest timeout among this attempt's retries, of which {@code orElse} allows several. */
  private @Nullable Duration timeout;

  private @Nullable Function<@Nullable Duration, RuntimeException> failure;

  void request(
      @Nullable Duration requested, Function<@Nullable Duration, RuntimeException> failure) {
    this.failure = failure;
    if (requested != null && (timeout == null || requested.compareTo(timeout) < 0)) {
      timeout = requested;
    }
  }

  /** Returns a log for the next attempt's reads, if it needs one. */
  @Nullable LocationLog newWatchLog() {
    return watching ? new LocationLog() : null;
  }

  /** Returns when the undone attempt is worth running again. */
  void await(Engine engine, Attempt attempt) {
    LocationLog watched = attempt.watched;
    watching = true;
    if (watched == null) {
      return;
    }
    if (watched.size() == 0) {
      throw new IllegalStateException(
          "Stm.retry would sleep for ever: the transaction has read nothing that can change");
    }
    long allowed = timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    long start = System.nanoTime();
    boolean changed =
        allowed > waitedNanos
            && new Waiter(engine, watched, attempt.watchedVolatile).await(allowed - waitedNanos);
    waitedNanos += System.nanoTime() - start;
    boolean interrupted = Thread.currentThread().isInterrupted();
    if (interrupted || !changed) {
      throw Objects.requireNonNull(failure).apply(interrupted ? null : timeout);
    }
  }

  void forgetRequest() {
    timeout = null;
    failure = null;
  }

  void reset() {
    forgetRequest();
    watching = false;
    waitedNanos = 0;
  }
}
