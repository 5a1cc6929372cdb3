package org.tacitstm.benchmarks.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.AbstractCategoryItemRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.category.StatisticalBarRenderer;
import org.jfree.chart.renderer.category.StatisticalLineAndShapeRenderer;
import org.jfree.data.statistics.DefaultStatisticalCategoryDataset;

/** Draws figures with error bars, in one style, as panels of a PNG file. */
public final class Plots {
  private static final int PANEL_WIDTH = 520;
  private static final int PANEL_HEIGHT = 440;
  private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 14);

  /** The Okabe-Ito colours, which colour-blind readers can tell apart. */
  private static final int[] PALETTE = {
    0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0x56B4E9, 0xCC79A7, 0x000000, 0xF0E442
  };

  /** One figure. Series and categories are drawn in the order in which they first appear. */
  public record Point(String series, String category, double value, double error) {}

  private Plots() {}

  /** Horizontal bars: a group for each category, with a bar for each series. */
  public static JFreeChart bars(String title, String valueLabel, List<Point> points) {
    StatisticalBarRenderer renderer = new StatisticalBarRenderer();
    renderer.setBarPainter(new StandardBarPainter());
    renderer.setShadowVisible(false);
    renderer.setItemMargin(0);
    renderer.setErrorIndicatorPaint(Color.DARK_GRAY);
    JFreeChart chart = chart(title, "", valueLabel, points, renderer);
    chart.getCategoryPlot().setOrientation(PlotOrientation.HORIZONTAL);
    chart.getCategoryPlot().getDomainAxis().setMaximumCategoryLabelWidthRatio(0.4f);
    return chart;
  }

  /** A line for each series, across the categories. */
  public static JFreeChart lines(
      String title, String categoryLabel, String valueLabel, List<Point> points) {
    StatisticalLineAndShapeRenderer renderer = new StatisticalLineAndShapeRenderer();
    renderer.setAutoPopulateSeriesStroke(false);
    renderer.setDefaultStroke(new BasicStroke(2));
    return chart(title, categoryLabel, valueLabel, points, renderer);
  }

  /** Writes the panels into one image, row by row. */
  public static void write(Path png, int columns, List<JFreeChart> panels) throws IOException {
    int rows = (panels.size() + columns - 1) / columns;
    int width = Math.min(columns, panels.size()) * PANEL_WIDTH;
    BufferedImage image = new BufferedImage(width, rows * PANEL_HEIGHT, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, image.getWidth(), image.getHeight());
    for (int i = 0; i < panels.size(); i++) {
      int left = i % columns * PANEL_WIDTH;
      int top = i / columns * PANEL_HEIGHT;
      panels.get(i).draw(canvas, new Rectangle(left, top, PANEL_WIDTH, PANEL_HEIGHT));
    }
    canvas.dispose();
    Files.createDirectories(png.toAbsolutePath().getParent());
    ImageIO.write(image, "png", png.toFile());
  }

  private static JFreeChart chart(
      String title,
      String categoryLabel,
      String valueLabel,
      List<Point> points,
      AbstractCategoryItemRenderer renderer) {
    DefaultStatisticalCategoryDataset data = new DefaultStatisticalCategoryDataset();
    for (Point point : points) {
      data.add(point.value(), point.error(), point.series(), point.category());
    }
    for (int series = 0; series < data.getRowCount(); series++) {
      renderer.setSeriesPaint(series, new Color(PALETTE[series % PALETTE.length]));
    }
    NumberAxis values = new NumberAxis(valueLabel);
    double highest = points.stream().mapToDouble(p -> p.value() + p.error()).max().orElse(0);
    values.setRange(0, highest > 0 ? highest * 1.05 : 1);
    CategoryPlot plot = new CategoryPlot(data, new CategoryAxis(categoryLabel), values, renderer);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    plot.setOutlineVisible(false);
    JFreeChart chart = new JFreeChart(title, TITLE, plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    return chart;
  }
}
