package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.safesched.training.internal.plot.Plot;

/**
 * A figure for a paper, with the caption that says what it shows.
 *
 * @param name of its file, without the ending
 */
record Picture(String name, String caption, Plot plot) {
  /** Returns it as figures that each fit a page. The second has "-2" after its name, and so on. */
  List<Picture> pages() {
    boolean tall =
        plot.panels().stream().anyMatch(panel -> panel.rows().size() * panel.traces().size() > 24);
    List<Plot> parts = plot.split(tall && plot.kind() == Plot.Kind.DOTS ? 3 : Plot.MOST_PANELS);
    List<Picture> pages = new ArrayList<>();
    for (Plot part : parts) {
      int number = pages.size() + 1;
      String more =
          (part.sharesScale() || part.panels().size() == 1 ? "" : " Each panel has its own scale.")
              + (parts.size() > 1 ? " This is part %s of %s.".formatted(number, parts.size()) : "");
      pages.add(new Picture(number == 1 ? name : name + "-" + number, caption + more, part));
    }
    return pages;
  }
}
