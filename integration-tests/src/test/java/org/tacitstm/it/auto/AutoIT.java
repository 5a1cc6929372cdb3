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
  /** Steers every attempt that may join a partition into one. */
  public static final String ALWAYS_PARTITION = "-Dtacit.internal.alwaysPartition=true";

  @TestFactory
  Stream<DynamicNode> inItsModes() {
    Jdk newest = Matrix.jdk25().orElse(Jdk.current());
    return new Scenarios()
        .add(
            Jvm.on(Jdk.current()).agent("auto"), LostAttemptScenarios.class, OwnDataScenarios.class)
        .add(Jvm.on(newest).agent("auto").flags(ALWAYS_PARTITION), PartitionScenarios.class)
        .tests();
  }
}
