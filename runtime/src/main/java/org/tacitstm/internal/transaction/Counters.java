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
  private long rollbacks;
  private long irrevocable;

  Counters() {}

  public long commits() {
    return commits;
  }

  public long fastPathCommits() {
    return fastPathCommits;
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

  void countFastPathCommit() {
    fastPathCommits++;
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
    rollbacks += other.rollbacks;
    irrevocable += other.irrevocable;
    for (int cause = 0; cause < aborts.length; cause++) {
      aborts[cause] += other.aborts[cause];
    }
  }
}
