package org.tacitstm.benchmarks.workload;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.tacitstm.benchmarks.structure.Structures;

/** What the threads do. */
public enum Workload {
  BANK("transfers among 1,024 accounts"),
  TREE_0("search tree, keys below 100,000, half full, no updates"),
  TREE_10("the same tree, 10% updates"),
  TREE_40("the same tree, 40% updates"),
  HASHMAP("`HashMap`, keys below 100,000, half full, four operations, each 10% an update"),
  TREEMAP("`TreeMap`, the same"),
  DISJOINT("each transaction writes its own thread's 256 accounts"),
  DISJOINT_BUSY("the same, with 64 rounds of arithmetic for each account"),
  LONG_READER("one thread sums the bank; the rest transfer. The geometric mean of the two rates"),
  SKIPLIST_4_R90("skip list of 4 keys, 90% reads"),
  SKIPLIST_4_R10("skip list of 4 keys, 10% reads"),
  REDBLACK_4_R90("red-black tree of 4 keys, 90% reads"),
  REDBLACK_4_R10("red-black tree of 4 keys, 10% reads"),
  SKIPLIST_1024_R90("skip list of 1,024 keys, 90% reads"),
  SKIPLIST_1024_R10("skip list of 1,024 keys, 10% reads"),
  REDBLACK_1024_R90("red-black tree of 1,024 keys, 90% reads"),
  REDBLACK_1024_R10("red-black tree of 1,024 keys, 10% reads"),
  SWEEP_100K("one transaction reads and writes 100,000 accounts"),
  SWEEP_1M("the same for 1,000,000");

  public static final List<Workload> ALL = List.of(values());
  public static final List<Workload> TREES = between(TREE_0, TREE_40);
  public static final List<Workload> MAPS = between(HASHMAP, TREEMAP);
  public static final List<Workload> TREES_AND_MAPS = between(TREE_0, TREEMAP);
  public static final List<Workload> BANK_TREES_AND_MAPS = between(BANK, TREEMAP);
  public static final List<Workload> MAIN = between(BANK, LONG_READER);
  public static final List<Workload> AVSTM_PAPER = between(SKIPLIST_4_R90, REDBLACK_1024_R10);

  public static final List<Workload> SWEEPS = between(SWEEP_100K, SWEEP_1M);

  private static final int TREE_KEYS = 100_000;

  private final String description;

  Workload(String description) {
    this.description = description;
  }

  public static Workload named(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** In Markdown. */
  public String description() {
    return description;
  }

  Scenario on(Structures structures, int threads) {
    return switch (this) {
      case BANK, LONG_READER -> new Bank(structures);
      case TREE_0 -> new SetOperations(structures::searchTree, TREE_KEYS, 0);
      case TREE_10 -> new SetOperations(structures::searchTree, TREE_KEYS, 10);
      case TREE_40 -> new SetOperations(structures::searchTree, TREE_KEYS, 40);
      case HASHMAP -> new MapBatches(structures::hashMap);
      case TREEMAP -> new MapBatches(structures::treeMap);
      case DISJOINT -> new DisjointWriters(structures, threads, 256, 0);
      case DISJOINT_BUSY -> new DisjointWriters(structures, threads, 256, 64);
      case SWEEP_100K -> new DisjointWriters(structures, threads, 100_000, 0);
      case SWEEP_1M -> new DisjointWriters(structures, threads, 1_000_000, 0);
      case SKIPLIST_4_R90 -> new SetOperations(structures::skipList, 8, 10);
      case SKIPLIST_4_R10 -> new SetOperations(structures::skipList, 8, 90);
      case REDBLACK_4_R90 -> new SetOperations(structures::redBlackTree, 8, 10);
      case REDBLACK_4_R10 -> new SetOperations(structures::redBlackTree, 8, 90);
      case SKIPLIST_1024_R90 -> new SetOperations(structures::skipList, 2_048, 10);
      case SKIPLIST_1024_R10 -> new SetOperations(structures::skipList, 2_048, 90);
      case REDBLACK_1024_R90 -> new SetOperations(structures::redBlackTree, 2_048, 10);
      case REDBLACK_1024_R10 -> new SetOperations(structures::redBlackTree, 2_048, 90);
    };
  }

  private static List<Workload> between(Workload first, Workload last) {
    return Arrays.stream(values())
        .filter(each -> each.compareTo(first) >= 0 && each.compareTo(last) <= 0)
        .toList();
  }
}
