package org.tacitstm.it.twins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

class EveryTwinIT {
  /** Each library with a floor for its methods, so that finding none cannot pass. */
  private static final Map<String, Integer> LIBRARIES =
      Map.of(
          "java.base", 45_000,
          "com.google.common.collect.ImmutableList", 12_000,
          "kotlin.Unit", 8_000);

  @ParameterizedTest
  @MethodSource("org.tacitstm.it.harness.Matrix#jdks")
  void everyMethodHasAVerifiedTwinUnlessItIsTooLarge(Jdk jdk) {
    Exit exit =
        Jvm.on(jdk)
            .agent()
            .flags("-Xverify:all", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn256m")
            .timeout(Duration.ofMinutes(6))
            .run(EveryTwin.class, LIBRARIES.keySet().toArray(String[]::new));
    exit.assertQuietSuccess();
    List<String> lines = exit.lines();
    lines.forEach(line -> System.out.println(jdk + ": " + line));

    assertEquals(
        List.of(),
        lines.stream()
            .filter(line -> line.startsWith("refused") && !line.contains("exceeds the JVM's 64 KB"))
            .toList());
    LIBRARIES.forEach(
        (library, floor) -> {
          String prefix = "twins " + library + " ";
          String total = lines.stream().filter(line -> line.startsWith(prefix)).findAny().get();
          assertTrue(Integer.parseInt(total.substring(prefix.length())) > floor, total);
        });
  }
}
