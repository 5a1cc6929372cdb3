package org.tacitstm.benchmarks.application;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;

/** Copies a whole maze and searches the copy in each transaction, shaped like STAMP's labyrinth. */
public final class Labyrinth extends Router {
  private static final int SIDE = 64;
  private static final int LAYER = SIDE * SIDE;
  private static final int CELLS = 3 * LAYER;
  private static final int[] MOVES = {1, -1, SIDE, -SIDE, LAYER, -LAYER};

  private final int[] maze = new int[CELLS];

  public Labyrinth(Guard guard, int threads) {
    super(guard, threads);
  }

  @Override
  int cellCount() {
    return CELLS;
  }

  @Override
  int ownerOf(int cell) {
    return maze[cell];
  }

  @Override
  int randomEndFor(int start) {
    return ThreadLocalRandom.current().nextInt(CELLS);
  }

  @Atomic
  @Override
  int[] lay(Client client, int wire, int start, int end) {
    int[] copy = maze.clone();
    if (copy[start] != FREE || copy[end] != FREE || !expand(copy, start, end)) {
      return NO_ROUTE;
    }
    int[] route = new int[-copy[end]];
    int cell = end;
    for (int i = route.length - 1; i >= 0; i--) {
      route[i] = cell;
      maze[cell] = wire;
      cell = nearer(copy, cell);
    }
    return route;
  }

  @Atomic
  @Override
  void ripUp(int[] cells) {
    for (int cell : cells) {
      maze[cell] = FREE;
    }
  }

  /** Marks free cells with the negated length of the route to them, until it reaches the end. */
  private static boolean expand(int[] copy, int start, int end) {
    Queue<Integer> frontier = new ArrayDeque<>();
    copy[start] = -1;
    frontier.add(start);
    while (!frontier.isEmpty() && copy[end] == FREE) {
      int cell = frontier.remove();
      for (int move : MOVES) {
        if (canMove(cell, move) && copy[cell + move] == FREE) {
          copy[cell + move] = copy[cell] - 1;
          frontier.add(cell + move);
        }
      }
    }
    return copy[end] != FREE;
  }

  private static int nearer(int[] copy, int cell) {
    for (int move : MOVES) {
      if (canMove(cell, move) && copy[cell + move] == copy[cell] + 1) {
        return cell + move;
      }
    }
    return cell;
  }

  private static boolean canMove(int cell, int move) {
    int next = cell + move;
    int span =
        switch (Math.abs(move)) {
          case 1 -> SIDE;
          case SIDE -> LAYER;
          default -> CELLS;
        };
    return next >= 0 && next / span == cell / span;
  }
}
