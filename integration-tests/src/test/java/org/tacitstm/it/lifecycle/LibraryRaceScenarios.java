package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.tools.StandardError;

/** Runs with {@code check=races}. */
class LibraryRaceScenarios {
  @Test
  void aLibraryThatSynchronizesItselfRaisesNoAlarm() {
    Cache<Integer, Integer> cache = CacheBuilder.newBuilder().maximumSize(4).build();
    Runnable use =
        () -> {
          int key = ThreadLocalRandom.current().nextInt(8);
          if (cache.getIfPresent(key) == null) {
            cache.put(key, key);
          }
        };
    String warnings = StandardError.during(() -> Background.race(500, use, () -> Stm.atomic(use)));
    assertFalse(warnings.contains("race on"), warnings);
  }
}
