package org.tacitstm.verification.explorer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.history.History;

/**
 * The programs and bounds that every algorithm is held to, with a slot for each variable and with
 * one for all. The deep set runs with {@code -Dexplore=deep}.
 */
public abstract class StandardExploration {
  private record Part(String name, List<String> programs, boolean buffered) {}

  /** Returns a new explorer of the algorithm with so many lock-table slots. */
  protected abstract Explorer explorer(int locks);

  /** Returns the quick set's bound for two threads; three get one fewer, and the deep set more. */
  protected int preemptions() {
    return 3;
  }

  /** Returns a bound that no set exceeds, for an algorithm whose attempts take many steps. */
  protected int mostPreemptions() {
    return Integer.MAX_VALUE;
  }

  /**
   * Returns the bound for each part of {@link #deepSet}, unless {@code -Dexplore.bounds} gives
   * them, with 0 to skip one.
   */
  private List<Integer> deepBounds() {
    int more = Integer.getInteger("explore.preemptions", preemptions() + 1);
    return List.of(more + 2, more - 1, more - 1, more - 3, more, more - 1, more);
  }

  /** Returns the triples of the quick set. The deep set has them all. */
  protected List<String> quickTriples() {
    return Programs.TRIPLES;
  }

  /** Tells whether the number of slots makes a difference. */
  protected boolean hasLockTable() {
    return true;
  }

  @Test
  void aTransactionWithNoRivalCommits() {
    for (int locks : tableSizes()) {
      for (History history : explorer(locks).explore(Programs.all(1, 3, 2)).histories()) {
        assertTrue(history.has("1:commit"), history::toString);
      }
    }
  }

  @ParameterizedTest(name = "store buffers: {0}")
  @ValueSource(booleans = {false, true})
  void quickSet(boolean buffered) {
    if (buffered) {
      explore("listed pairs", Programs.PAIRS, preemptions() - 1, true);
    } else {
      explore("2 of 2", Programs.all(2, 2, 2), preemptions(), false);
      explore("listed pairs", Programs.PAIRS, preemptions(), false);
    }
    explore("listed triples", quickTriples(), preemptions() - (buffered ? 2 : 1), buffered);
    explore("one alone", Programs.WITH_ONE_ALONE, preemptions() - 1, buffered);
  }

  @Test
  @EnabledIfSystemProperty(named = "explore", matches = "deep")
  void deepSet() {
    String given = System.getProperty("explore.bounds");
    List<Integer> bounds =
        given == null
            ? deepBounds()
            : Stream.of(given.split(",", -1)).map(Integer::valueOf).toList();
    List<Part> parts =
        List.of(
            new Part("2 of 2", Programs.all(2, 2, 2), true),
            new Part("2 of 3", Programs.all(2, 3, 2), false),
            new Part("3 of 1", Programs.all(3, 1, 3), true),
            new Part("3 of 2", Programs.all(3, 2, 2), false),
            new Part("listed pairs", Programs.PAIRS, true),
            new Part("listed triples", Programs.TRIPLES, true),
            new Part("one alone", Programs.WITH_ONE_ALONE, true));
    assertEquals(parts.size(), bounds.size(), "explore.bounds needs a number for each part");
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      if (given == null || bounds.get(i) > 0) {
        explore(part.name, part.programs, bounds.get(i), part.buffered);
      }
    }
  }

  private void explore(String name, List<String> programs, int wanted, boolean buffered) {
    int preemptions = Math.min(wanted, mostPreemptions());
    for (int locks : tableSizes()) {
      Explorer explorer = explorer(locks).preemptions(Math.max(1, preemptions));
      Result result = (buffered ? explorer.totalStoreOrder() : explorer).explore(programs);
      if (System.getProperty("explore") != null) {
        System.out.printf(
            "%s, %s, locks=%d, %s, %d preemptions: %s%n",
            getClass().getSimpleName(),
            name,
            locks,
            buffered ? "TSO" : "SC",
            Math.max(1, preemptions),
            result);
      }
    }
  }

  private int[] tableSizes() {
    return hasLockTable() ? new int[] {4, 1} : new int[] {4};
  }
}
