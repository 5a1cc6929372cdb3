package org.tacitstm.it.diagnostics;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.collections4.collection.SynchronizedCollection;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;

/** Does a known amount of everything that the diagnostics tell of. */
final class Shop {
  static final int SALES = 10;
  static final Duration PATIENCE = Duration.ofMillis(30);

  private final long[] shelves = new long[100];
  private final Random random = new Random(1);
  private final AtomicLong visits = new AtomicLong();
  private final Collection<String> tags =
      SynchronizedCollection.synchronizedCollection(new HashSet<>());
  int stock = 100;
  int price = 5;
  int revenue;
  boolean open;

  public static void main(String[] arguments) {
    Shop shop = new Shop();
    shop.trade();
    Rival.stage(shop::appraise, shop::toggle);
    Rival.stage(shop::lookLate, shop::toggle);
    shop.count(10);
    shop.count(30);
    try {
      shop.sell(1000);
    } catch (IllegalStateException soldOut) {
      System.out.println(soldOut.getMessage());
    }
    try {
      shop.awaitDelivery();
    } catch (TransactionTimeoutException expected) {
      System.out.println("no delivery");
    }
    shop.raffle();
    shop.tag();
    shop.audit();
    shop.close();
    Stm.atomic(() -> System.out.println("closing"));
  }

  /** Commits {@link #SALES} sales, of which one loses an attempt, and two irrevocable visits. */
  void trade() {
    Rival.stage(() -> sell(1), () -> sell(1));
    for (int sale = 2; sale < SALES; sale++) {
      sell(1);
    }
    visit();
    visit();
  }

  @Atomic
  void sell(int items) {
    int left = stock - items;
    if (left < 0) {
      throw new IllegalStateException("sold out");
    }
    Rival.strike();
    stock = left;
    book(items * price);
  }

  @Atomic
  void book(int amount) {
    revenue += amount;
  }

  @Atomic
  void toggle() {
    open = !open;
  }

  @Atomic
  int appraise() {
    int items = stock;
    Rival.strike();
    return items * price;
  }

  @Atomic
  boolean lookLate() {
    Rival.strike();
    return open;
  }

  @Atomic
  long count(int length) {
    long[] sum = new long[1];
    for (int i = 0; i < 2 * length; i++) {
      sum[0] += shelves[i % length];
    }
    return sum[0];
  }

  @Atomic
  void awaitDelivery() {
    if (stock < 1000) {
      Stm.retry(PATIENCE);
    }
  }

  @Atomic
  void visit() {
    visits.incrementAndGet();
  }

  @Atomic
  int raffle() {
    return draw();
  }

  private int draw() {
    return random.nextInt(6);
  }

  @Atomic
  void tag() {
    tags.add("new");
  }

  @Atomic
  void close() {
    revenue -= audit();
  }

  @Atomic(irrevocable = true)
  int audit() {
    return revenue;
  }
}
