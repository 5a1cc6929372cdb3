package org.tacitstm.it.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;

/** For-each loops, whose iterators have no barriers where nothing else can see them. */
class IteratorScenarios {
  private static final List<Integer> ITEMS = List.of(1, 2, 3, 4);

  private static int sum(Iterable<Integer> items) {
    int sum = 0;
    for (int item : items) {
      sum += item;
    }
    return sum;
  }

  @Test
  @SuppressWarnings("JdkObsolete") // Programs still use LinkedList.
  void oneLoopServesEveryKindOfCollection() {
    IdentityHashMap<Object, Integer> byIdentity = new IdentityHashMap<>();
    ITEMS.forEach(item -> byIdentity.put(new Object(), item));
    List<Iterable<Integer>> all =
        List.of(
            ITEMS,
            Set.copyOf(ITEMS),
            Arrays.asList(1, 2, 3, 4),
            new ArrayList<>(ITEMS),
            new ArrayList<>(List.of(9, 1, 2, 3, 4)).subList(1, 5),
            new ArrayDeque<>(ITEMS),
            new PriorityQueue<>(ITEMS),
            new HashSet<>(ITEMS),
            new LinkedHashSet<>(ITEMS),
            new TreeSet<>(ITEMS).headSet(9, true).descendingSet(),
            Collections.unmodifiableCollection(new LinkedList<>(ITEMS)),
            Collections.singleton(10),
            byIdentity.values(),
            () -> ITEMS.stream().iterator());
    for (Iterable<Integer> items : all) {
      assertEquals(20, Stm.atomic(() -> sum(items) + sum(items)), items.getClass()::getName);
    }
  }

  @Test
  void aLoopSeesTheTransactionsOwnChanges() {
    assertTransparent(
        () -> new TreeSet<>(ITEMS),
        set -> {
          set.add(7);
          set.remove(2);
          List<Integer> sums = new ArrayList<>();
          for (int outer : set) {
            rolledBack(() -> sums.add(-1));
            sums.add(outer * sum(set));
          }
          return sums;
        });
  }

  @Test
  void aSharedIteratorThatALoopIsHandedIsUndone() {
    Iterator<Integer> shared = new ArrayList<>(ITEMS).iterator();
    rolledBack(() -> assertEquals(10, sum(() -> shared)));

    @SuppressWarnings("serial")
    List<Integer> handsItOut =
        new ArrayList<>() {
          @Override
          public Iterator<Integer> iterator() {
            return shared;
          }
        };
    rolledBack(() -> assertEquals(10, sum(handsItOut)));
    rolledBack(() -> assertEquals(10, sum(Collections.unmodifiableCollection(handsItOut))));
    assertEquals(1, shared.next());
  }

  @Test
  void anIteratorThatIsPassedOnIsUndoneByANestedScope() {
    List<Integer> list = new ArrayList<>(ITEMS);
    committed(
        () -> {
          Iterator<Integer> items = list.iterator();
          assertEquals(1, items.next());
          rolledBack(items::next);
          assertEquals(2, items.next());
        });
  }

  @Test
  @SuppressWarnings("ModifyCollectionInEnhancedForLoop")
  void aChangeDuringTheLoopIsNoticed() {
    List<Integer> list = new ArrayList<>(ITEMS);
    assertThrows(
        ConcurrentModificationException.class,
        () ->
            committed(
                () -> {
                  for (int item : list) {
                    list.add(item);
                  }
                }));
    assertEquals(ITEMS, list);
  }
}
