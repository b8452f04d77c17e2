package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.safesched.env.TaskSystem;
import org.safesched.training.Estimate;
import org.safesched.training.internal.experiment.Schedule;
import org.safesched.training.internal.plot.Plot;

/** The page's charts of one system, as figures for a paper. Each shows every agent. */
final class SystemPictures {
  private static final int MOST_ROWS = 40;

  /** A figure of schedules ends after about so many jobs. */
  private static final int SHOWN_JOBS = 40;

  private final Ranking ranking;
  private final Factors factors;
  private final String suffix;
  private final String axis;
  private final String on;

  /** The suffix goes after each figure's name. */
  SystemPictures(Ranking ranking, Factors factors, String suffix) {
    this.ranking = ranking;
    this.factors = factors;
    this.suffix = suffix;
    axis = (ranking.trimmed() ? "IQM cost " : "mean cost ") + ranking.units.costUnit();
    on = " on " + ranking.system.label();
  }

  /** Returns the figures, with the learning curves only if no other figure has them. */
  List<Picture> all(boolean withCurves) {
    String method =
        (ranking.trimmed() ? " IQM is the interquartile mean over the seeds." : "")
            + " Intervals are 95%.";
    List<Picture> pictures = new ArrayList<>();
    pictures.add(
        new Picture(
            "cost" + suffix,
            "Cost of each agent"
                + on
                + ", from the best down. A shorter run is placed by its paired difference from a longer one."
                + method,
            dots(ranking.entries, entry -> entry.adjusted, axis, floor(ranking))));
    List<Entry> behind = ranking.entries.stream().filter(entry -> entry.behind != null).toList();
    String leader = ranking.leader.brief(factors);
    pictures.add(
        new Picture(
            "paired" + suffix,
            "Cost of each agent above that of %s%s, on the jobs that both met. An interval that crosses 0 is a tie.%s"
                .formatted(leader, on, method),
            dots(
                behind,
                entry -> Objects.requireNonNull(entry.behind),
                "difference in " + axis,
                List.of(new Plot.Level(leader, 0)))));
    pictures.add(speed(method));
    pictures.add(misses());
    if (withCurves) {
      pictures.add(curves());
    }
    pictures.add(schedules());
    return pictures;
  }

  static List<Plot.Level> floor(Ranking ranking) {
    return ranking.optimum.stream()
        .map(best -> new Plot.Level(ranking.optimumName(), best.value() * ranking.units.scale()))
        .toList();
  }

  static Plot.Trace curve(Ranking ranking, Entry entry, String name) {
    List<Plot.Mark> marks = new ArrayList<>();
    entry.curve.forEach(
        (steps, cost) -> {
          Plot.Mark it = Interval.of(ranking.units.shown(cost)).at((double) steps, false);
          marks.add(new Plot.Mark(it.place(), it.value(), Math.max(0, it.low()), it.high(), false));
        });
    return new Plot.Trace((entry.safety == Entry.Safety.UNSAFE ? "UNSAFE " : "") + name, marks);
  }

  static String curvesExplained(Ranking ranking) {
    return "Each point is a short evaluation during training, on jobs other than the final ones. Lines are the %s over the seeds, and bands its 95%% interval."
        .formatted(AcrossSeeds.statistic(ranking.trimmed()));
  }

  private Plot dots(
      List<Entry> entries, Function<Entry, Estimate> value, String name, List<Plot.Level> levels) {
    List<Plot.Panel> panels = new ArrayList<>();
    for (List<Entry> part : Plot.parts(entries, MOST_ROWS)) {
      List<Plot.Mark> marks =
          IntStream.range(0, part.size())
              .mapToObj(i -> mark(part.get(i), value.apply(part.get(i)), i))
              .toList();
      panels.add(new Plot.Panel("", names(part), List.of(new Plot.Trace("", marks)), levels));
    }
    return new Plot(Plot.Kind.DOTS, name, "", "", false, panels);
  }

  private Picture speed(String method) {
    List<Plot.Panel> panels = new ArrayList<>();
    for (List<Entry> part : Plot.parts(ranking.entries, MOST_ROWS)) {
      List<Plot.Trace> traces =
          part.stream()
              .map(
                  it ->
                      new Plot.Trace(
                          it.brief(factors),
                          List.of(
                              mark(
                                  it, it.adjusted, Math.max(1e-3, 1e6 * it.secondsPerDecision())))))
              .toList();
      panels.add(new Plot.Panel("", List.of(), traces, floor(ranking)));
    }
    return new Picture(
        "speed" + suffix,
        "Cost against time per decision"
            + on
            + ". Times include the simulation and the shield, and were taken while other trials ran."
            + method,
        new Plot(Plot.Kind.POINTS, "microseconds per decision", axis, "", true, panels));
  }

