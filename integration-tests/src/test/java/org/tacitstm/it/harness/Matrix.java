package org.tacitstm.it.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tacitstm.internal.config.AlgorithmChoice;

/**
 * The algorithms and JDKs to test. {@code -Dtacit.algorithms=tl2,lp} and {@code -Dtacit.jdks=25}
 * choose among them; an algorithm that is asked for by name, or by {@code all}, runs on every JDK.
 */
public final class Matrix {
  private static final Set<String> ON_EVERY_JDK = Set.of("auto", "tl2", "norec");

  /** One algorithm on one JDK. */
  public record Cell(String algorithm, Jdk jdk) {
    /** Returns a JVM with this algorithm and any further agent arguments. */
    public Jvm jvm(String... arguments) {
      List<String> all = new ArrayList<>(List.of(algorithm));
      all.addAll(List.of(arguments));
      return Jvm.on(jdk).agent(String.join(",", all));
    }

    @Override
    public String toString() {
      return algorithm + " on " + jdk;
    }
  }

  private Matrix() {}

  public static List<String> algorithms() {
    List<String> chosen = chosen("tacit.algorithms");
    return chosen.isEmpty() || chosen.equals(List.of("all")) ? AlgorithmChoice.names() : chosen;
  }

  /**
   * Returns the algorithms for tests too slow to run under all: those asked for, or else one that
   * writes in place and one that buffers.
   */
  public static List<String> inDepth() {
    return chosen("tacit.algorithms").isEmpty() ? List.of("auto", "tl2") : algorithms();
  }

  /** Returns the build's JDK and, if there is one, JDK 25. With CI=true there must be. */
  public static List<Jdk> jdks() {
    List<String> chosen = chosen("tacit.jdks");
    if (!chosen.isEmpty()) {
      return chosen.stream().map(Integer::parseInt).map(Matrix::require).toList();
    }
    Optional<Jdk> latest =
        Boolean.parseBoolean(System.getenv("CI")) ? Optional.of(require(25)) : Jdk.find(25);
    return latest.isEmpty() || Jdk.current().version() == 25
        ? List.of(Jdk.current())
        : List.of(Jdk.current(), latest.get());
  }

  /** Returns JDK 25 if it is among {@link #jdks()}, for a test to skip itself without it. */
  public static Optional<Jdk> jdk25() {
    return jdks().stream().filter(jdk -> jdk.version() == 25).findFirst();
  }

  /** Returns auto, tl2 and norec on every JDK, and the other algorithms on the JDKs in turn. */
  public static List<Cell> cells() {
    boolean askedFor = !chosen("tacit.algorithms").isEmpty();
    List<Jdk> jdks = jdks();
    List<Cell> cells = new ArrayList<>();
    for (Cell cell : oneCellPerAlgorithm()) {
      if (askedFor || ON_EVERY_JDK.contains(cell.algorithm())) {
        jdks.forEach(jdk -> cells.add(new Cell(cell.algorithm(), jdk)));
      } else {
        cells.add(cell);
      }
    }
    return cells;
  }

  /** Returns each algorithm once, on the JDKs in turn. */
  public static List<Cell> oneCellPerAlgorithm() {
    return alternating(algorithms());
  }

  /** Returns each of {@link #inDepth()} once, on the JDKs in turn. */
  public static List<Cell> oneCellInDepth() {
    return alternating(inDepth());
  }

  private static List<Cell> alternating(List<String> algorithms) {
    List<Jdk> jdks = jdks();
    List<Cell> cells = new ArrayList<>();
    for (String algorithm : algorithms) {
      cells.add(new Cell(algorithm, jdks.get(cells.size() % jdks.size())));
    }
    return cells;
  }

  private static Jdk require(int version) {
    return Jdk.find(version)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "No JDK %d was found: install one, or set JDK%<d_HOME to its folder"
                        .formatted(version)));
  }

  private static List<String> chosen(String property) {
    String value = System.getProperty(property, "").strip();
    return value.isEmpty() ? List.of() : List.of(value.split("\\s*,\\s*"));
  }
}
