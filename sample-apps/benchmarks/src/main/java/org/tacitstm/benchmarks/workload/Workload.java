package org.tacitstm.benchmarks.workload;

import static org.tacitstm.benchmarks.workload.Group.APPLICATIONS;
import static org.tacitstm.benchmarks.workload.Group.PAPER;
import static org.tacitstm.benchmarks.workload.Group.STRUCTURES;
import static org.tacitstm.benchmarks.workload.Group.WAITING;

import java.util.List;
import java.util.Locale;
import org.tacitstm.benchmarks.application.Bench7;
import org.tacitstm.benchmarks.application.DenseLoop;
import org.tacitstm.benchmarks.application.FillAndSort;
import org.tacitstm.benchmarks.application.Genome;
import org.tacitstm.benchmarks.application.GraphSearch;
import org.tacitstm.benchmarks.application.Intruder;
import org.tacitstm.benchmarks.application.Invoices;
import org.tacitstm.benchmarks.application.KMeans;
import org.tacitstm.benchmarks.application.Labyrinth;
import org.tacitstm.benchmarks.application.Ledger;
import org.tacitstm.benchmarks.application.Lee;
import org.tacitstm.benchmarks.application.ListShift;
import org.tacitstm.benchmarks.application.LruCache;
import org.tacitstm.benchmarks.application.OrderBooks;
import org.tacitstm.benchmarks.application.Ssca2;
import org.tacitstm.benchmarks.application.StockReport;
import org.tacitstm.benchmarks.application.Vacation;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Structures;
import org.tacitstm.benchmarks.waiting.Consumers;
import org.tacitstm.benchmarks.waiting.ReaderBesideWriter;
import org.tacitstm.benchmarks.waiting.Sleepers;

/** What the threads do. */
public enum Workload {
  VACATION(APPLICATIONS, "bookings in `TreeMap` tables, like STAMP's vacation"),
  GENOME(APPLICATIONS, "gene assembly in hash tables, like STAMP's genome"),
  INTRUDER(APPLICATIONS, "packet reassembly through two shared queues, like STAMP's intruder"),
  KMEANS(APPLICATIONS, "points added to 15 clusters, like STAMP's kmeans"),
  SSCA2(APPLICATIONS, "edges appended to 32,768 vertices, like STAMP's ssca2"),
  LABYRINTH(APPLICATIONS, "routing on a copy of a whole 64 x 64 x 3 maze, like STAMP's labyrinth"),
  LEE(APPLICATIONS, "short routes on a 300 x 300 board with a scratch grid, like Lee-TM"),
  BENCH7(APPLICATIONS, "a CAD model of 24,300 parts with 40% updates, like STMBench7"),
  LEDGER(APPLICATIONS, "payments among 10,000 `BigDecimal`s in a `HashMap`"),
  ORDER_BOOKS(APPLICATIONS, "16 orders at a time in one of 64 order books"),
  GRAPH_SEARCH(APPLICATIONS, "a breadth-first search of 500 nodes in collections of its own"),
  LRU_CACHE(APPLICATIONS, "one `LinkedHashMap` in access order"),
  STREAM_REPORT(APPLICATIONS, "500 items grouped and sorted by streams, with 10% updates"),
  TEXT(APPLICATIONS, "one of 256 invoices rendered by a `StringBuilder`"),
  FILL_SORT(APPLICATIONS, "filling and sorting one of 64 `int[256]`"),
  LIST_SHIFT(APPLICATIONS, "`add(0, x)` on one of 16 `ArrayList`s of 1,000"),
  DENSE_LOOP(APPLICATIONS, "adding to every element of one of 64 `long[1024]`"),
  BANK(STRUCTURES, "transfers among 1,024 accounts"),
  TREE_0(STRUCTURES, "a search tree of 50,000 keys, no updates"),
  TREE_10(STRUCTURES, "a search tree of 50,000 keys, 10% updates"),
  TREE_40(STRUCTURES, "a search tree of 50,000 keys, 40% updates"),
  HASHMAP(STRUCTURES, "four operations on a `HashMap` of 50,000 keys, each 10% an update"),
  TREEMAP(STRUCTURES, "the same on a `TreeMap`"),
  SLEEPERS(WAITING, "32 threads, each sleeping 1 ms on one of 1,024 shards"),
  SLEEPERS_IRREVOCABLE(WAITING, "the same, while one thread always updates an `AtomicLong` first"),
  READER(WAITING, "a short reader, beside a writer that sleeps 20 ms on other data"),
  READER_IRREVOCABLE(WAITING, "the same, while the writer updates an `AtomicLong` first"),
  CROWDED_BANK(WAITING, "the bank on 8 threads"),
  CONSUMERS(WAITING, "2 producers and 500 consumers on one queue, by `retry` or by `notifyAll`"),
  SKIPLIST_4_R90(PAPER, "skip list of 4 keys, 90% reads"),
  SKIPLIST_4_R10(PAPER, "skip list of 4 keys, 10% reads"),
  REDBLACK_4_R90(PAPER, "red-black tree of 4 keys, 90% reads"),
  REDBLACK_4_R10(PAPER, "red-black tree of 4 keys, 10% reads"),
  SKIPLIST_1024_R90(PAPER, "skip list of 1,024 keys, 90% reads"),
  SKIPLIST_1024_R10(PAPER, "skip list of 1,024 keys, 10% reads"),
  REDBLACK_1024_R90(PAPER, "red-black tree of 1,024 keys, 90% reads"),
  REDBLACK_1024_R10(PAPER, "red-black tree of 1,024 keys, 10% reads");

