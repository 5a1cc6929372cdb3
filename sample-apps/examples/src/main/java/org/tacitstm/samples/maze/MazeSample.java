package org.tacitstm.samples.maze;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.support.Threads;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** Several threads route wires between random pads of one board. */
@Command(name = "maze", description = "Routes wires across a circuit board, and draws it.")
public final class MazeSample extends Sample {
  private static final int LONGEST_SIDE = 300;

  @Option(names = "--width", converter = Count.class, description = "Columns of the board.")
  int width = 38;

  @Option(names = "--height", converter = Count.class, description = "Rows of the board.")
  int height = 20;

  @Option(names = "--wires", converter = Count.class, description = "Pairs of pads to join.")
  int wireCount = 20;

  @Option(names = "--threads", converter = Count.class, description = "Routing threads.")
  int threads = 4;

  @Option(names = "--seed", description = "Places the pads.")
  long seed = 1;

  @Option(
      names = "--png",
      paramLabel = "FILE",
      showDefaultValue = Visibility.NEVER,
      description = "Also draw the board as an image.")
  @Nullable Path png;

  @Override
  public void run(Findings findings) throws InterruptedException {
    Grid grid = new Grid(width, height);
    List<Wire> wires = randomWires(grid);
    Board board = new Board(grid, wires);
    Queue<Wire> waiting = new ConcurrentLinkedQueue<>(wires);
    Threads.run(
        threads,
        thread -> {
          for (Wire wire = waiting.poll(); wire != null; wire = waiting.poll()) {
            board.routeAtomically(wire);
          }
          return true;
        });

    draw(board, findings);
    List<Route> laid = board.routes().stream().filter(route -> !route.cells().isEmpty()).toList();
    findings.say(
        "%d threads laid %d wires; %d found no way through."
            .formatted(threads, laid.size(), wireCount - laid.size()));
    findings.check(
        laid.stream().allMatch(route -> isSound(board, route)),
        "each wire joins its pads and shares no cell");
    Board replay = new Board(grid, wires);
    board.routes().forEach(route -> replay.route(route.wire()));
    findings.check(
        board.routes().size() == wireCount && replay.routes().equals(board.routes()),
        "one thread, taking the wires in commit order, lays the same board");
  }

  /** Returns the short ones first, which leaves more room for the rest. */
  private List<Wire> randomWires(Grid grid) {
    if (Math.max(width, height) > LONGEST_SIDE) {
      throw new UsageException("--width and --height must be at most " + LONGEST_SIDE);
    }
    if (2 * wireCount > grid.area()) {
      throw new UsageException("this board has pads for at most " + grid.area() / 2 + " wires");
    }
    List<Integer> pads = new ArrayList<>(IntStream.range(0, grid.area()).boxed().toList());
    Collections.shuffle(pads, new Random(seed));
    return IntStream.range(0, wireCount)
        .mapToObj(i -> new Wire(i + 1, pads.get(2 * i), pads.get(2 * i + 1)))
        .sorted(Comparator.comparingInt(wire -> grid.distance(wire.from(), wire.to())))
        .toList();
  }

  private void draw(Board board, Findings findings) {
    Drawing drawing = new Drawing(board);
    drawing.text().forEach(findings::say);
    if (png != null) {
      try {
        drawing.writePng(png);
      } catch (IOException failure) {
        throw UsageException.cannot("write", png, failure);
      }
    }
  }

  private static boolean isSound(Board board, Route route) {
    List<Integer> cells = route.cells();
    return cells.get(0) == route.wire().from()
        && cells.get(cells.size() - 1) == route.wire().to()
        && cells.stream().allMatch(cell -> board.owner(cell) == route.wire().number())
        && IntStream.range(1, cells.size())
            .allMatch(i -> board.grid.distance(cells.get(i - 1), cells.get(i)) == 1);
  }
}
