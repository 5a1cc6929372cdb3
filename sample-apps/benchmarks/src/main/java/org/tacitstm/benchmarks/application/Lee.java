package org.tacitstm.benchmarks.application;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;

/**
 * Routes short wires on a large board, shaped like Lee-TM. As there, each thread keeps a scratch
 * grid, and the transaction begins by clearing all of it.
 */
public final class Lee extends Router {
  private static final int SIDE = 300;
  private static final int REACH = 30;
  private static final int UNREACHED = Integer.MAX_VALUE;

  private static final class Pad {
    int wire;
  }

  private record Point(int x, int y) {
    List<Point> neighbours() {
      return List.of(
          new Point(x + 1, y), new Point(x - 1, y), new Point(x, y + 1), new Point(x, y - 1));
    }

    boolean isOnBoard() {
      return x >= 0 && x < SIDE && y >= 0 && y < SIDE;
    }
  }

  private final Pad[][] board = new Pad[SIDE][SIDE];
  private final int[][][] scratchByClient;

  public Lee(Guard guard, int threads) {
    super(guard, threads);
    scratchByClient = new int[threads][SIDE][SIDE];
    for (Pad[] column : board) {
      Arrays.setAll(column, y -> new Pad());
    }
  }

  @Override
  int cellCount() {
    return SIDE * SIDE;
  }

  @Override
  int ownerOf(int cell) {
    return board[cell / SIDE][cell % SIDE].wire;
  }

  @Override
  int randomEndFor(int start) {
    return near(start / SIDE) * SIDE + near(start % SIDE);
  }

  private static int near(int coordinate) {
    return ThreadLocalRandom.current()
        .nextInt(Math.max(0, coordinate - REACH), Math.min(SIDE, coordinate + REACH));
  }

  @Atomic
  @Override
  int[] lay(Client client, int wire, int start, int end) {
    int[][] lengths = scratchByClient[client.number()];
    for (int[] column : lengths) {
      for (int y = 0; y < SIDE; y++) {
        column[y] = UNREACHED;
      }
    }
    Point goal = new Point(end / SIDE, end % SIDE);
    if (ownerOf(start) != FREE
        || ownerOf(end) != FREE
        || !expand(lengths, new Point(start / SIDE, start % SIDE), goal)) {
      return NO_ROUTE;
    }
    int[] route = new int[lengths[goal.x][goal.y]];
    Point at = goal;
    for (int i = route.length - 1; i >= 0; i--) {
      route[i] = at.x * SIDE + at.y;
      board[at.x][at.y].wire = wire;
      for (Point next : at.neighbours()) {
        if (next.isOnBoard() && lengths[next.x][next.y] == i) {
          at = next;
        }
      }
    }
    return route;
  }

  @Atomic
  @Override
  void ripUp(int[] cells) {
    for (int cell : cells) {
      board[cell / SIDE][cell % SIDE].wire = FREE;
    }
  }

  private boolean expand(int[][] lengths, Point start, Point goal) {
    lengths[start.x][start.y] = 1;
    List<Point> front = new ArrayList<>(List.of(start));
    for (int length = 2; length < 3 * REACH && lengths[goal.x][goal.y] == UNREACHED; length++) {
      List<Point> nextFront = new ArrayList<>();
      for (Point point : front) {
        for (Point next : point.neighbours()) {
          if (next.isOnBoard()
              && lengths[next.x][next.y] == UNREACHED
              && board[next.x][next.y].wire == FREE) {
            lengths[next.x][next.y] = length;
            nextFront.add(next);
          }
        }
      }
      front = nextFront;
    }
    return lengths[goal.x][goal.y] != UNREACHED;
  }
}
