package org.tacitstm.benchmarks.application;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Matches batches of limit orders in independent books. */
public final class OrderBooks implements Scenario {
  private static final int BOOKS = 64;
  private static final int BATCH = 16;
  private static final int MOST_ORDERS_AT_A_PRICE = 16;

  private record Order(boolean buys, int price, int quantity) {}

  private static final class RestingOrder {
    int quantity;

    RestingOrder(int quantity) {
      this.quantity = quantity;
    }
  }

  private static final class Book {
    final NavigableMap<Integer, Deque<RestingOrder>> bids =
        new TreeMap<>(Comparator.reverseOrder());
    final NavigableMap<Integer, Deque<RestingOrder>> asks = new TreeMap<>();
    long traded;
    long expired;

    @Atomic
    void submit(List<Order> orders) {
      for (Order order : orders) {
        int left = match(order);
        if (left > 0) {
          rest(order, left);
        }
      }
    }

    private int match(Order order) {
      NavigableMap<Integer, Deque<RestingOrder>> opposite = order.buys() ? asks : bids;
      int left = order.quantity();
      while (left > 0 && !opposite.isEmpty()) {
        Map.Entry<Integer, Deque<RestingOrder>> best = opposite.firstEntry();
        if (order.buys() ? best.getKey() > order.price() : best.getKey() < order.price()) {
          break;
        }
        RestingOrder oldest = best.getValue().element();
        int filled = Math.min(left, oldest.quantity);
        left -= filled;
        oldest.quantity -= filled;
        traded += filled;
        if (oldest.quantity == 0) {
          best.getValue().remove();
          if (best.getValue().isEmpty()) {
            opposite.remove(best.getKey());
          }
        }
      }
      return left;
    }

    private void rest(Order order, int quantity) {
      Deque<RestingOrder> level =
          (order.buys() ? bids : asks).computeIfAbsent(order.price(), price -> new ArrayDeque<>());
      level.add(new RestingOrder(quantity));
      if (level.size() > MOST_ORDERS_AT_A_PRICE) {
        expired += level.remove().quantity;
      }
    }

    long quantityReceived() {
      long resting =
          Stream.of(bids, asks)
              .flatMap(side -> side.values().stream())
              .flatMap(Deque::stream)
              .mapToLong(order -> order.quantity)
              .sum();
      return resting + 2 * traded + expired;
    }

    boolean isCrossed() {
      return !bids.isEmpty() && !asks.isEmpty() && bids.firstKey() >= asks.firstKey();
    }
  }

  private final Guard guard;
  private final List<Book> books = Stream.generate(Book::new).limit(BOOKS).toList();

  public OrderBooks(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    List<Order> orders = new ArrayList<>(BATCH);
    for (int i = 0; i < BATCH; i++) {
      Order order =
          new Order(random.nextBoolean(), random.nextInt(990, 1_010), random.nextInt(1, 100));
      orders.add(order);
      client.add(order.quantity());
    }
    Book book = books.get(random.nextInt(BOOKS));
    guard.run(book, () -> book.submit(orders));
    return client.tally();
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.require(books.stream().noneMatch(Book::isCrossed), "no bid reaches an ask");
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        books.stream().mapToLong(Book::quantityReceived).sum(),
        "the quantity");
  }
}
