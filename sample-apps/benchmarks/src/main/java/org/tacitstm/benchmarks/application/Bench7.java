package org.tacitstm.benchmarks.application;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/**
 * A CAD model of assemblies and graphs of parts, with indexes, shaped like STMBench7's read-write
 * mix: traversals, look-ups, updates and changes of structure.
 */
public final class Bench7 implements Scenario {
  private static final int COMPOSITES = 243;
  private static final int PARTS_EACH = 100;
  private static final int FAN_OUT = 3;
  private static final int DATES = 1_000;
  private static final int EXTENT = 1_000;

  private static final class Part {
    final int id;
    final List<Part> connections = new ArrayList<>();
    int x;
    int y;
    int date;

    Part(int id) {
      this.id = id;
      x = id % EXTENT;
      y = EXTENT - x;
      date = id % DATES;
    }
  }

  private static final class Composite {
    Part root;
    long revision;

    Composite(Part root) {
      this.root = root;
    }
  }

  private record Assembly(List<Assembly> children, List<Composite> components) {}

  private final Guard guard;
  private final Map<Integer, Part> partsById = new TreeMap<>();
  private final NavigableMap<Integer, Set<Part>> partsByDate = new TreeMap<>();
  private final List<Composite> composites = new ArrayList<>();
  private final Assembly design;

  public Bench7(Guard guard) {
    this.guard = guard;
    for (int number = 0; number < COMPOSITES; number++) {
      composites.add(new Composite(buildParts(number)));
    }
    design = assemble(composites);
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int number = random.nextInt(COMPOSITES);
    int id = random.nextInt(COMPOSITES * PARTS_EACH);
    int date = random.nextInt(DATES);
    int percentile = random.nextInt(100);
    if (percentile < 2) {
      Assembly assembly = design.children().get(id % FAN_OUT).children().get(date % FAN_OUT);
      return guard.call(this, () -> inspect(assembly));
    } else if (percentile < 30) {
      return guard.call(this, () -> inspect(composites.get(number)));
    } else if (percentile < 60) {
      return guard.call(this, () -> countBuiltSoonAfter(date));
    } else if (percentile < 78) {
      guard.run(this, () -> mirror(number));
    } else if (percentile < 96) {
      guard.run(this, () -> redate(id, date));
    } else {
      guard.run(this, () -> rebuild(number));
    }
    return client.add(1);
  }

  @Atomic
  private int inspect(Assembly assembly) {
    return assembly.children().stream().mapToInt(this::inspect).sum()
        + assembly.components().stream().mapToInt(this::inspect).sum();
  }

  @Atomic
  private int inspect(Composite composite) {
    int extent = 0;
    for (Part part : partsOf(composite)) {
      extent += part.x + part.y;
    }
    Invariant.requireEqual(PARTS_EACH * EXTENT, extent, "a composite's extent");
    return extent;
  }

  @Atomic
  private int countBuiltSoonAfter(int date) {
    int count = 0;
    for (Set<Part> parts : partsByDate.subMap(date, date + 10).values()) {
      for (Part part : parts) {
        count += part.x > part.y ? 1 : 0;
      }
    }
    return count;
  }

  @Atomic
  private void mirror(int number) {
    Composite composite = composites.get(number);
    for (Part part : partsOf(composite)) {
      int x = part.x;
      part.x = part.y;
      part.y = x;
    }
    composite.revision++;
  }

  @Atomic
  private void redate(int id, int date) {
    Part part = requireNonNull(partsById.get(id));
    builtOn(part.date).remove(part);
    part.date = date;
    builtOn(date).add(part);
    composites.get(id / PARTS_EACH).revision++;
  }

  @Atomic
  private void rebuild(int number) {
    Composite composite = composites.get(number);
    for (Part part : partsOf(composite)) {
      partsById.remove(part.id);
      builtOn(part.date).remove(part);
    }
    composite.root = buildParts(number);
    composite.revision++;
  }

  private Part buildParts(int composite) {
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < PARTS_EACH; i++) {
      Part part = new Part(composite * PARTS_EACH + i);
      parts.add(part);
      partsById.put(part.id, part);
      builtOn(part.date).add(part);
    }
    for (int i = 0; i < PARTS_EACH; i++) {
      for (int stride = 1; stride <= FAN_OUT; stride++) {
        parts.get(i).connections.add(parts.get((i * stride + 1) % PARTS_EACH));
      }
    }
    return parts.get(0);
  }

  private Set<Part> builtOn(int date) {
    return partsByDate.computeIfAbsent(date, first -> new HashSet<>());
  }

  private static Set<Part> partsOf(Composite composite) {
    Set<Part> visited = new HashSet<>();
    visit(composite.root, visited);
    return visited;
  }

  private static void visit(Part part, Set<Part> visited) {
    if (visited.add(part)) {
      for (Part next : part.connections) {
        visit(next, visited);
      }
    }
  }

  private static Assembly assemble(List<Composite> components) {
    if (components.size() <= FAN_OUT) {
      return new Assembly(List.of(), List.copyOf(components));
    }
    int each = components.size() / FAN_OUT;
    return new Assembly(
        IntStream.range(0, FAN_OUT)
            .mapToObj(i -> assemble(components.subList(i * each, (i + 1) * each)))
            .toList(),
        List.of());
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        COMPOSITES * PARTS_EACH * EXTENT, inspect(design), "the design's extent");
    Invariant.require(
        partsById.values().stream().allMatch(part -> builtOn(part.date).contains(part)),
        "the indexes agree");
    Invariant.requireEqual(
        COMPOSITES * PARTS_EACH,
        partsByDate.values().stream().mapToLong(Set::size).sum(),
        "the dated parts");
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        composites.stream().mapToLong(composite -> composite.revision).sum(),
        "the revisions");
  }
}
