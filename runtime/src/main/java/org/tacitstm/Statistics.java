package org.tacitstm;

import java.util.Map;
import org.tacitstm.internal.transaction.Counters;

/**
 * Counts of outermost transactions, as they were when {@link Stm#statistics()} was called. They are
 * exact for threads that have been joined or otherwise waited for.
 */
public final class Statistics {
  private final Counters counters;

  Statistics(Counters counters) {
    this.counters = counters;
  }

  /** Returns how many transactions committed. */
  public long commits() {
    return counters.commits();
  }

  /** Returns how many attempts were undone in order to run again. */
  public long aborts() {
    return abortsByCause().values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns the aborts by cause, such as {@code READ_CONFLICT}, leaving out causes with none. */
  public Map<String, Long> abortsByCause() {
    return counters.abortsByCause();
  }

  /** Returns how many transactions were ended, and undone, by an exception. */
  public long rollbacks() {
    return counters.rollbacks();
  }

  /** Returns how many transactions became irrevocable, whether or not they then committed. */
  public long irrevocable() {
    return counters.irrevocable();
  }

  /** Returns how many of the commits were on a hybrid algorithm's hardware fast path. */
  public long fastPathCommits() {
    return counters.fastPathCommits();
  }

  /**
   * Returns the commits by path, leaving out paths with none: {@code UNINSTRUMENTED} and {@code
   * FAST} are a hybrid algorithm's hardware paths, {@code SOFTWARE} is its slow path or any other
   * algorithm, and {@code ALONE} is a transaction that had to run alone.
   */
  public Map<String, Long> commitsByPath() {
    return counters.commitsByPath();
  }

  @Override
  public String toString() {
    return String.format(
        "commits=%s, aborts=%s %s, rollbacks=%s, irrevocable=%s, fastPathCommits=%s",
        commits(), aborts(), abortsByCause(), rollbacks(), irrevocable(), fastPathCommits());
  }
}
