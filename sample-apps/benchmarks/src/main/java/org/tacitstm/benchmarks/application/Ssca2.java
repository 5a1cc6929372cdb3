package org.tacitstm.benchmarks.application;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Appends edges to adjacency arrays in tiny transactions, shaped like STAMP's ssca2. */
public final class Ssca2 implements Scenario {
  private static final int VERTICES = 32_768;
  private static final int MOST_EDGES = 8;

  private static final class Vertex {
    final int[] neighbours = new int[MOST_EDGES];
    int degree;

    /** Replaces the edges if they are full. Returns the change in the sum of the neighbours. */
    @Atomic
    int connect(int neighbour) {
      int change = neighbour;
      if (degree == MOST_EDGES) {
        change -= sumOfNeighbours();
        degree = 0;
      }
      neighbours[degree++] = neighbour;
      return change;
    }

    int sumOfNeighbours() {
      int sum = 0;
      for (int i = 0; i < degree; i++) {
        sum += neighbours[i];
      }
      return sum;
    }
  }

  private final Guard guard;
  private final Vertex[] vertices = new Vertex[VERTICES];

  public Ssca2(Guard guard) {
    this.guard = guard;
    Arrays.setAll(vertices, i -> new Vertex());
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Vertex from = vertices[random.nextInt(VERTICES)];
    int to = random.nextInt(VERTICES);
    return client.add(guard.call(from, () -> from.connect(to)));
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        Arrays.stream(vertices).mapToLong(Vertex::sumOfNeighbours).sum(),
        "the checksum of the edges");
  }
}
