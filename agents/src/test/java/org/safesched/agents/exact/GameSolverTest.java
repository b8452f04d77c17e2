package org.safesched.agents.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;
import org.safesched.testing.MixedSystems;

class GameSolverTest {
  private static double cost(AgentContext context, Agent policy) {
    return Verification.of(context, (Policy) policy).meanCost().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "cooperative, 0.237216, 0.128148, UNSAFE",
    "guarantee, 0.732904, 0.953777, UNSAFE",
    "jitter, 0.218063, 0.361303, SAFE",
    "mixed, 0.534635, 0.751990, SAFE",
    "switching, 0.127051, 0.315571, SAFE"
  })
  void matchesAnIndependentImplementation(
      String name, double optimum, double byPriority, Verification.Verdict verdict) {
    AgentContext context =
        AgentContext.of(TaskSystems.read(Checkout.system(name + ".yaml"), warning -> {}));
    assertThat(Solver.of(context).solve().optimum()).isCloseTo(optimum, within(1e-6));
    AgentContext bare = context.withShield(ShieldKind.NONE);
    Verification result = Verification.of(bare, (Policy) Agents.create("fixed-priority", bare));
    assertThat(result.verdict()).isEqualTo(verdict);
    assertThat(result.softCost().orElseThrow()).isCloseTo(byPriority, within(1e-6));
  }

  @Test
  void findsTheSlowSolversOptimumAndPlaysIt() {
    agreesWithTheSlowSolver(0, 20);
  }

  @Test
  @Tag("slow")
  void findsTheSlowSolversOptimumOnManySystems() {
    agreesWithTheSlowSolver(20, 600);
  }

  private static void agreesWithTheSlowSolver(int from, int to) {
    for (int seed = from; seed < to; seed++) {
      TaskSystem system = MixedSystems.random(seed, seed % 2, 1 + seed / 2 % 2, 8, 1);
      AgentContext context = AgentContext.of(system).withShield(ShieldKind.NONE);
      SlowGame slow = SlowGame.of(system);
      if (!slow.isWon()) {
        assertThatThrownBy(() -> Solver.of(context)).isInstanceOf(RefusedException.class);
        continue;
      }
      double expected = slow.optimum();
      OptimalPolicy policy = Solver.of(context).policy();
      for (Solution solution :
          List.of(policy.solution(), Solver.of(context.withSetting("sweeps", 1)).solve())) {
        assertThat(expected)
            .as("%s", system)
            .isBetween(solution.lower() - 1e-7, solution.upper() + 1e-7);
      }
      assertThat(policy.solution().converged()).as("%s", system).isTrue();
      assertThat(cost(context, policy)).as("%s", system).isCloseTo(expected, within(1.1e-6));
    }
  }

  @Test
  @Tag("slow")
  void theAgentIsTheBestBehindEachShield() {
    for (AgentContext bare : Cases.withFeatures(150)) {
      double optimum = Solver.of(bare).solve().optimum();
      for (ShieldKind kind : List.of(ShieldKind.MGS, ShieldKind.EDF)) {
        AgentContext context = bare.withShield(kind);
        double expected = new SlowGame(context.system(), context.newShield()).optimum();
        Solver solver = Solver.of(context);
        assertThat(cost(context, solver.policy()))
            .as("%s on %s", kind, context.system())
            .isCloseTo(expected, within(1.1e-6));
        assertThat(solver.solve().optimum())
            .isCloseTo(kind == ShieldKind.MGS ? optimum : expected, within(1.1e-6));
      }
    }
  }

  @Test
  void theOptimumIsTheTrueOneWhereTheShieldWithholdsSafeActions() {
    AgentContext context = AgentContext.of(Cases.WITHHELD);
    Solver solver = Solver.of(context);
    double optimum = SlowGame.of(Cases.WITHHELD).optimum();
    double shielded = new SlowGame(Cases.WITHHELD, context.newShield()).optimum();
    assertThat(solver.shieldWithholds()).isTrue();
    assertThat(shielded).isGreaterThan(optimum + 0.01);
    assertThat(solver.solve().optimum()).isCloseTo(optimum, within(1e-6));
    assertThat(cost(context, solver.policy())).isCloseTo(shielded, within(1e-6));
    AgentContext bare = context.withShield(ShieldKind.NONE);
    assertThat(cost(bare, Agents.create("optimal", bare))).isCloseTo(optimum, within(1e-6));
    assertThat(cost(context, Agents.create("optimal", bare))).isGreaterThan(shielded - 1e-6);
  }

  @Test
  void anAgentSavedInFormatTwoStillLoads() {
    Path sample = Checkout.root().resolve("agents/src/test/resources/saved-v2/optimal");
    AgentContext bare = AgentContext.of(Cases.WITHHELD).withShield(ShieldKind.NONE);
    assertThat(cost(bare, Agents.load(sample))).isCloseTo(1.0 / 6, within(1e-6));
  }

  @Test
  void plansForAShieldThatLooksAtSoftJobs() {
    ShieldFactory neverFirst =
        new ShieldFactory() {
          @Override
          public String name() {
            return "never-first";
          }

          @Override
          public ActionFilter create(Structure structure) {
            return new ActionFilter() {
              @Override
              public void allowed(State state, ActionMask out) {
                out.setToAvailable(state);
                out.remove(0);
              }

              @Override
              public ActionFilter copy() {
                return this;
              }
            };
          }
        };
    AgentContext context =
        Cases.of(
            Task.soft("dear", fixed(1), 1, fixed(2), 10),
            Task.soft("cheap", fixed(1), 1, fixed(2), 4));
    assertThat(Solver.of(context).solve().optimum()).isCloseTo(2, within(1e-6));
    AgentContext behind = context.withShield(neverFirst);
    assertThat(cost(behind, Agents.create("optimal", behind))).isCloseTo(5, within(1e-6));
  }

  @Test
  void leavesTheCpuIdleWhereAJobWouldBlockAHardOne() {
    // "long" arrives at 2 and must wait until 5, after "brake". It then loses every other "short".
    AgentContext context =
        Cases.of(
                Task.hard("brake", fixed(1), 1, fixed(4)),
                Task.soft("long", fixed(3), 8, fixed(8), 16)
                    .withPreemptive(false)
                    .withFirstArrival(2),
                Task.soft("short", fixed(1), 1, fixed(4), 2).withFirstArrival(3))
            .withShield(ShieldKind.NONE);
    assertThat(Solver.of(context).solve().optimum()).isCloseTo(2.0 / 8, within(1e-6));
  }

  @Test
  void refusesALargeSystemBeforeListingAState() {
    AgentContext large = Cases.builtIn("3H6S");
    AgentContext context =
        large
            .withSystem(large.system().withSwitchTime(1))
            .withProgress(
                (what, total) -> {
                  throw new AssertionError("it started " + what);
                });
    assertThatThrownBy(() -> Solver.of(context))
        .hasMessageContaining("too large", "safesched bound");
    assertThat(new OptimalFactory().refusal(context)).isPresent();
  }

  @Test
  void aSavedAgentPlaysAsBefore(@TempDir Path folder) {
    int count = 0;
    for (AgentContext context : Cases.withFeatures(6)) {
      OptimalPolicy policy = Solver.of(context).policy();
      Path own = folder.resolve("agent" + count++);
      Agents.save(policy, own);
      assertThat(cost(context, Agents.load(own))).isEqualTo(cost(context, policy));
    }
  }

  @Test
  void meanRegretIsTheGapToTheOptimum() {
    AgentContext context =
        Cases.of(
            Task.soft("a", Cases.either(1, 0.5, 3), 4, Cases.either(4, 0.5, 5), 5)
                .withPreemptive(false),
            Task.soft("b", Cases.either(1, 0.5, 2), 3, fixed(4), 2)
                .withJitter(Distribution.of(Support.ofDelays(0, 1), 0.5, 0.5)));
    Regret regret = Solver.of(context).regret();
    Agent random = Agents.create("random", context);
    var means = Cases.simulate(context, random, (state, action) -> regret.in(state)[action]);
    assertThat(means.getMean())
        .isCloseTo(cost(context, random) - regret.solution().optimum(), within(Cases.slack(means)));
  }
}
