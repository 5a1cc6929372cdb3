package org.tacitstm.benchmarks.application;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Adds points to their nearest clusters, shaped like STAMP's kmeans. The search needs no guard. */
public final class KMeans implements Scenario {
  private static final int POINTS = 4_096;
  private static final int CLUSTERS = 15;
  private static final int DIMENSIONS = 16;

  private static final class Cluster {
    final double[] sums = new double[DIMENSIONS];
    long members;

    @Atomic
    void add(double[] point) {
      members++;
      for (int i = 0; i < DIMENSIONS; i++) {
        sums[i] += point[i];
      }
    }
  }

  private final Guard guard;
  private final double[][] points = new double[POINTS][];
  private final Cluster[] clusters = new Cluster[CLUSTERS];

  public KMeans(Guard guard) {
    this.guard = guard;
    Random random = new Random(1);
    // Whole coordinates keep the sums exact in any order.
    Arrays.setAll(points, i -> random.ints(DIMENSIONS, 0, 100).asDoubleStream().toArray());
    Arrays.setAll(clusters, i -> new Cluster());
  }

  @Override
  public long step(Client client) {
    double[] point = points[ThreadLocalRandom.current().nextInt(POINTS)];
    Cluster cluster = clusters[nearestCentre(point)];
    guard.run(cluster, () -> cluster.add(point));
    return client.add(1 + sum(point));
  }

  /** The first points serve as the centres. */
  private int nearestCentre(double[] point) {
    int nearest = 0;
    double least = Double.MAX_VALUE;
    for (int centre = 0; centre < CLUSTERS; centre++) {
      double distance = 0;
      for (int i = 0; i < DIMENSIONS; i++) {
        double difference = point[i] - points[centre][i];
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        nearest = centre;
      }
    }
    return nearest;
  }

  private static long sum(double[] coordinates) {
    double sum = 0;
    for (double coordinate : coordinates) {
      sum += coordinate;
    }
    return (long) sum;
  }

  @Override
  public void check(List<Client> clients) {
    long total =
        Arrays.stream(clusters).mapToLong(cluster -> cluster.members + sum(cluster.sums)).sum();
    Invariant.requireEqual(
        Client.sumOfTallies(clients), total, "the sum of members and coordinates");
  }
}
