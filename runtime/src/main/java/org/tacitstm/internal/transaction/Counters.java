package org.tacitstm.internal.transaction;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.algorithm.AbortCause;

/** One thread's statistics, which only that thread writes, or a sum of them. */
@Contended
public final class Counters {
  private static final AbortCause[] CAUSES = AbortCause.values();

  private final long[] aborts = new long[CAUSES.length];
  private long commits;
  private long fastPathCommits;
  private long uninstrumentedCommits;
  private long aloneCommits;
  private long rollbacks;
  private long irrevocable;

  Counters() {}

  public long commits() {
    return commits;
  }

  public long fastPathCommits() {
    return fastPathCommits;
  }

  public Map<String, Long> commitsByPath() {
    Map<String, Long> byPath = new LinkedHashMap<>();
    byPath.put("UNINSTRUMENTED", uninstrumentedCommits);
    byPath.put("FAST", fastPathCommits - uninstrumentedCommits);
    byPath.put("SOFTWARE", commits - fastPathCommits - aloneCommits);
    byPath.put("ALONE", aloneCommits);
    // A difference can be negative for a moment, while its thread is between two counts.
    byPath.values().removeIf(count -> count <= 0);
    return Collections.unmodifiableMap(byPath);
  }

  public long rollbacks() {
    return rollbacks;
  }

  public long irrevocable() {
    return irrevocable;
  }

  public Map<String, Long> abortsByCause() {
    Map<String, Long> byCause = new LinkedHashMap<>();
    for (int cause = 0; cause < aborts.length; cause++) {
      if (aborts[cause] != 0) {
        byCause.put(CAUSES[cause].name(), aborts[cause]);
      }
    }
    return Collections.unmodifiableMap(byCause);
  }

  @ForceInline
  void countCommit() {
    commits++;
  }

  void countFastPathCommit(boolean uninstrumented) {
    fastPathCommits++;
    if (uninstrumented) {
      uninstrumentedCommits++;
    }
  }

  void countAloneCommit() {
    aloneCommits++;
  }

  void countRollback() {
    rollbacks++;
  }

  void countIrrevocable() {
    irrevocable++;
  }

  @SuppressWarnings("EnumOrdinal") // Counting must not allocate.
  void countAbort(AbortCause cause) {
    aborts[cause.ordinal()]++;
  }

  void add(Counters other) {
    commits += other.commits;
    fastPathCommits += other.fastPathCommits;
    uninstrumentedCommits += other.uninstrumentedCommits;
    aloneCommits += other.aloneCommits;
    rollbacks += other.rollbacks;
    irrevocable += other.irrevocable;
    for (int cause = 0; cause < aborts.length; cause++) {
      aborts[cause] += other.aborts[cause];
    }
  }
}
