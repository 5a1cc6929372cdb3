package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.Locale;

/** A kind of workload. */
public enum Group {
  APPLICATIONS,
  /** Single data structures, of which the other STMs have versions. */
  STRUCTURES,
  /** Cases of who waits for whom. Each has its own number of threads. */
  WAITING,
  /** The AVSTM paper's sets. */
  PAPER;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public List<Workload> workloads() {
    return Workload.ALL.stream().filter(workload -> workload.group() == this).toList();
  }
}
