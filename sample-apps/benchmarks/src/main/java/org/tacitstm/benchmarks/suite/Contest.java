package org.tacitstm.benchmarks.suite;

import java.util.List;
import org.tacitstm.benchmarks.workload.Workload;

/** One workload, and the contenders that take turns at it. The first is compared with the rest. */
record Contest(Workload workload, List<String> contenders, List<Integer> threadCounts) {}
