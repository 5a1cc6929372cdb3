package org.tacitstm.benchmarks.application;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** One {@code LinkedHashMap} in access order, so that even a hit writes. */
public final class LruCache implements Scenario {
  private static final int CAPACITY = 4_096;
  private static final int KEYS = 4 * CAPACITY;

  private final Guard guard;
  private final Map<Integer, String> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long hits;
  private long evictions;

  public LruCache(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    double uniform = ThreadLocalRandom.current().nextDouble();
    int key = (int) (uniform * uniform * uniform * KEYS);
    client.add(1);
    return guard.call(this, () -> get(key)).length();
  }

  @Atomic
  private String get(int key) {
    String value = entries.get(key);
    if (value != null) {
      hits++;
      return value;
    }
    value = load(key);
    entries.put(key, value);
    if (entries.size() > CAPACITY) {
      entries.remove(entries.keySet().iterator().next());
      evictions++;
    }
    return value;
  }

  private static String load(int key) {
    return "value-" + key;
  }

  @Override
  public void check(List<Client> clients) {
    entries.forEach(
        (key, value) -> Invariant.require(value.equals(load(key)), "a key has its own value"));
    Invariant.require(entries.size() <= CAPACITY, "the cache keeps to its capacity");
    Invariant.requireEqual(
        Client.sumOfTallies(clients), hits + evictions + entries.size(), "the requests");
  }
}
