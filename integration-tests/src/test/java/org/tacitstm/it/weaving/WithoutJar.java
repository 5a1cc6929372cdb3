package org.tacitstm.it.weaving;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;

/** Empties the agent's jar, and then runs its first transactions, one of which gets a warning. */
final class WithoutJar {
  private static final Map<String, Integer> COUNTS = new TreeMap<>();

  private WithoutJar() {}

  public static void main(String[] arguments) throws IOException {
    Files.write(Path.of(arguments[0]), new byte[0]);
    count("kept");
    try {
      countAndFail();
    } catch (ArithmeticException expected) {
      System.out.print(COUNTS);
    }
  }

  @Atomic
  private static void count(String word) {
    Stream.of(word).forEach(key -> COUNTS.merge(key, 1, Integer::sum));
  }

  @Atomic
  private static void countAndFail() {
    count("un" + COUNTS.size());
    System.setProperty("left.behind", "true");
    new javax.swing.DefaultBoundedRangeModel().setValue(1);
    throw new ArithmeticException();
  }
}
