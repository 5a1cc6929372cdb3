package org.tacitstm.benchmarks.application;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Reports on a warehouse with streams, while one operation in ten moves stock. */
public final class StockReport implements Scenario {
  private static final int ITEMS = 500;
  private static final int CATEGORIES = 12;
  private static final int OPENING_STOCK = 100;

  private static final class Item {
    final String category;
    long stock = OPENING_STOCK;
    long deliveries;

    Item(int number) {
      category = "category-" + number % CATEGORIES;
    }
  }

  private final Guard guard;
  private final List<Item> items = new ArrayList<>();

  public StockReport(Guard guard) {
    this.guard = guard;
    IntStream.range(0, ITEMS).mapToObj(Item::new).forEach(items::add);
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    if (random.nextInt(10) > 0) {
      return checked(guard.call(this, this::stockByCategory));
    }
    Item from = items.get(random.nextInt(ITEMS));
    Item to = items.get(random.nextInt(ITEMS));
    guard.run(this, () -> moveHalf(from, to));
    return client.add(1);
  }

  @Atomic
  private List<Map.Entry<String, Long>> stockByCategory() {
    return items.stream()
        .filter(item -> item.stock > 0)
        .collect(
            Collectors.groupingBy(
                item -> item.category, Collectors.summingLong(item -> item.stock)))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue())
        .toList();
  }

  @Atomic
  private void moveHalf(Item from, Item to) {
    long moved = from.stock / 2;
    from.stock -= moved;
    to.stock += moved;
    to.deliveries++;
  }

  private static long checked(List<Map.Entry<String, Long>> report) {
    long total = 0;
    for (Map.Entry<String, Long> line : report) {
      total += line.getValue();
    }
    Invariant.requireEqual(ITEMS * OPENING_STOCK, total, "the stock in a report");
    return total;
  }

  @Override
  public void check(List<Client> clients) {
    checked(stockByCategory());
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        items.stream().mapToLong(item -> item.deliveries).sum(),
        "the deliveries");
  }
}
