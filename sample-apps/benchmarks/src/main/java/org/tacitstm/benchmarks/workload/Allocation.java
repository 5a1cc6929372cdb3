package org.tacitstm.benchmarks.workload;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Counts the bytes that the workers allocate in their loops. JMH's own profiler adds some kilobytes
 * of bookkeeping to each iteration, which would make a slow transaction seem to allocate.
 */
public final class Allocation implements InternalProfiler {
  public static final String LABEL = "allocation";

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final LongAdder BYTES = new LongAdder();

  static long byThisThread() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  static void add(long bytes) {
    BYTES.add(bytes);
  }

  @Override
  public String getDescription() {
    return "Bytes allocated by the workers for each transaction";
  }

  @Override
  public void beforeIteration(BenchmarkParams run, IterationParams iteration) {
    BYTES.reset();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams run, IterationParams iteration, IterationResult result) {
    double bytes = BYTES.doubleValue() / result.getMetadata().getAllOps();
    return List.of(new ScalarResult(LABEL, bytes, "B/op", AggregationPolicy.AVG));
  }
}