  private Picture misses() {
    List<Plot.Panel> panels = new ArrayList<>();
    for (List<Entry> part : Plot.parts(ranking.entries, MOST_ROWS)) {
      List<Plot.Trace> columns = new ArrayList<>();
      for (int task = 0; task < ranking.system.size(); task++) {
        List<Plot.Mark> cells = new ArrayList<>();
        for (Entry entry : part) {
          double share = 100 * entry.missShare(ranking.system, task);
          cells.add(
              new Plot.Mark(
                  cells.size(),
                  share,
                  share,
                  share,
                  share > 0 && ranking.system.task(task).hard()));
        }
        columns.add(new Plot.Trace(ranking.system.task(task).name(), cells));
      }
      panels.add(new Plot.Panel("", names(part), columns, List.of()));
    }
    return new Picture(
        "misses" + suffix,
        "The percentage of each task's jobs that miss their deadline"
            + on
            + ". Misses of hard tasks are red.",
        new Plot(Plot.Kind.CELLS, "", "", "", false, panels));
  }

  private Picture curves() {
    List<Plot.Panel> panels = new ArrayList<>();
    for (List<Entry> part :
        Plot.parts(
            ranking.entries.stream().filter(it -> !it.curve.isEmpty()).toList(),
            Plot.MOST_TRACES)) {
      panels.add(
          new Plot.Panel(
              "",
              List.of(),
              part.stream().map(it -> curve(ranking, it, it.brief(factors))).toList(),
              floor(ranking)));
    }
    return new Picture(
        "curves" + suffix,
        "Learning curves" + on + ". " + curvesExplained(ranking),
        new Plot(Plot.Kind.BANDS, "ticks of training", axis, "", false, panels));
  }

  private Picture schedules() {
    Map<String, Schedule> shown = new LinkedHashMap<>();
    Entry other = ranking.current().orElse(ranking.entries.get(ranking.entries.size() / 2));
    Run lead = ranking.leader.runs.get(0);
    for (Entry entry : List.of(ranking.leader, other)) {
      entry.runs.stream()
          .filter(run -> run.trial().seed() == lead.trial().seed())
          .forEach(run -> shown.put(entry.brief(factors), run.outcome().schedule()));
    }
    return new Picture(
        "schedules" + suffix,
        "The first jobs" + on + ", which are the same for each agent.",
        schedules(
            ranking.system,
            IntStream.range(0, ranking.system.size()).boxed().toList(),
            shown,
            SHOWN_JOBS));
  }

  /** Draws some tasks of schedules one above the other, up to the arrival of so many jobs. */
  static Plot schedules(
      TaskSystem system, List<Integer> tasks, Map<String, Schedule> schedules, int jobs) {
    Schedule first = schedules.values().iterator().next();
    long[] arrivals =
        first.marks().getOrDefault("arrival", List.of()).stream()
            .mapToLong(it -> it.get(1))
            .sorted()
            .toArray();
    int most = Math.max(jobs, 2 * system.size());
    long end = arrivals.length > most ? arrivals[most] : Long.MAX_VALUE;
    double scale = system.tick().map(tick -> (double) tick.toNanos() / 1e6).orElse(1.0);
    List<Plot.Panel> panels = new ArrayList<>();
    schedules.forEach(
        (name, schedule) -> {
          List<Plot.Trace> traces = new ArrayList<>();
          for (String kind : List.of("run", "arrival", "switch", "late", "release", "miss")) {
            List<Plot.Mark> marks =
                schedule.marks().getOrDefault(kind, List.of()).stream()
                    .filter(it -> it.get(1) < end && tasks.contains(it.get(0).intValue()))
                    .map(
                        it ->
                            new Plot.Mark(
                                tasks.indexOf(it.get(0).intValue()),
                                (double) it.get(1) * scale,
                                (double) it.get(1) * scale,
                                (double) Math.min(end, it.get(2)) * scale,
                                kind.equals("miss") || kind.equals("late")))
                    .toList();
            if (!marks.isEmpty()) {
              traces.add(
                  new Plot.Trace(
                      kind.equals("run")
                          ? "job runs"
                          : kind.equals("late") ? "late job runs on" : kind,
                      marks));
            }
          }
          panels.add(
              new Plot.Panel(
                  name,
                  tasks.stream().map(task -> system.task(task).name()).toList(),
                  traces,
                  List.of()));
        });
    return new Plot(
        Plot.Kind.SPANS,
        system.tick().isPresent() ? "milliseconds" : "ticks",
        "",
        "",
        false,
        panels);
  }

  private Plot.Mark mark(Entry entry, Estimate perTick, double place) {
    return Interval.of(ranking.units.shown(perTick)).at(place, entry.safety == Entry.Safety.UNSAFE);
  }

  private List<String> names(List<Entry> entries) {
    return entries.stream().map(entry -> entry.brief(factors)).toList();
  }
}
