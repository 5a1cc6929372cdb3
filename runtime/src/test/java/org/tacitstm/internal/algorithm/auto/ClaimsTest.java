package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.algorithm.auto.Claims.Outcome;

class ClaimsTest {
  private static final long[] OWNERS = {
    Claims.owner(0), Claims.owner(1), Claims.owner(Claims.MOST_OWNERS - 1)
  };

  /** Several of them share their first slot in a small table. */
  private static final long[] KEYS = {
    0, 1, 32, 64, 33, Integer.MAX_VALUE, 1L << 32, (1L << 33) + 1
  };

  @Test
  void grantsExactlyWhatLeavesEveryWrittenLocationWithOneUser() {
    Random random = new Random(1);
    for (int round = 0; round < 2_000; round++) {
      long[] table = new long[32];
      Map<Long, Set<Long>> users = new HashMap<>();
      Set<Long> written = new HashSet<>();
      for (int step = 0; step < 20; step++) {
        long key = KEYS[random.nextInt(KEYS.length)];
        long owner = OWNERS[random.nextInt(OWNERS.length)];
        boolean toWrite = random.nextInt(4) == 0;
        Set<Long> known = users.computeIfAbsent(key, first -> new HashSet<>());
        if (Claims.isSeenToAllowWrite(table, 31, key, owner)) {
          assertTrue(written.contains(key) && known.equals(Set.of(owner)));
        }
        if (Claims.isSeenToAllowRead(table, 31, key, owner)) {
          assertTrue(known.contains(owner) || known.size() > 1);
        }
        boolean hasOthers = !Set.of(owner).containsAll(known);
        Outcome expected =
            known.isEmpty()
                ? Outcome.ADDED
                : hasOthers && (toWrite || written.contains(key))
                    ? Outcome.REFUSED
                    : Outcome.GRANTED;

        assertEquals(expected, Claims.claim(table, key, owner, toWrite));
        if (expected != Outcome.REFUSED) {
          known.add(owner);
          if (toWrite) {
            written.add(key);
          }
        }
      }
    }
  }

  @Test
  void aFullTableSaysSo() {
    long[] table = new long[4];
    for (long key = 0; key < table.length; key++) {
      assertEquals(Outcome.ADDED, Claims.claim(table, key, OWNERS[0], true));
    }
    assertEquals(Outcome.NO_ROOM, Claims.claim(table, 4, OWNERS[0], false));
  }

  @Test
  void theEmptyTableAllowsNothing() {
    for (long key : KEYS) {
      assertFalse(Claims.isSeenToAllowRead(Claims.NONE, 0, key, OWNERS[0]));
      assertFalse(Claims.isSeenToAllowWrite(Claims.NONE, 0, key, OWNERS[0]));
    }
  }

  @Test
  void threadsCanShareOutAnArrayOfNumbersAtAnyIndex() {
    int[] numbers = new int[2];
    assertNotEquals(Claims.keyOf(numbers, 16), Claims.keyOf(numbers, 20));
  }
}
