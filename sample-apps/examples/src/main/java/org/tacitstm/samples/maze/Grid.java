package org.tacitstm.samples.maze;

/** The shape of a board with two layers. Cells are numbered row by row, the top layer first. */
record Grid(int width, int height) {
  static final int LAYERS = 2;

  /** Four within a layer, and one through to the other. */
  static final int DIRECTIONS = 5;

  static final int OFF_BOARD = -1;

  int area() {
    return width * height;
  }

  int cells() {
    return LAYERS * area();
  }

  int column(int cell) {
    return cell % width;
  }

  int row(int cell) {
    return cell % area() / width;
  }

  int layer(int cell) {
    return cell / area();
  }

  int neighbour(int cell, int direction) {
    return switch (direction) {
      case 0 -> column(cell) > 0 ? cell - 1 : OFF_BOARD;
      case 1 -> column(cell) < width - 1 ? cell + 1 : OFF_BOARD;
      case 2 -> row(cell) > 0 ? cell - width : OFF_BOARD;
      case 3 -> row(cell) < height - 1 ? cell + width : OFF_BOARD;
      default -> (cell + area()) % cells();
    };
  }

  int distance(int from, int to) {
    return Math.abs(column(from) - column(to))
        + Math.abs(row(from) - row(to))
        + Math.abs(layer(from) - layer(to));
  }
}
