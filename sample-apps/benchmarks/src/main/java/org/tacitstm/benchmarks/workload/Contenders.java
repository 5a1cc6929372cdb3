package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.stream.Stream;
import org.tacitstm.Stm;
import org.tacitstm.benchmarks.guard.AtomicStructures;
import org.tacitstm.benchmarks.guard.ReadWriteLockStructures;
import org.tacitstm.benchmarks.guard.SynchronizedStructures;
import org.tacitstm.benchmarks.peer.ClojureMaps;
import org.tacitstm.benchmarks.peer.ClojureRefs;
import org.tacitstm.benchmarks.peer.Multiverse;
import org.tacitstm.benchmarks.peer.RefStructures;
import org.tacitstm.benchmarks.peer.ScalaMaps;
import org.tacitstm.benchmarks.peer.ScalaStm;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.structure.Structures;
import org.tacitstm.internal.config.AlgorithmChoice;

/** The ways to synchronize that are compared, by name. */
public final class Contenders {
  public static final String AUTO = "auto";

  /** The default algorithm of another agent jar, such as the last release. */
  public static final String BASELINE = "baseline";

  public static final String SYNCHRONIZED = "synchronized";
  public static final String SHARD_LOCKS = "shard-locks";
  public static final String READ_WRITE_LOCK = "rwlock";
  public static final String SCALA_STM = "scalastm";
  public static final String SCALA_MAPS = "scalastm-maps";
  public static final String MULTIVERSE = "multiverse";
  public static final String CLOJURE = "clojure";
  public static final String CLOJURE_MAPS = "clojure-maps";

  public static final List<String> ALGORITHMS = AlgorithmChoice.names();

  public static final List<String> PEERS =
      List.of(SCALA_STM, SCALA_MAPS, MULTIVERSE, CLOJURE, CLOJURE_MAPS);

  public static final List<String> ALL =
      Stream.of(ALGORITHMS, List.of(SYNCHRONIZED, SHARD_LOCKS, READ_WRITE_LOCK), PEERS)
          .flatMap(List::stream)
          .toList();

  private Contenders() {}

  public static boolean isTacit(String contender) {
    return contender.equals(BASELINE) || ALGORITHMS.contains(contender);
  }

  /** Tells whether the contender has a version of the workload. */
  public static boolean canRun(String contender, Workload workload) {
    return switch (contender) {
      case SHARD_LOCKS -> workload.isSharded();
      case SCALA_MAPS, CLOJURE_MAPS -> workload == Workload.HASHMAP || workload == Workload.TREEMAP;
      case READ_WRITE_LOCK, SCALA_STM, MULTIVERSE, CLOJURE ->
          workload.group() == Group.STRUCTURES || workload.group() == Group.PAPER;
      default -> true;
    };
  }

  /** The locks that a user would write, and the peer that is the fastest when all of them run. */
  public static List<String> rivalsOn(Workload workload) {
    return switch (workload) {
      case BANK -> List.of(SYNCHRONIZED, MULTIVERSE);
      case TREE_0, TREE_10, TREE_40, HASHMAP -> List.of(SYNCHRONIZED, SCALA_STM);
      case TREEMAP -> List.of(SYNCHRONIZED, SCALA_MAPS);
      default -> workload.isSharded() ? List.of(SYNCHRONIZED, SHARD_LOCKS) : List.of(SYNCHRONIZED);
    };
  }

  static Guard guardOf(String contender) {
    if (isTacit(contender)) {
      Stm.requireAgent();
      if (!contender.equals(BASELINE) && !Stm.algorithm().equals(contender)) {
        throw new IllegalStateException("The agent runs " + Stm.algorithm() + ", not " + contender);
      }
      return Guard.TRANSACTION;
    }
    return contender.equals(SHARD_LOCKS) ? Guard.SHARD_LOCKS : Guard.GLOBAL_LOCK;
  }

  static Structures structuresOf(String contender) {
    return switch (contender) {
      case SYNCHRONIZED, SHARD_LOCKS -> new SynchronizedStructures();
      case READ_WRITE_LOCK -> new ReadWriteLockStructures();
      case SCALA_STM -> new RefStructures<>(new ScalaStm());
      case SCALA_MAPS -> new ScalaMaps();
      case MULTIVERSE -> new RefStructures<>(new Multiverse());
      case CLOJURE -> new RefStructures<>(new ClojureRefs());
      case CLOJURE_MAPS -> new ClojureMaps();
      default -> new AtomicStructures();
    };
  }
}
