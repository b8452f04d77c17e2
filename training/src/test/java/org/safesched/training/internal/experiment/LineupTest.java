package org.safesched.training.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;

class LineupTest {
  @Test
  void theOptimalAgentJoinsOnlyWhereItIsCheap() {
    assertThat(agents("example1", false)).contains("optimal", "dqn", "mcts", "generalist");
    assertThat(agents("2H5S", false)).doesNotContain("optimal", "fixed-priority");
  }

  @Test
  void aQuickComparisonNeitherTrainsNorSearches() {
    assertThat(agents("example1", true))
        .contains("generalist", "density")
        .doesNotContain("optimal", "dqn", "tables", "mcts", "search");
  }

  private static List<String> agents(String name, boolean quick) {
    Lineup lineup =
        new Lineup(
            name,
            List.of(TaskSystems.builtIn(name)),
            false,
            ShieldKind.MGS,
            List.of(1L),
            null,
            Map.of(),
            0,
            Map.of(),
            0,
            quick);
    return lineup.grid().entrants.stream().map(Entrant::agent).toList();
  }

  @Test
  void aQuickComparisonOfAThousandTasksLeavesOutOnlyTheRulesThatItCannotAfford() {
    TaskSystem system = SystemGenerator.of(200, 800).generate(1);
    long ticks = 1_000_000;

    assertThat(StepBudget.of("density", system, ticks, 4)).isBetween(100_000L, 200_000L);
    assertThat(StepBudget.of("dasa", system, ticks, 1)).isPositive();
    assertThatThrownBy(() -> StepBudget.of("dasa", system, ticks, 4))
        .hasMessageContaining("Leave out --quick");
    assertThat(StepBudget.of("dasa", TaskSystems.load("2H5S"), ticks, 4)).isZero();
  }
}
