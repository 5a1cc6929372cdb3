package org.tacitstm.samples.maze;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.annotation.Atomic;

/**
 * Lee's router, as in the Lee-TM benchmark. Routing a wire is one long transaction that reads much
 * of the board and writes a little of it. No one can tell in advance which cells to lock.
 */
final class Board {
  static final int FREE = 0;

  final Grid grid;
  private final int[] owners;

  /** In the order in which they took effect. */
  private final List<Route> routes = new ArrayList<>();

  Board(Grid grid, List<Wire> wires) {
    this.grid = grid;
    owners = new int[grid.cells()];
    for (Wire wire : wires) {
      owners[wire.from()] = wire.number();
      owners[wire.to()] = wire.number();
    }
  }

  @Atomic
  void routeAtomically(Wire wire) {
    route(wire);
  }

  void route(Wire wire) {
    int[] steps = expand(wire);
    List<Integer> cells = new ArrayList<>();
    if (steps[wire.from()] > 0) {
      for (int cell = wire.from(); cell != wire.to(); cell = downhill(steps, cell)) {
        owners[cell] = wire.number();
        cells.add(cell);
      }
      cells.add(wire.to());
    }
    routes.add(new Route(wire, cells));
  }

  int owner(int cell) {
    return owners[cell];
  }

  List<Route> routes() {
    return routes;
  }

  /** Spreads a wave from the far pad, numbering cells by distance; zero means not reached. */
  private int[] expand(Wire wire) {
    int[] steps = new int[owners.length];
    int[] wave = new int[owners.length];
    int reached = 0;
    wave[reached++] = wire.to();
    steps[wire.to()] = 1;
    for (int i = 0; i < reached && steps[wire.from()] == 0; i++) {
      for (int direction = 0; direction < Grid.DIRECTIONS; direction++) {
        int next = grid.neighbour(wave[i], direction);
        if (next != Grid.OFF_BOARD
            && steps[next] == 0
            && (next == wire.from() || owners[next] == FREE)) {
          steps[next] = steps[wave[i]] + 1;
          wave[reached++] = next;
        }
      }
    }
    return steps;
  }

  private int downhill(int[] steps, int cell) {
    for (int direction = 0; direction < Grid.DIRECTIONS; direction++) {
      int next = grid.neighbour(cell, direction);
      if (next != Grid.OFF_BOARD && steps[next] == steps[cell] - 1) {
        return next;
      }
    }
    throw new IllegalStateException("The wave has a gap at cell " + cell);
  }
}
