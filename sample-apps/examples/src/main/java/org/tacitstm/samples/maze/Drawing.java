package org.tacitstm.samples.maze;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;

/** Pictures of a routed board. */
record Drawing(Board board) {
  private static final int PITCH = 18;
  private static final Color BACKGROUND = new Color(0x10281C);

  /** The layers side by side. A wire is a letter, and its pads are that letter's capital. */
  List<String> text() {
    Grid grid = board.grid;
    char[] marks = new char[grid.cells()];
    for (int cell = 0; cell < marks.length; cell++) {
      int owner = board.owner(cell);
      marks[cell] = owner == Board.FREE ? '.' : (char) ('a' + (owner - 1) % 26);
    }
    for (Route route : board.routes()) {
      marks[route.wire().from()] = Character.toUpperCase(marks[route.wire().from()]);
      marks[route.wire().to()] = Character.toUpperCase(marks[route.wire().to()]);
    }
    List<String> rows = new ArrayList<>();
    for (int start = 0; start < grid.area(); start += grid.width()) {
      String top = new String(marks, start, grid.width());
      rows.add(top + " | " + new String(marks, grid.area() + start, grid.width()));
    }
    return rows;
  }

  /** The layers one over the other, with the lower one thin and dark. */
  void writePng(Path file) throws IOException {
    Grid grid = board.grid;
    BufferedImage image =
        new BufferedImage(
            (grid.width() + 1) * PITCH, (grid.height() + 1) * PITCH, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setColor(BACKGROUND);
    canvas.fillRect(0, 0, image.getWidth(), image.getHeight());
    board.routes().forEach(route -> trace(canvas, route, 1));
    board.routes().forEach(route -> trace(canvas, route, 0));
    for (Route route : board.routes()) {
      canvas.setColor(colour(route));
      dot(canvas, route.wire().from(), 7);
      dot(canvas, route.wire().to(), 7);
    }
    canvas.dispose();
    try (OutputStream out = Files.newOutputStream(file)) {
      ImageIO.write(image, "png", out);
    }
  }

  private void trace(Graphics2D canvas, Route route, int layer) {
    canvas.setColor(layer == 0 ? colour(route) : colour(route).darker());
    canvas.setStroke(
        new BasicStroke(layer == 0 ? 5 : 2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    for (int i = 1; i < route.cells().size(); i++) {
      int from = route.cells().get(i - 1);
      int to = route.cells().get(i);
      if (board.grid.layer(from) != board.grid.layer(to)) {
        dot(canvas, to, 4);
      } else if (board.grid.layer(to) == layer) {
        canvas.drawLine(centre(from).x, centre(from).y, centre(to).x, centre(to).y);
      }
    }
  }

  private void dot(Graphics2D canvas, int cell, int radius) {
    canvas.fillOval(centre(cell).x - radius, centre(cell).y - radius, 2 * radius, 2 * radius);
  }

  private Point centre(int cell) {
    return new Point((board.grid.column(cell) + 1) * PITCH, (board.grid.row(cell) + 1) * PITCH);
  }

  private static Color colour(Route route) {
    return Color.getHSBColor(route.wire().number() * 0.382f, 0.55f, 1);
  }
}
