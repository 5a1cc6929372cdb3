package org.tacitstm.benchmarks.fork;

/** The names of what a turn measures. Counts are for each operation, and times in microseconds. */
public final class Metrics {
  /** Operations per second. */
  public static final String RATE = "rate";

  /** The rate in a new JVM's first seconds. */
  public static final String COLD_RATE = "coldRate";

  public static final String BYTES = "bytes";
  public static final String MEDIAN = "p50";
  public static final String P99 = "p99";
  public static final String P999 = "p99.9";
  public static final String LONGEST = "longest";

  /** The least that any thread did in any second, as a fraction of an equal share. */
  public static final String LEAST_SHARE = "leastShare";

  public static final String ABORTS = "aborts";
  public static final String IRREVOCABLE = "irrevocable";

  /** The cause of an abort follows. */
  public static final String CAUSE_PREFIX = "abort:";

  /** The path of a commit follows. */
  public static final String PATH_PREFIX = "path:";

  private Metrics() {}
}
