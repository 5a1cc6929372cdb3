package org.tacitstm.it.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** Every other test relies on the harness to notice what goes wrong in another JVM. */
class HarnessIT {
  static class Failing {
    @Test
    void failsNoisily() {
      System.err.print("some noise");
      throw new IllegalStateException("first line\nsecond\tline \\n");
    }
  }

  static class Endless {
    public static void main(String[] arguments) throws InterruptedException {
      Thread.currentThread().join();
    }
  }

  @Test
  void aFailedScenarioAndNoiseEachFailATest() {
    assumeTrue(System.getProperty("tacit.scenarios", "").isEmpty());
    Scenarios scenarios = new Scenarios().add(Jvm.on(Jdk.current()), Failing.class);

    List<String> failures =
        ((DynamicContainer) scenarios.tests().findFirst().orElseThrow())
            .getChildren()
            .map(test -> assertThrows(AssertionError.class, ((DynamicTest) test).getExecutable()))
            .map(Throwable::getMessage)
            .toList();

    assertEquals(2, failures.size());
    assertTrue(failures.get(0).contains("Failing.failsNoisily"), failures.get(0));
    assertTrue(failures.get(0).contains("first line\nsecond\tline \\n"), failures.get(0));
    assertTrue(failures.get(1).contains("some noise"), failures.get(1));
  }

  @Test
  void aJvmThatOutlastsItsTimeIsEnded() {
    Exit exit = Jvm.on(Jdk.current()).timeout(Duration.ofMillis(200)).run(Endless.class);

    assertTrue(exit.timedOut());
    assertThrows(AssertionError.class, exit::assertSuccess);
  }
}
