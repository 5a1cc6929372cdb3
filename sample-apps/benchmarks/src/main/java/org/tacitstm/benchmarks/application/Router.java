package org.tacitstm.benchmarks.application;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Lays wires that may not cross. Each client rips up its oldest, so the board never fills. */
abstract class Router implements Scenario {
  static final int FREE = 0;
  static final int[] NO_ROUTE = {};

  private static final int WIRES_ON_BOARD = 32;

  @SuppressWarnings("ArrayRecordComponent") // Wires are never compared.
  private record Wire(int id, int[] cells) {}

  private final Guard guard;
  private final List<Deque<Wire>> wiresByClient;
  private final AtomicInteger ids = new AtomicInteger();

  Router(Guard guard, int threads) {
    this.guard = guard;
    wiresByClient = Stream.<Deque<Wire>>generate(ArrayDeque::new).limit(threads).toList();
  }

  abstract int cellCount();

  abstract int ownerOf(int cell);

  abstract int randomEndFor(int start);

  /** Claims a shortest free route, and returns its cells. */
  abstract int[] lay(Client client, int wire, int start, int end);

  abstract void ripUp(int[] cells);

  @Override
  public final long step(Client client) {
    Deque<Wire> wires = wiresByClient.get(client.number());
    if (wires.size() > WIRES_ON_BOARD / wiresByClient.size()) {
      int[] oldest = wires.remove().cells();
      guard.run(this, () -> ripUp(oldest));
      client.add(-oldest.length);
    }
    int id = ids.incrementAndGet();
    int start = ThreadLocalRandom.current().nextInt(cellCount());
    int end = randomEndFor(start);
    int[] cells = guard.call(this, () -> lay(client, id, start, end));
    wires.add(new Wire(id, cells));
    return client.add(cells.length);
  }

  @Override
  public final void check(List<Client> clients) {
    for (Deque<Wire> wires : wiresByClient) {
      for (Wire wire : wires) {
        Invariant.require(
            Arrays.stream(wire.cells()).allMatch(cell -> ownerOf(cell) == wire.id()),
            "a wire owns its cells");
      }
    }
    long taken = IntStream.range(0, cellCount()).filter(cell -> ownerOf(cell) != FREE).count();
    Invariant.requireEqual(Client.sumOfTallies(clients), taken, "the number of cells taken");
  }
}
