package org.safesched.training.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.util.ShapeUtils;

/** The colours, symbols and letters of the figures. A unit is half a point. */
final class Ink {
  static final Font FONT = new Font(family(), Font.PLAIN, 15);
  static final Font BOLD = FONT.deriveFont(Font.BOLD);
  static final Color WARNING = new Color(0xc62812);
  static final Color GRID = new Color(0xe4e7eb);
  static final Color AXIS = new Color(0x56616d);
  static final Shape CROSS = ShapeUtils.createDiagonalCross(4.5f, 0.9f);
  static final Stroke THIN = new BasicStroke(1);
  static final Stroke LINE = new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x000000, 0x888888
  };

  private static final List<Shape> SYMBOLS =
      List.of(
          new Ellipse2D.Double(-4.5, -4.5, 9, 9),
          new Rectangle2D.Double(-4, -4, 8, 8),
          ShapeUtils.createUpTriangle(5),
          ShapeUtils.createDiamond(5.5f),
          ShapeUtils.createDownTriangle(5));

  private static final float[][] DASHES = {{9, 5}, {2, 4}, {12, 4, 2, 4}, {5, 9}, {18, 5}};

  private static final Graphics2D RULER = ruler();

  private Ink() {}

  static Color colour(int trace) {
    return new Color(COLOURS[trace % COLOURS.length]);
  }

  /** Symbols tell the traces apart in print without colour. */
  static Shape symbol(int trace) {
    return SYMBOLS.get(trace % SYMBOLS.size());
  }

  static Stroke dashes(int level) {
    return new BasicStroke(
        1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, DASHES[level % DASHES.length], 0);
  }

  /** Measures letters as a viewer of SVG sets them: without rounding each to whole pixels. */
  static synchronized FontMetrics metrics(Font font) {
    return RULER.getFontMetrics(font);
  }

  static double width(String text) {
    return metrics(FONT).stringWidth(text);
  }

  private static Graphics2D ruler() {
    Graphics2D ruler = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    ruler.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    return ruler;
  }

  /** The file names its font, so that a viewer sets the text as wide as it was measured. */
  private static String family() {
    return Stream.of("Arial", "Liberation Sans", "DejaVu Sans")
        .filter(name -> new Font(name, Font.PLAIN, 1).getFamily(Locale.ROOT).equals(name))
        .findFirst()
        .orElse(Font.SANS_SERIF);
  }
}
