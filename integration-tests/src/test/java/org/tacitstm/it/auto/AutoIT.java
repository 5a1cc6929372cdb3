package org.tacitstm.it.auto;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** What the default algorithm's shortcuts must not let a program see. */
public class AutoIT {
  /** Makes every attempt take locks, unless it has to run alone. */
  public static final String ALWAYS_LOCKING = "-Dtacit.internal.regime=locking";

  @TestFactory
  Stream<DynamicNode> inItsModes() {
    Jdk newest = Matrix.jdk25().orElse(Jdk.current());
    return new Scenarios()
        .add(
            Jvm.on(Jdk.current()).agent("auto"),
            LostAttemptScenarios.class,
            WaitingScenarios.class,
            OwnDataScenarios.class,
            LoaderScenarios.class)
        .add(
            Jvm.on(newest).agent("auto").flags(ALWAYS_LOCKING),
            LockingScenarios.class,
            LoaderScenarios.class)
        .add(Jvm.on(Jdk.current()).agent("auto,serialAfter=never"), LoaderScenarios.class)
        .tests();
  }

  /** The two JDKs differ in their headers, and in how they lock. */
  @TestFactory
  Stream<DynamicNode> inASmallHeap() {
    Jvm oldest = Jvm.on(Jdk.current()).agent("auto").flags("-Xmx64m");
    Jvm newest = Jvm.on(Matrix.jdk25().orElse(Jdk.current())).agent("auto").flags("-Xmx64m");
    Class<?>[] all = {
      ArrayLoopScenarios.class,
      NewnessScenarios.class,
      FootprintScenarios.class,
      SwitchingScenarios.class
    };
    Scenarios scenarios =
        new Scenarios()
            .add(oldest.flags("-XX:+UseG1GC"), all)
            .add(newest.flags("-XX:+UseParallelGC", ALWAYS_LOCKING), all);
    if (Matrix.jdk25().isPresent()) {
      scenarios.add(
          newest.flags("-XX:+UseZGC", "-XX:+UseCompactObjectHeaders"), NewnessScenarios.class);
    }
    return scenarios.tests();
  }
}
