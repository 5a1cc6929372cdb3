package org.tacitstm.benchmarks.application;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Assembles a gene from overlapping reads, again and again. It is shaped like STAMP's genome. */
public final class Genome implements Scenario {
  private static final int SEGMENTS = 8_192;
  private static final int LENGTH = 32;
  private static final int READS = 12;

  private static final class Segment {
    final String bases;
    @Nullable Segment next;

    Segment(String bases) {
      this.bases = bases;
    }
  }

  private final Guard guard;
  private final String gene;
  private Set<String> seen = new HashSet<>();
  private Map<String, Segment> byStart = new HashMap<>();
  private Map<String, Segment> byEnd = new HashMap<>();
  private long assembled;

  public Genome(Guard guard) {
    this.guard = guard;
    StringBuilder bases = new StringBuilder();
    new Random(1)
        .ints(SEGMENTS + LENGTH - 1, 0, 4)
        .forEach(base -> bases.append("acgt".charAt(base)));
    gene = bases.toString();
  }

  @Override
  public long step(Client client) {
    String[] reads = new String[READS];
    for (int i = 0; i < READS; i++) {
      int start = ThreadLocalRandom.current().nextInt(SEGMENTS);
      reads[i] = gene.substring(start, start + LENGTH);
    }
    return client.add(guard.call(this, () -> addReads(reads)));
  }

  /** Returns how many of the reads were new. */
  @Atomic
  private int addReads(String[] reads) {
    int added = 0;
    for (String read : reads) {
      if (seen.add(read)) {
        link(new Segment(read));
        added++;
      }
    }
    if (seen.size() == SEGMENTS) {
      finishGene();
    }
    return added;
  }

  private void link(Segment segment) {
    String start = segment.bases.substring(0, LENGTH - 1);
    String end = segment.bases.substring(1);
    byStart.put(start, segment);
    byEnd.put(end, segment);
    segment.next = byStart.get(end);
    Segment previous = byEnd.get(start);
    if (previous != null) {
      previous.next = segment;
    }
  }

  private void finishGene() {
    String start = gene.substring(0, LENGTH - 1);
    StringBuilder sequence = new StringBuilder(start);
    for (Segment segment = byStart.get(start); segment != null; segment = segment.next) {
      sequence.append(segment.bases.charAt(LENGTH - 1));
    }
    Invariant.require(gene.contentEquals(sequence), "the segments spell the gene");
    assembled++;
    seen = new HashSet<>();
    byStart = new HashMap<>();
    byEnd = new HashMap<>();
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        Client.sumOfTallies(clients), assembled * SEGMENTS + seen.size(), "the segments");
    Invariant.requireEqual(seen.size(), byStart.size(), "the segments in the index");
  }
}
