package org.tacitstm.benchmarks.peer;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tacitstm.benchmarks.peer.RefStm.Access;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;
import org.tacitstm.benchmarks.structure.LinkedSet;

/** Runs a set's operations in another STM's transactions, singly or four at a time. */
record RefSet<T>(RefStm<T, ?> stm, LinkedSet<T> set) implements KeySet, BatchMap {
  @Override
  public boolean contains(int key) {
    return stm.atomically(Access.READ, transaction -> set.contains(transaction, key));
  }

  @Override
  public boolean add(int key) {
    return stm.atomically(Access.UPDATE, transaction -> set.add(transaction, key));
  }

  @Override
  public boolean remove(int key) {
    return stm.atomically(Access.UPDATE, transaction -> set.remove(transaction, key));
  }

  @Override
  public int apply(int kinds, Integer first, Integer second, Integer third, Integer fourth) {
    return stm.atomically(
        kinds == ONLY_GETS ? Access.READ : Access.UPDATE,
        transaction ->
            BatchMap.applyEach(
                (kind, key) -> succeeds(transaction, kind, key),
                kinds,
                first,
                second,
                third,
                fourth));
  }

  @Override
  public void audit(IntConsumer keys) {
    // Even a transaction that runs alone can be re-run, so the keys are shown afterwards.
    stm.atomically(
            Access.LONG_READ,
            transaction -> {
              IntStream.Builder found = IntStream.builder();
              set.audit(transaction, found);
              return found.build();
            })
        .forEach(keys);
  }

  private boolean succeeds(T transaction, int kind, int key) {
    return switch (kind) {
      case GET -> set.contains(transaction, key);
      case PUT_IF_ABSENT -> set.add(transaction, key);
      default -> set.remove(transaction, key);
    };
  }
}
