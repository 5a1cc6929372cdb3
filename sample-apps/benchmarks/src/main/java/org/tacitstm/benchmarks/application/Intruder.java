package org.tacitstm.benchmarks.application;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Reassembles shuffled packets and scans the flows, shaped like STAMP's intruder. */
public final class Intruder implements Scenario {
  private static final int FLOWS_IN_BURST = 256;
  private static final int FRAGMENT_LENGTH = 8;
  private static final int MOST_FRAGMENTS = 8;
  private static final String SIGNATURE = "zz";

  private record Packet(long flow, int index, int fragments, String data) {}

  private final Guard guard;
  private final AtomicLong flowIds = new AtomicLong();
  private final Queue<Packet> captured = new ArrayDeque<>();
  private final Map<Long, List<Packet>> incomplete = new TreeMap<>();
  private final Queue<String> decoded = new ArrayDeque<>();
  private long checksumOfDecoded;

  public Intruder(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    Optional<Packet> packet = guard.call(this, this::capture);
    if (packet.isEmpty()) {
      List<Packet> burst = newBurst(client);
      guard.run(this, () -> receive(burst));
      return 0;
    }
    guard.run(this, () -> decode(packet.get()));
    return guard.call(this, this::takeFlow).filter(flow -> flow.contains(SIGNATURE)).isPresent()
        ? 1
        : 0;
  }

  @Atomic
  private void receive(List<Packet> burst) {
    captured.addAll(burst);
  }

  @Atomic
  private Optional<Packet> capture() {
    return Optional.ofNullable(captured.poll());
  }

  @Atomic
  private void decode(Packet packet) {
    List<Packet> fragments = incomplete.computeIfAbsent(packet.flow(), flow -> new ArrayList<>());
    fragments.add(packet);
    if (fragments.size() == packet.fragments()) {
      incomplete.remove(packet.flow());
      fragments.sort(Comparator.comparingInt(Packet::index));
      StringBuilder data = new StringBuilder();
      for (Packet fragment : fragments) {
        data.append(fragment.data());
      }
      String flow = data.toString();
      decoded.add(flow);
      checksumOfDecoded += flow.hashCode();
    }
  }

  @Atomic
  private Optional<String> takeFlow() {
    return Optional.ofNullable(decoded.poll());
  }

  private List<Packet> newBurst(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    List<Packet> burst = new ArrayList<>();
    long firstId = flowIds.getAndAdd(FLOWS_IN_BURST);
    for (int flow = 0; flow < FLOWS_IN_BURST; flow++) {
      int fragments = random.nextInt(1, MOST_FRAGMENTS + 1);
      char[] data = new char[fragments * FRAGMENT_LENGTH];
      for (int i = 0; i < data.length; i++) {
        data[i] = (char) random.nextInt('a', 'z' + 1);
      }
      client.add(new String(data).hashCode());
      for (int i = 0; i < fragments; i++) {
        burst.add(
            new Packet(
                firstId + flow,
                i,
                fragments,
                new String(data, i * FRAGMENT_LENGTH, FRAGMENT_LENGTH)));
      }
    }
    Collections.shuffle(burst, random);
    return burst;
  }

  @Override
  public void check(List<Client> clients) {
    while (!captured.isEmpty()) {
      decode(captured.remove());
    }
    Invariant.requireEqual(0, incomplete.size(), "the number of incomplete flows");
    Invariant.requireEqual(
        Client.sumOfTallies(clients), checksumOfDecoded, "the checksum of the flows");
  }
}
