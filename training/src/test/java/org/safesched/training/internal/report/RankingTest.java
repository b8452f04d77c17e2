package org.safesched.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.safesched.env.TaskSystems;
import org.safesched.training.CostSeries;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.Floor;
import org.safesched.training.internal.experiment.Origin;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.Schedule;
import org.safesched.training.internal.experiment.Trial;

class RankingTest {
  private static final int LONG = 1 << 14;
  private static final int SHORT = 1 << 10;

  @Test
  void aShortRunGainsNothingFromAnEasyStretch() {
    Ranking ranking =
        rank(run("slow", "mgs", SHORT, 0.25, 0, 0), run("fast", "mgs", LONG, 0, 0, 0));

    Entry slow = ranking.entries.get(1);
    assertThat(slow.name).isEqualTo("slow");
    assertThat(slow.cost.mean()).isLessThan(ranking.leader.cost.mean());
    assertThat(slow.rank).isEqualTo(2);
    assertThat(slow.behind.mean()).isCloseTo(0.25, within(1e-9));
    assertThat(ranking.gap(slow).orElseThrow().mean())
        .isCloseTo(ranking.leader.cost.mean() + 0.25 - 1, within(1e-9));
  }

  @Test
  void aNoisyAgentTiesWithoutJoiningOthersThatDiffer() {
    Ranking ranking =
        rank(
            run("worse", "mgs", LONG, 0.02, 0, 0),
            run("better", "mgs", LONG, 0, 0, 0),
            run("noisy", "mgs", SHORT, -0.01, 0.5, 0));

    assertThat(ranking.entries)
        .extracting(entry -> entry.rank + " " + entry.name)
        .containsExactly("1 noisy", "1 better", "3 worse");
    assertThat(Verdicts.of(ranking))
        .startsWith("Tied for first on simple (stand-in): better, noisy.");
  }

  @Test
  void aVeryShortRunIsPlacedByTheBestLongRunAndNotByAPoorOnesBadStart() {
    Ranking ranking =
        rank(
            run("poor", "mgs", LONG, 1, 2, 0),
            run("good", "mgs", LONG / 2, 0, 0, 0),
            run("brief", "mgs", 64, 0.25, 0, 0));

    assertThat(ranking.entries)
        .extracting(entry -> entry.name)
        .containsExactly("good", "brief", "poor");
  }

  @Test
  void aDifferenceWithNoIntervalIsNoTie() {
    Ranking ranking = rank(run("a", "mgs", LONG, 0, 0, 0), run("b", "mgs", 4, 0.5, 0, 0));

    assertThat(Tables.of(ranking).text()).contains("1?", "+0.5000 ± ?").doesNotContain("tie", "=");
    assertThat(Verdicts.of(ranking)).startsWith("The runs are too short");
  }

  @Test
  void safetyComesBeforeCost() {
    Ranking ranking =
        rank(
            run("a", "none", LONG, 0, 0, 1),
            run("b", "none", LONG, 1, 0, 0),
            run("c", "mgs", LONG, 2, 0, 0));

    assertThat(Tables.of(ranking).rows())
        .extracting(row -> row.get(0) + " " + row.get(1))
        .containsExactly("rank agent", "1 c / mgs", "2 b / none", "UNSAFE a / none");
    assertThat(Verdicts.of(rank(run("a", "none", LONG, 0, 0, 1)))).startsWith("No agent is safe");
  }

  @Test
  void curvesOfSeedsThatReportAtOtherStepsAreInterpolated() {
    Run first = run("a", "mgs", SHORT, 0, 0, 0, point(10, 4), point(20, 2), point(40, 1));
    Run second = run("a", "mgs", SHORT, 0, 0, 0, point(15, 6), point(25, 2), point(39, 3));

    var curve = rank(first, second).leader.curve;

    assertThat(curve).containsOnlyKeys(10L, 20L, 40L);
    assertThat(curve.values()).extracting(Estimate::mean).containsExactly(5.0, 3.0, 2.0);
  }

  @Test
  void aDifferenceThatRoundsToZeroHasNoMinus() {
    assertThat(Figures.signed(new Estimate(-1e-12, 0.01))).isEqualTo("+0.0000 ± 0.0100");
    assertThat(Figures.signed(new Estimate(-0.002, 0.01))).isEqualTo("-0.0020 ± 0.0100");
    assertThat(Figures.percent(new Estimate(-1e-12, 0.01), 1)).isEqualTo("+0.0% ± 1.0%");
  }

  private static Outcome.Point point(long steps, double cost) {
    return new Outcome.Point(steps, cost, 0);
  }

  private static Ranking rank(Run... runs) {
    var optimum = new Floor(1, 0, true, "", runs[0].outcome().origin(), "");
    return new Ranking(
        TaskSystems.builtIn("simple"), List.of(runs), Optional.of(optimum), new AcrossSeeds());
  }

  /** The jobs cost 1 a tick at first and then 2. The agent adds its excess, and a square wave. */
  private static Run run(
      String name,
      String shield,
      int ticks,
      double excess,
      double noise,
      int hardMisses,
      Outcome.Point... curve) {
    double[] upTo = new double[ticks + 1];
    for (int t = 0; t < ticks; t++) {
      upTo[t + 1] = upTo[t] + (t < SHORT ? 1 : 2) + excess + (t / 64 % 2 == 0 ? noise : -noise);
    }
    int size = ticks < 64 ? ticks : 32 * (Integer.numberOfTrailingZeros(ticks) - 4);
    long[] marks = new CostSeries(ticks, 1, new double[size]).marks();
    double[] totals = Arrays.stream(marks).mapToDouble(mark -> upTo[(int) mark]).toArray();
    Estimate mean = new CostSeries(ticks, 1, totals).mean();
    String id = "0".repeat(24);
    return new Run(
        new Trial(
            id, id, "simple", name, name, shield, 1, ticks, 0, 0, Map.of(), "", "", false, false, 0,
            false, List.of()),
        new Outcome(
            mean.mean(),
            mean.ci95(),
            hardMisses,
            0,
            ticks,
            ticks,
            1,
            1,
            Arrays.stream(totals).boxed().toList(),
            List.of(),
            List.of(),
            new Outcome.Training(0, 0, 0, List.of(curve)),
            new Schedule(0, 0, Map.of()),
            new Origin("", "", List.of(), "", "", 1, ""),
            false,
            "",
            false));
  }
}
