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

  /** The relay that ended the last sleep, if one did. */
  private @Nullable Relay wokenBy;

  private boolean wasLate;
  private long wakingsBefore;
  private long wakingsAtEnd;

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
  void await(Engine engine, AtomicMethod method, Attempt attempt, AttemptControl control) {
    if (wokenBy != null) {
      wokenBy.noteFailure(wakingsBefore);
      wokenBy = null;
    }
    ValuesRead watched = attempt.watched;
    if (!watching) {
      watching = true;
      firstRetryNanos = System.nanoTime();
    }
    if (watched == null) {
      return;
    }
    if (watched.entries().size() == 0 && timeout == null) {
      throw new IllegalStateException(
          "Stm.retry would sleep for ever: the transaction has read nothing that can change");
    }
    long allowed = timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    long elapsed = System.nanoTime() - firstRetryNanos;
    Waiter waiter = new Waiter(engine, method, watched.entries(), attempt.watchedVolatile);
    boolean changed = allowed > elapsed && waiter.await(allowed - elapsed, control);
    wokenBy = waiter.wokenBy;
    wasLate = waiter.wasLate;
    wakingsBefore = waiter.wakingsBefore;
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
      if (wokenBy != null) {
        wokenBy.noteSuccess(wasLate);
        wakingsAtEnd = wokenBy.wakings();
      }
    }
  }

  /** Follows the end of the transaction. What was enough for it may be enough for the next. */
  void passOn() {
    Relay relay = wokenBy;
    if (relay != null) {
      wokenBy = null;
      if (relay.wakings() == wakingsAtEnd) { // Otherwise its own commit has done so.
        relay.wakeOne();
      }
    }
  }
}