  public static final List<Workload> ALL = List.of(values());

  private static final int TREE_KEYS = 100_000;

  private final Group group;
  private final String description;

  Workload(Group group, String description) {
    this.group = group;
    this.description = description;
  }

  public static Workload named(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Group group() {
    return group;
  }

  /** In Markdown. */
  public String description() {
    return description;
  }

  /** Tells whether each operation keeps to one shard, so that a lock per shard can guard it. */
  public boolean isSharded() {
    return switch (this) {
      case KMEANS, SSCA2, ORDER_BOOKS, TEXT, FILL_SORT, LIST_SHIFT, DENSE_LOOP -> true;
      case SLEEPERS, SLEEPERS_IRREVOCABLE, READER, READER_IRREVOCABLE -> true;
      default -> false;
    };
  }

  /** The thread counts that the targets are about. */
  public List<Integer> threadCounts() {
    return switch (this) {
      case SLEEPERS, SLEEPERS_IRREVOCABLE -> List.of(32);
      case CROWDED_BANK -> List.of(8);
      default -> group == WAITING || group == PAPER ? List.of(2) : List.of(1, 2);
    };
  }

  /** Builds the workload's data for a contender. */
  public Scenario open(String contender, int threads) {
    Guard guard = Contenders.guardOf(contender);
    Structures structures = Contenders.structuresOf(contender);
    return switch (this) {
      case VACATION -> new Vacation(guard);
      case GENOME -> new Genome(guard);
      case INTRUDER -> new Intruder(guard);
      case KMEANS -> new KMeans(guard);
      case SSCA2 -> new Ssca2(guard);
      case LABYRINTH -> new Labyrinth(guard, threads);
      case LEE -> new Lee(guard, threads);
      case BENCH7 -> new Bench7(guard);
      case LEDGER -> new Ledger(guard);
      case ORDER_BOOKS -> new OrderBooks(guard);
      case GRAPH_SEARCH -> new GraphSearch(guard);
      case LRU_CACHE -> new LruCache(guard);
      case STREAM_REPORT -> new StockReport(guard);
      case TEXT -> new Invoices(guard);
      case FILL_SORT -> new FillAndSort(guard);
      case LIST_SHIFT -> new ListShift(guard);
      case DENSE_LOOP -> new DenseLoop(guard);
      case BANK, CROWDED_BANK -> new Bank(structures);
      case TREE_0 -> new SetOperations(structures::searchTree, TREE_KEYS, 0);
      case TREE_10 -> new SetOperations(structures::searchTree, TREE_KEYS, 10);
      case TREE_40 -> new SetOperations(structures::searchTree, TREE_KEYS, 40);
      case HASHMAP -> new MapBatches(structures::hashMap);
      case TREEMAP -> new MapBatches(structures::treeMap);
      case SLEEPERS, SLEEPERS_IRREVOCABLE -> new Sleepers(guard, this == SLEEPERS_IRREVOCABLE);
      case READER, READER_IRREVOCABLE -> new ReaderBesideWriter(guard, this == READER_IRREVOCABLE);
      case CONSUMERS -> new Consumers(guard);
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
}
