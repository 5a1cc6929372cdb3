package org.tacitstm.internal.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class HeadersTest {
  @Test
  void showsAHashOnceThereIsOne() {
    for (Object object : List.of(new Object(), new int[3], new String[0], new long[1][1])) {
      assertEquals(Headers.UNKNOWN, Headers.visibleHash(object));
      int hash = System.identityHashCode(object);
      assertEquals(hash, Headers.visibleHash(object));
      System.gc();
      assertEquals(hash, Headers.visibleHash(object));
    }
  }

  @Test
  void neverTakesALockForAHash() throws InterruptedException {
    Object lock = new Object();
    List<Integer> allowed = List.of(Headers.UNKNOWN, System.identityHashCode(lock));
    synchronized (lock) {
      assertTrue(allowed.contains(Headers.visibleHash(lock)));
      for (int waits = 0; waits < 2; waits++) {
        lock.wait(1); // Inflates the monitor.
        assertTrue(allowed.contains(Headers.visibleHash(lock)));
      }
    }
    assertTrue(allowed.contains(Headers.visibleHash(lock)));
  }
}
