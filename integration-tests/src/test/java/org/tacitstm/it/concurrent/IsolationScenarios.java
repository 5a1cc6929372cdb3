package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.race;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** Transactions appear to run one at a time, even to an attempt that will abort. */
class IsolationScenarios {
  private final Trace anomalies = new Trace();

  /** Notes what even an attempt that aborts must never see, unless the algorithm is not opaque. */
  private void expect(boolean consistent, String anomaly) {
    if (!consistent && !Stm.algorithm().equals("avstm-ss")) {
      anomalies.add(anomaly);
    }
  }

  @AfterEach
  void noAttemptSawAnAnomaly() {
    assertEquals(Set.of(), Set.copyOf(anomalies.events()));
  }

  private static int random(int bound) {
    return ThreadLocalRandom.current().nextInt(bound);
  }

  @Test
  void aSumOfCellsThatFlipTogetherIsAllOrNothing() {
    int[] cells = new int[1000];
    Supplier<Integer> sum =
        () -> {
          int total = 0;
          for (int cell : cells) {
            total += cell;
          }
          expect(total % cells.length == 0, "a partial flip");
          return total;
        };
    race(
        40,
        () -> committed(() -> Arrays.fill(cells, 1 - cells[0])),
        () -> assertEquals(0, Stm.atomic(sum) % cells.length));
  }

  @Test
  void transfersKeepTheTotalDespiteRollbacksAndIrrevocableOnes() {
    long[] accounts = new long[24];
    Action transfer =
        () -> {
          accounts[random(accounts.length)] -= 5;
          rolledBack(() -> accounts[random(accounts.length)] += 1000);
          if (random(50) == 0) {
            runAlone();
          }
          accounts[random(accounts.length)] += 5;
        };
    Supplier<Long> audit =
        () -> {
          long total = LongStream.of(accounts.clone()).sum();
          expect(total == 0, "a partial transfer");
          return total;
        };
    race(
        3000,
        () -> committed(transfer),
        () -> committed(transfer),
        () -> rolledBack(() -> accounts[random(accounts.length)]++),
        () -> assertEquals(0, Stm.atomic(audit)));
    assertEquals(0, LongStream.of(accounts).sum());
  }

  @SuppressWarnings("UnusedVariable") // Writing it is all that matters.
  private volatile boolean ranAlone;

  /** A volatile write makes a transaction run alone, even where irrevocability is forbidden. */
  private void runAlone() {
    ranAlone = true;
  }

  @Test
  void aSearchFindsThePermanentKeysWhileTheTreeRebalances() {
    TreeMap<Integer, Integer> tree = new TreeMap<>();
    IntStream.range(0, 64).forEach(key -> tree.put(2 * key, key));
    Runnable toggle =
        () -> {
          int key = 2 * random(64) + 1;
          committed(() -> tree.compute(key, (same, old) -> old == null ? -1 : null));
        };
    Runnable search =
        () -> {
          int key = random(64);
          Supplier<Integer> get =
              () -> {
                Integer found = tree.get(2 * key);
                expect(found != null, "a missing key");
                return found;
              };
          assertEquals(key, Stm.atomic(get));
        };
    race(3000, toggle, toggle, search);
    assertEquals(tree.size(), List.copyOf(tree.keySet()).size());
  }

  @Test
  void itemsMovedBetweenCollectionsAreNeitherLostNorDoubled() {
    List<Collection<Integer>> places =
        List.of(
            new ArrayList<>(IntStream.range(0, 40).boxed().toList()),
            new HashSet<>(),
            new LinkedHashSet<>(),
            new TreeSet<>(),
            new ArrayDeque<>(),
            new PriorityQueue<>());
    Action move =
        () -> {
          Iterator<Integer> source = places.get(random(places.size())).iterator();
          if (source.hasNext()) {
            Integer item = source.next();
            source.remove();
            places.get(random(places.size())).add(item);
          }
        };
    Supplier<Integer> sum =
        () -> places.stream().flatMap(Collection::stream).reduce(0, Integer::sum);
    race(
        500,
        () -> committed(move),
        () -> committed(move),
        () -> assertEquals(780, Stm.atomic(sum)));
    assertEquals(780, sum.get());
  }

