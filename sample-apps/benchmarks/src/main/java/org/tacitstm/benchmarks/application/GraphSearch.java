package org.tacitstm.benchmarks.application;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Searches a shared graph breadth first, in collections of its own, and marks where it ended. */
public final class GraphSearch implements Scenario {
  private static final int NODES = 50_000;
  private static final int DEGREE = 4;
  private static final int NEIGHBOURHOOD = 500;

  private static final class Node {
    final List<Node> edges = new ArrayList<>();
    long score;
  }

  private final Guard guard;
  private final List<Node> nodes = Stream.generate(Node::new).limit(NODES).toList();

  public GraphSearch(Guard guard) {
    this.guard = guard;
    Random random = new Random(1);
    for (Node node : nodes) {
      random.ints(DEGREE, 0, NODES).forEach(target -> node.edges.add(nodes.get(target)));
    }
  }

  @Override
  public long step(Client client) {
    Node start = nodes.get(ThreadLocalRandom.current().nextInt(NODES));
    return client.add(guard.call(this, () -> rewardPoorestNear(start)));
  }

  /** Adds its distance to the score of the nearby node that has the lowest, and returns that. */
  @Atomic
  private int rewardPoorestNear(Node start) {
    Map<Node, Integer> distances = new HashMap<>();
    Queue<Node> frontier = new ArrayDeque<>();
    distances.put(start, 1);
    frontier.add(start);
    Node poorest = start;
    while (!frontier.isEmpty() && distances.size() < NEIGHBOURHOOD) {
      Node node = frontier.remove();
      if (node.score < poorest.score) {
        poorest = node;
      }
      int distance = requireNonNull(distances.get(node));
      for (Node next : node.edges) {
        if (distances.putIfAbsent(next, distance + 1) == null) {
          frontier.add(next);
        }
      }
    }
    int reward = requireNonNull(distances.get(poorest));
    poorest.score += reward;
    return reward;
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        nodes.stream().mapToLong(node -> node.score).sum(),
        "the total score");
  }
}
