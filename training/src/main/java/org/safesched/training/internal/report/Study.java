package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.awt.AWTError;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.safesched.training.internal.experiment.Plan;

/** The part of a report that goes by its factors: the tables and figures for a paper. */
final class Study {
  /**
   * Over more systems than this, the factors' tables hold scores, and charts are drawn on request.
   */
  private static final int FEW_SYSTEMS = 6;

  /** No figure is cut into more files than this. */
  private static final int MOST_PAGES = 8;

  /** A figure that has been written. */
  record Drawn(Path file, String caption, String svg, boolean onPage) {}

  final List<Exhibit> tables = new ArrayList<>();
  final List<Drawn> figures = new ArrayList<>();
  final List<Path> tableFiles = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final Map<String, List<ObjectNode>> sheets = new TreeMap<>();

  /** The levels of each factor that varies. */
  final Map<String, Set<String>> levels = new LinkedHashMap<>();

  /** Whether the tables show every arm of every system, and so can stand for the rankings. */
  boolean standsAlone;

  private final List<Exhibit> filedOnly = new ArrayList<>();
  private final List<Picture> pictures = new ArrayList<>();
  private final List<Picture> charts = new ArrayList<>();

  /** Makes one that shows nothing. */
  Study() {}

  Study(Plan plan, List<Ranking> rankings, Factors factors, ReportOptions options) {
    Map<String, Ranking> byName = new LinkedHashMap<>();
    rankings.forEach(ranking -> byName.put(ranking.system.name(), ranking));
    Map<String, Integer> places = new HashMap<>();
    plan.trials().forEach(trial -> places.put(trial.id(), places.size()));
    List<Entry> entries =
        rankings.stream()
            .flatMap(it -> it.entries.stream())
            .sorted(Comparator.comparingInt(it -> places.getOrDefault(it.first.id(), 0)))
            .toList();
    AcrossSystems scores =
        rankings.size() > 1 && !plan.partition()
            ? new AcrossSystems(rankings, entries, factors)
            : null;
    boolean curves = false;
    if (scores != null
        && scores.exists()
        && rankings.size() > FEW_SYSTEMS
        && !options.placed().contains(Factors.SYSTEM)) {
      layOut(Pivot.of(scores.arms(), factors, options, true), scores.measure(), byName, options);
    } else if (!entries.isEmpty()) {
      List<Arm> arms =
          entries.stream()
              .map(it -> Arm.of(Objects.requireNonNull(byName.get(it.first.system())), it, factors))
              .toList();
      curves =
          layOut(
              Pivot.of(arms, factors, options, false), Measure.ofCost(rankings), byName, options);
      standsAlone = !tables.isEmpty();
    }
    if (scores != null) {
      notes.addAll(scores.notes);
      if (scores.exists()) {
        tables.addAll(scores.tables());
        pictures.addAll(scores.pictures());
        sheets.putAll(scores.sheets());
      }
    }
    for (Ranking ranking : rankings) {
      String name = ranking.system.name();
      if (options.systems().isEmpty()
          ? rankings.size() <= FEW_SYSTEMS
          : options.systems().contains(name)) {
        charts.addAll(
            new SystemPictures(ranking, factors, plan.systems().size() > 1 ? "-" + name : "")
                .all(!curves));
      }
    }
  }

  /** Adds an explanation's files. The page shows it in a section of its own. */
  void add(ExplanationView explanation) {
    filedOnly.addAll(explanation.tables());
    explanation.picture().ifPresent(charts::add);
  }

  /** Returns whether it drew learning curves. */
  private boolean layOut(
      List<Pivot> pivots, Measure measure, Map<String, Ranking> rankings, ReportOptions options) {
    pictures.addAll(new Trends(pivots, measure, rankings, options).pictures());
    boolean settings = pivots.stream().anyMatch(Pivot::hasSettings);
    if (!settings && options.placed().isEmpty() && (measure.pooled() || rankings.size() == 1)) {
      return false;
    }
    boolean curves = false;
    Pivot last = pivots.get(pivots.size() - 1);
    for (int i = 0; i < pivots.size(); i++) {
      Pivot pivot = pivots.get(i);
      for (String factor : pivot.all()) {
        pivot
            .levels(List.of(factor))
            .forEach(
                key -> levels.computeIfAbsent(factor, it -> new LinkedHashSet<>()).add(key.get(0)));
      }
      boolean rest = i > 0 && i == pivots.size() - 1 && pivot.plain();
      String suffix =
          i == 0 ? "" : "-" + (rest || pivot.subject().isEmpty() ? "others" : pivot.subject());
      PivotViews views =
          new PivotViews(
              pivot,
              measure,
              rankings,
              i < pivots.size() - 1 && last.plain() ? last.arms() : List.of());
      tables.add(views.table("factors" + suffix));
      if (!rest) {
        pictures.add(views.dots("factors" + suffix));
      }
      Optional<Picture> learning = views.curves("curves" + suffix);
      learning.ifPresent(pictures::add);
      curves |= learning.isPresent();
    }
    Effects effects = new Effects(pivots, measure, rankings);
    if (!effects.isEmpty()) {
      tables.add(effects.table());
      pictures.add(effects.picture());
      sheets.put("effects", effects.rows());
    }
    return curves;
  }

  /** Writes the tables and the figures, and deletes those of an earlier report that are no more. */
  void write(Path root, String warning) {
    OwnFiles files = new OwnFiles(root);
    for (Exhibit table : Stream.concat(tables.stream(), filedOnly.stream()).toList()) {
      Exhibit warned = table.withCaption(table.caption() + warning);
      tableFiles.add(
          files.write(
              "tables", table.name(), ".tex", warned.latex().getBytes(StandardCharsets.UTF_8)));
      files.write(
          "tables",
          table.name(),
          ".md",
          warned.markdown().strip().concat("\n").getBytes(StandardCharsets.UTF_8));
    }
    sheets.forEach((name, rows) -> files.write("tables", name, ".csv", Sheets.csv(rows)));
    try {
      pictures.forEach(picture -> draw(files, picture, warning, true));
      charts.forEach(picture -> draw(files, picture, warning, false));
    } catch (LinkageError | AWTError | InternalError e) {
      notes.add(
          "No figures were drawn, as Java found no fonts or no graphics library (%s). Install a font and fontconfig (Debian: apt install fontconfig), and run report."
              .formatted(e));
    }
    files.finish();
    if (!files.kept.isEmpty()) {
      notes.add(
          "These files are not as a report wrote them, so they were kept, and the new ones have a number in their names: "
              + String.join(", ", files.kept)
              + ".");
    }
  }

  private void draw(OwnFiles files, Picture picture, String warning, boolean onPage) {
    List<Picture> pages = picture.pages();
    for (Picture page : pages.subList(0, Math.min(pages.size(), MOST_PAGES))) {
      String caption = page.caption() + warning;
      String svg = page.plot().svg(caption);
      figures.add(
          new Drawn(
              files.write("figures", page.name(), ".svg", svg.getBytes(StandardCharsets.UTF_8)),
              caption,
              svg,
              onPage));
    }
    if (pages.size() > MOST_PAGES) {
      notes.add(
          "Only %s of the %s parts of the figure %s are drawn. The tables and CSV files have every agent."
              .formatted(MOST_PAGES, pages.size(), picture.name()));
    }
  }
}
