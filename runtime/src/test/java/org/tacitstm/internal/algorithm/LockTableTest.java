package org.tacitstm.internal.algorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.Transaction;

class LockTableTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static long bytesToStart(AlgorithmChoice algorithm, int locks) {
    Settings settings = Settings.parse(algorithm.argumentName() + ",locks=" + locks);
    long before = THREADS.getCurrentThreadAllocatedBytes();
    Transaction unused = new Transaction(new Engine(settings, Catalogue.create(settings)));
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  @ParameterizedTest
  @EnumSource(AlgorithmChoice.class)
  void onlyAnAlgorithmThatUsesATableAllocatesOne(AlgorithmChoice algorithm) {
    int locks = 1 << 20;
    bytesToStart(algorithm, 1); // Loads the classes.
    long bytes = bytesToStart(algorithm, locks) - bytesToStart(algorithm, 1);

    assertEquals(!algorithm.ignores(Option.LOCKS), bytes >= locks / 2, bytes + " bytes");
  }
}
