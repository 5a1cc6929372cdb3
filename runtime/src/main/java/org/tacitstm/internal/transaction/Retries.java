package org.tacitstm.internal.transaction;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.ValuesRead;

/**
 * A transaction's calls of {@code retry}. Ordinary attempts keep no values to wait on, so the first
 * retry only makes the transaction run again with its reads watched.
 */
final class Retries {
  private boolean watching;
  private long firstRetryNanos;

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
  @Nullable ValuesRead newWatchLog() {
    return watching ? new ValuesRead() : null;
  }

  /** Returns when the undone attempt is worth running again. */
  void await(Engine engine, Attempt attempt, AttemptControl control) {
    ValuesRead watched = attempt.watched;
    if (!watching) {
      watching = true;
      firstRetryNanos = System.nanoTime();
    }
    if (watched == null) {
      return;
    }
    if (watched.entries().size() == 0) {
      throw new IllegalStateException(
          "Stm.retry would sleep for ever: the transaction has read nothing that can change");
    }
    long allowed = timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    long elapsed = System.nanoTime() - firstRetryNanos;
    boolean changed =
        allowed > elapsed
            && new Waiter(engine, watched.entries(), attempt.watchedVolatile)
                .await(allowed - elapsed, control);
    boolean interrupted = Thread.currentThread().isInterrupted();
    if (interrupted || !changed) {
      throw Objects.requireNonNull(failure).apply(interrupted ? null : timeout);
    }
  }

  @Nullable Duration timeout() {
    return timeout;
  }

  void restoreTimeout(@Nullable Duration earlier) {
    timeout = earlier;
  }

  void forgetRequest() {
    timeout = null;
    failure = null;
  }

  void reset() {
    if (watching || failure != null) {
      forgetRequest();
      watching = false;
    }
  }
}
