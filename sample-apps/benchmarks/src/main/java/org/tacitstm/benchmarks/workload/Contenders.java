package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.stream.Stream;
import org.tacitstm.Stm;
import org.tacitstm.benchmarks.guard.AtomicStructures;
import org.tacitstm.benchmarks.guard.PlainStructures;
import org.tacitstm.benchmarks.guard.ReadWriteLockStructures;
import org.tacitstm.benchmarks.guard.SynchronizedStructures;
import org.tacitstm.benchmarks.peer.ClojureMaps;
import org.tacitstm.benchmarks.peer.ClojureRefs;
import org.tacitstm.benchmarks.peer.Multiverse;
import org.tacitstm.benchmarks.peer.RefStructures;
import org.tacitstm.benchmarks.peer.ScalaMaps;
import org.tacitstm.benchmarks.peer.ScalaStm;
import org.tacitstm.benchmarks.structure.Structures;
import org.tacitstm.internal.config.AlgorithmChoice;

/** The ways to synchronize that are compared, by name. */
public final class Contenders {
  public static final String AUTO = "auto";
  public static final String UNSYNCHRONIZED = "unsynchronized";

  /** Unsynchronized code in a JVM whose agent has run transactions over that same code. */
  public static final String OUTSIDE = "outside";

  public static final String SYNCHRONIZED = "synchronized";
  public static final String READ_WRITE_LOCK = "rwlock";
  public static final String SCALA_STM = "scalastm";
  public static final String SCALA_MAPS = "scalastm-maps";
  public static final String MULTIVERSE = "multiverse";
  public static final String CLOJURE = "clojure";
  public static final String CLOJURE_MAPS = "clojure-maps";

  public static final List<String> ALGORITHMS = AlgorithmChoice.names();

  /** The algorithms whose cost is linear in a transaction's size. */
  public static final List<String> GENERAL_PURPOSE = List.of(AUTO, "tl2", "norec");

  public static final List<String> PEERS =
      List.of(SCALA_STM, SCALA_MAPS, MULTIVERSE, CLOJURE, CLOJURE_MAPS);

  /** Those that come close enough to {@code auto} for the verdict on a target to turn on them. */
  public static final List<String> DECISIVE =
      List.of(
          UNSYNCHRONIZED,
          OUTSIDE,
          SYNCHRONIZED,
          AUTO,
          "tl2",
          "norec",
          SCALA_STM,
          SCALA_MAPS,
          MULTIVERSE,
          CLOJURE_MAPS);

  public static final List<String> ALL =
      Stream.of(List.of(UNSYNCHRONIZED, OUTSIDE, READ_WRITE_LOCK, SYNCHRONIZED), ALGORITHMS, PEERS)
          .flatMap(List::stream)
          .toList();

  private Contenders() {}

  /** Tells whether the combination makes sense at all. */
  public static boolean canRun(String contender, Workload workload, int threads) {
    if (workload == Workload.LONG_READER && threads < 2) {
      return false;
    }
    if (Workload.SWEEPS.contains(workload)) {
      return threads == 1 && GENERAL_PURPOSE.contains(contender);
    }
    return switch (contender) {
      case UNSYNCHRONIZED, OUTSIDE -> threads == 1;
      case SCALA_MAPS, CLOJURE_MAPS -> Workload.MAPS.contains(workload);
      default -> true;
    };
  }

  static Structures structuresOf(String contender) {
    return switch (contender) {
      case UNSYNCHRONIZED, OUTSIDE -> new PlainStructures();
      case SYNCHRONIZED -> new SynchronizedStructures();
      case READ_WRITE_LOCK -> new ReadWriteLockStructures();
      case SCALA_STM -> new RefStructures<>(new ScalaStm());
      case SCALA_MAPS -> new ScalaMaps();
      case MULTIVERSE -> new RefStructures<>(new Multiverse());
      case CLOJURE -> new RefStructures<>(new ClojureRefs());
      case CLOJURE_MAPS -> new ClojureMaps();
      default -> transactional(contender);
    };
  }

  private static Structures transactional(String algorithm) {
    Stm.requireAgent();
    if (!Stm.algorithm().equals(algorithm)) {
      throw new IllegalStateException("The agent runs " + Stm.algorithm() + ", not " + algorithm);
    }
    return new AtomicStructures();
  }
}
