package org.tacitstm.benchmarks.application;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** A travel agency's tables and customers, shaped like STAMP's vacation. */
public final class Vacation implements Scenario {
  private static final int KINDS = 3;
  private static final int OFFERS = 16_384;
  private static final int CUSTOMERS = 4_096;
  private static final int QUERIES = 4;
  private static final int CAPACITY = 5;

  private static final class Offer {
    int price;
    int booked;

    Offer(int price) {
      this.price = price;
    }
  }

  private record Query(int kind, int id, int price) {}

  private record Booking(Offer offer, int price) {}

  private final Guard guard;
  private final List<Map<Integer, Offer>> tables = new ArrayList<>();
  private final Map<Integer, List<Booking>> customers = new TreeMap<>();

  public Vacation(Guard guard) {
    this.guard = guard;
    Random random = new Random(1);
    for (int kind = 0; kind < KINDS; kind++) {
      Map<Integer, Offer> table = new TreeMap<>();
      for (int id = 0; id < OFFERS; id++) {
        table.put(id, new Offer(random.nextInt(50, 500)));
      }
      tables.add(table);
    }
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int customer = random.nextInt(CUSTOMERS);
    int percentile = random.nextInt(100);
    if (percentile < 5) {
      return client.add(-guard.call(this, () -> deleteCustomer(customer)));
    }
    Query[] queries = new Query[QUERIES];
    Arrays.setAll(
        queries,
        i -> new Query(random.nextInt(KINDS), random.nextInt(OFFERS), random.nextInt(50, 500)));
    if (percentile < 10) {
      guard.run(this, () -> changePrices(queries));
      return 0;
    }
    return client.add(guard.call(this, () -> reserve(customer, queries)));
  }

  /** Books the dearest free offer of each kind, and returns how many it booked. */
  @Atomic
  private int reserve(int customer, Query[] queries) {
    @Nullable Offer[] dearest = new Offer[KINDS];
    for (Query query : queries) {
      Offer offer = find(query);
      Offer best = dearest[query.kind()];
      if (offer.booked < CAPACITY && (best == null || offer.price > best.price)) {
        dearest[query.kind()] = offer;
      }
    }
    int booked = 0;
    for (Offer offer : dearest) {
      if (offer != null) {
        offer.booked++;
        customers
            .computeIfAbsent(customer, id -> new ArrayList<>())
            .add(new Booking(offer, offer.price));
        booked++;
      }
    }
    return booked;
  }

  @Atomic
  private int deleteCustomer(int customer) {
    List<Booking> bookings = customers.remove(customer);
    if (bookings == null) {
      return 0;
    }
    for (Booking booking : bookings) {
      booking.offer().booked--;
    }
    return bookings.size();
  }

  @Atomic
  private void changePrices(Query[] queries) {
    for (Query query : queries) {
      find(query).price = query.price();
    }
  }

  private Offer find(Query query) {
    return requireNonNull(tables.get(query.kind()).get(query.id()));
  }

  @Override
  public void check(List<Client> clients) {
    List<Offer> offers = tables.stream().flatMap(table -> table.values().stream()).toList();
    long made = Client.sumOfTallies(clients);
    Invariant.require(
        offers.stream().allMatch(offer -> offer.booked <= CAPACITY), "no offer is overbooked");
    Invariant.requireEqual(
        made, offers.stream().mapToLong(offer -> offer.booked).sum(), "the places taken");
    Invariant.requireEqual(
        made, customers.values().stream().mapToLong(List::size).sum(), "the bookings");
  }
}