  @Test
  void thereIsNoWriteSkew() {
    Box[] flags = {new Box(1), new Box(1)};
    IntFunction<Runnable> clearOwn =
        own ->
            () -> {
              committed(() -> flags[own].value = flags[0].value + flags[1].value == 2 ? 0 : 1);
              assertNotEquals(0, Stm.atomic(() -> flags[0].value + flags[1].value));
            };
    race(10_000, clearOwn.apply(0), clearOwn.apply(1));
  }

  @Test
  void aTransactionSeesEveryCommitThatEndedBeforeItBegan() {
    Box box = new Box();
    AtomicInteger announced = new AtomicInteger();
    race(
        10_000,
        () -> announced.set(Stm.atomic(() -> ++box.value)),
        () -> {
          int earlier = announced.get();
          assertTrue(Stm.atomic(() -> box.value) >= earlier);
        });
  }

  @Test
  void whatAnUndoneScopeReadStillCounts() {
    Box full = new Box();
    Box copy = new Box();
    Action fillOnce =
        () ->
            Stm.orElse(
                () -> full.value == copy.value ? Transactions.<Integer>retry() : copy.value++,
                () -> full.value++);
    Runnable step =
        () -> {
          committed(fillOnce);
          int lead = Stm.atomic(() -> full.value - copy.value);
          assertTrue(lead == 0 || lead == 1, "lead " + lead);
        };
    race(3000, step, step);
  }

  @Test
  void textMadeFromSharedStateIsNeverTorn() {
    record Pair(StringBuilder text, List<Character> list) {}
    char[] chars = "aaaaaaaa".toCharArray();
    Pair pair = new Pair(new StringBuilder("a"), new ArrayList<>(List.of('a')));
    Action flip =
        () -> {
          char next = chars[0] == 'a' ? '€' : 'a';
          Arrays.fill(chars, next);
          pair.text().replace(0, 1, String.valueOf(next));
          pair.list().set(0, next);
        };
    String template = "########Pair[text=#, list=[#]]";
    Set<String> whole = Set.of(template.replace('#', 'a'), template.replace('#', '€'));
    race(
        1000,
        () -> committed(flip),
        () -> {
          String seen = Stm.atomic(() -> new String(chars) + pair);
          assertTrue(whole.contains(seen), seen);
        });
  }

  @Test
  void aCommitLeavesAdjacentBytesToTheirPlainOwner() {
    byte[] bytes = new byte[2];
    byte[] expected = new byte[1];
    race(
        10_000,
        () -> committed(() -> bytes[0]++),
        () -> rolledBack(() -> bytes[0]++),
        () -> assertEquals(++expected[0], ++bytes[1]));
  }

  @Test
  void aConflictCannotBeCaught() {
    Box left = new Box();
    Box right = new Box();
    AtomicInteger commits = new AtomicInteger();
    Action swallowing =
        () -> {
          try {
            left.value++;
            right.value++;
          } catch (Throwable conflict) {
            anomalies.add("caught " + conflict);
          } finally {
            Stm.afterCommit(commits::incrementAndGet);
          }
        };
    race(5000, () -> committed(swallowing), () -> committed(swallowing));
    assertEquals(commits.get(), left.value);
    assertEquals(commits.get(), right.value);
  }

  @Test
  void anExceptionNeverComesFromAStateThatDidNotExist() {
    Box left = new Box();
    Box right = new Box();
    race(
        5000,
        () -> committed(() -> right.value = ++left.value),
        () -> committed(() -> assertEquals(left.value, right.value)));
  }
}
