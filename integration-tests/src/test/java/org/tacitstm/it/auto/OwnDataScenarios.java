package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Background.awaitThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/** With no setting, writers of their own data come to overlap, and stay isolated when they do. */
class OwnDataScenarios {
  private static final int BOXES = 64;

  private final List<Box[]> shards = Stream.generate(OwnDataScenarios::shard).limit(2).toList();
  private final AtomicInteger writingInPlace = new AtomicInteger();
  private final AtomicInteger overlaps = new AtomicInteger();
  private final AtomicBoolean stop = new AtomicBoolean();

  private static Box[] shard() {
    return Stream.generate(Box::new).limit(BOXES).toArray(Box[]::new);
  }

  @Atomic
  private void raise(Box[] shard) {
    for (Box box : shard) {
      box.value++;
    }
    lookForAnotherWriter(shard[0], shard[0].value);
  }

  /** A buffered write is not yet in its field. */
  @Untracked
  private void lookForAnotherWriter(Box box, int written) {
    if (box.value == written) {
      if (writingInPlace.incrementAndGet() > 1) {
        overlaps.incrementAndGet();
      }
      for (int i = 0; i < 200; i++) {
        Thread.onSpinWait();
      }
      writingInPlace.decrementAndGet();
    }
  }

  private int raiseUntilStopped(Box[] shard) {
    int commits = 0;
    for (; !stop.get(); commits++) {
      raise(shard);
    }
    return commits;
  }

  @Test
  void aReaderOfEveryShardSeesEachWhole() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    List<Background<Integer>> writers =
        shards.stream().map(shard -> Background.call(() -> raiseUntilStopped(shard))).toList();
    try {
      for (int round = 0; round < 4; round++) {
        overlaps.set(0);
        awaitThat("writers that overlap in place", () -> overlaps.get() > 1_000);
        assertTrue(Stm.atomic(() -> shards.stream().allMatch(OwnDataScenarios::isLevel)));
      }
    } finally {
      stop.set(true);
    }
    for (int i = 0; i < shards.size(); i++) {
      assertEquals(writers.get(i).result(), shards.get(i)[0].value);
      assertTrue(isLevel(shards.get(i)));
    }
  }

  private static boolean isLevel(Box[] shard) {
    return Stream.of(shard).allMatch(box -> box.value == shard[0].value);
  }
}
