package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Matrix;

/** Every algorithm's conflicts are laid at the right field, and at no other. */
class BlameIT {
  private static final String PROGRAM = Conflicts.class.getName();

  @ParameterizedTest
  @MethodSource("org.tacitstm.it.harness.Matrix#oneCellPerAlgorithm")
  void namesTheFieldOfEachConflict(Matrix.Cell cell, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("report.json");
    Exit exit =
        cell.jvm("report=" + file)
            .flags("-XX:TieredStopAtLevel=1")
            .run(Conflicts.class)
            .assertQuietSuccess();
    assertEquals(List.of("[2, 2, 2, 11]"), exit.lines());

    JsonObject report = Reports.parse(Files.readString(file));
    Map<String, Set<String>> losers = new HashMap<>();
    for (JsonObject conflict : Reports.list(report, "conflicts")) {
      losers.put(Reports.text(conflict, "field"), conflict.getAsJsonObject("methods").keySet());
    }
    assertEquals(
        Map.of(
            PROGRAM + "$Account.balance",
            Set.of(PROGRAM + ".overInheritedField"),
            PROGRAM + ".serial",
            Set.of(PROGRAM + ".overStaticField"),
            PROGRAM + ".grid[][]",
            Set.of(PROGRAM + ".overFinalArray"),
            "java.util.ArrayList.elementData[]",
            Set.of(PROGRAM + ".overJdkArray")),
        losers,
        report::toString);
  }
}
