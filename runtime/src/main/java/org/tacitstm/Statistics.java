package org.tacitstm;

import java.util.Collections;
import java.util.Map;

/**
 * Counts of outermost transactions, as they were when {@link Stm#statistics()} was called. They are
 * exact for threads that have been joined or otherwise waited for.
 */
public final class Statistics {
  private final long commits;
  private final long rollbacks;
  private final long irrevocable;
  private final long fastPathCommits;
  private final Map<String, Long> abortsByCause;
  private final Map<String, Long> commitsByPath;

  Statistics(
      long commits,
      long rollbacks,
      long irrevocable,
      long fastPathCommits,
      Map<String, Long> abortsByCause,
      Map<String, Long> commitsByPath) {
    this.commits = commits;
    this.rollbacks = rollbacks;
    this.irrevocable = irrevocable;
    this.fastPathCommits = fastPathCommits;
    this.abortsByCause = Collections.unmodifiableMap(abortsByCause);
    this.commitsByPath = Collections.unmodifiableMap(commitsByPath);
  }

  /** Returns how many transactions committed. */
  public long commits() {
    return commits;
  }

  /** Returns how many attempts were undone in order to run again. */
  public long aborts() {
    return abortsByCause().values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns the aborts by cause, such as {@code READ_CONFLICT}, leaving out causes with none. */
  public Map<String, Long> abortsByCause() {
    return abortsByCause;
  }

  /** Returns how many transactions were ended, and undone, by an exception. */
  public long rollbacks() {
    return rollbacks;
  }

  /** Returns how many transactions became irrevocable, whether or not they then committed. */
  public long irrevocable() {
    return irrevocable;
  }

  /** Returns how many of the commits were on a hybrid algorithm's hardware fast path. */
  public long fastPathCommits() {
    return fastPathCommits;
  }

  /**
   * Returns the commits by path, leaving out paths with none: {@code UNINSTRUMENTED} and {@code
   * FAST} are a hybrid algorithm's hardware paths, {@code SOFTWARE} is its slow path or any other
   * algorithm, and {@code ALONE} is a transaction that had to run alone.
   */
  public Map<String, Long> commitsByPath() {
    return commitsByPath;
  }

  @Override
  public String toString() {
    return String.format(
        "commits=%s, aborts=%s %s, rollbacks=%s, irrevocable=%s, fastPathCommits=%s",
        commits(), aborts(), abortsByCause(), rollbacks(), irrevocable(), fastPathCommits());
  }
}
