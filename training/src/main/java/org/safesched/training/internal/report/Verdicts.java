package org.safesched.training.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Plan;

/** Puts a ranking into words. */
final class Verdicts {
  static final String WITHHELD =
      "No verdict on safety: the system may differ from its source in ways that bear on timing. ";

  private static final int MOST_NAMED = 4;
  private static final int LONG_NAME = 40;

  /**
   * The best agent against the scheduler that the system runs today.
   *
   * @param saving the current cost less the best agent's, per tick and on the same jobs
   * @param base the current cost per tick
   * @param hardMisses those of the current scheduler
   */
  record Gain(String best, String current, Estimate saving, double base, long hardMisses) {
    boolean real() {
      return saving.mean() > saving.ci95();
    }

    String describe(Units units) {
      String own = "the current scheduler (%s)".formatted(current);
      String text;
      if (real()) {
        text =
            "%s costs %s less than %s, which saves %s %s."
                .formatted(
                    best,
                    Figures.percent(saving, base).substring(1),
                    own,
                    units.cost(saving),
                    units.costUnit());
      } else if (!Double.isFinite(saving.ci95())) {
        text = "The runs are too short to show a gain over %s.".formatted(own);
      } else if (saving.significant()) {
        text =
            "There is no gain in cost over %s: %s costs %s %s more."
                .formatted(
                    own,
                    best,
                    units.cost(new Estimate(-saving.mean(), saving.ci95())),
                    units.costUnit());
      } else {
        text = "There is no gain in cost over %s: %s ties with it.".formatted(own, best);
      }
      return hardMisses == 0
          ? text
          : text
              + " The current scheduler is UNSAFE: it missed %s hard deadline%s."
                  .formatted(Figures.count(hardMisses), hardMisses == 1 ? "" : "s");
    }
  }

  private Verdicts() {}

  /** Returns the answer in a few sentences. The gain over the current scheduler comes first. */
  static String of(Ranking ranking) {
    return (ranking.withheld ? WITHHELD : "")
        + gain(ranking)
            .map(gain -> gain.describe(ranking.units) + " " + charge(ranking, gain))
            .orElse("")
        + firstPlace(ranking);
  }

  private static String charge(Ranking ranking, Gain gain) {
    var structure = ranking.system.structure();
    return Plan.switchesFreely(gain.current)
            && structure.switchTime() + structure.decisionTime() > 0
        ? "The current scheduler is charged no switch or decision time, which favours it. "
        : "";
  }

  static Optional<Gain> gain(Ranking ranking) {
    return ranking
        .current()
        .flatMap(own -> ranking.challenger().map(best -> gain(ranking, best, own)));
  }

  private static Gain gain(Ranking ranking, Entry best, Entry own) {
    Estimate saving = ranking.difference(own, best);
    // The saving is measured on the jobs that both met, so its base must be too.
    double base = best.ticks() < own.ticks() ? best.cost.mean() + saving.mean() : own.cost.mean();
    return new Gain(best.name, own.first.agent(), saving, base, own.hardMisses());
  }

  /** Returns the names in first place, the leader's first. */
  static String winners(Ranking ranking) {
    List<String> names =
        ranking.entries.stream()
            .filter(entry -> entry.rank == 1)
            .sorted(Comparator.comparing(entry -> entry != ranking.leader))
            .map(entry -> entry.name)
            .toList();
    int shown =
        Math.min(
            names.size(),
            names.stream().anyMatch(name -> name.length() > LONG_NAME) ? 2 : MOST_NAMED);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  private static String firstPlace(Ranking ranking) {
    Entry leader = ranking.leader;
    String system = ranking.system.label();
    if (leader.safety == Entry.Safety.UNSAFE) {
      return "No agent is safe on %s: each missed a hard deadline.".formatted(system);
    }
    String cost = ranking.units.cost(leader.cost) + " " + ranking.units.costUnit();
    if (leader.trimmed()) {
      cost +=
          " (the interquartile mean of %s seeds; their mean is %s)"
              .formatted(leader.runs.size(), ranking.units.cost(leader.mean));
    }
    String text;
    if (ranking.entries.stream().anyMatch(entry -> entry.rank == 1 && entry.undecided)) {
      text =
          "The runs are too short to tell which is best on %s: %s. %s costs %s."
              .formatted(system, winners(ranking), leader.name, cost);
    } else if (leader.tied) {
      text =
          "Tied for first on %s: %s. %s costs %s."
              .formatted(system, winners(ranking), leader.name, cost);
    } else {
      text = "%s is best on %s, at %s.".formatted(leader.name, system, cost);
    }
    if (ranking.optimum.isPresent()) {
      text +=
          " Its gap to the %s, %s, is %s."
              .formatted(ranking.optimumName(), ranking.optimumText(), ranking.gapText(leader));
    }
    return leader.safety == Entry.Safety.UNSHIELDED
        ? text + " It has no shield, so it may yet miss a hard deadline."
        : text;
  }
}
