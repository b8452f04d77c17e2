package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.RefusedException;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.ChipSystems;

/** Agents play systems with interrupts, sections, a decision time and sporadic tasks, or refuse. */
class AgentsUnderOverheadsTest {
  private final TaskSystem motor = ChipSystems.motor();
  private final AgentContext context = AgentContext.of(motor);

  private double safeCost(Agent agent, int ticks) {
    Runner runner = new Runner(new Simulator(motor, 1), context.newShield());
    agent.start(1);
    runner.play(agent, ticks);
    assertThat(runner.hardMisses()).isZero();
    return runner.cost();
  }

  @Test
  void everyBaselineKeepsTheHardDeadlines() {
    double idle = safeCost(Agents.create("idle", context), 20_000);
    for (AgentFactory factory : Baselines.factories()) {
      assertThat(safeCost(Agents.create(factory.name(), context), 20_000))
          .as(factory.name())
          .isLessThanOrEqualTo(idle);
    }
  }

  @ParameterizedTest
  @CsvSource({"dqn,40000", "embedded,20000", "tables,200000", "generalist,", "mcts,"})
  @Tag("slow")
  void aLearnerOrPlannerKeepsThemAndSavesMostOfTheCostOfIdling(String name, String steps) {
    Agent agent =
        Agents.create(name, steps == null ? context : context.withSetting("steps", steps));
    int ticks = name.equals("mcts") ? 4000 : 50_000;

    assertThat(safeCost(agent, ticks))
        .isLessThan(safeCost(Agents.create("idle", context), ticks) / 2);
  }

  @Test
  void whatWouldOverlookTheOverheadsRefuses() {
    Agent edf = Agents.create("edf", context);

    assertThatThrownBy(() -> Solver.of(context)).isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> Agents.create("adaptive", context))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> new LiveScheduler(motor.structure(), ShieldKind.MGS, edf, 0))
        .hasMessageContaining("does not handle interrupts");
  }
}
