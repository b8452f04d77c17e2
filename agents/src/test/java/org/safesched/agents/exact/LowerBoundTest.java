package org.safesched.agents.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.exact.LowerBound.Method;
import org.safesched.agents.exact.internal.bounds.Fluid;
import org.safesched.agents.exact.internal.bounds.RevealedArrivals;
import org.safesched.env.Guarantee;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

class LowerBoundTest {
  @Test
  void noMethodSignificantlyExceedsTheOptimum() {
    staysBelowTheOptimum(Cases.random(6), 3000);
    staysBelowTheOptimum(Cases.withFeatures(6), 3000);
  }

  @Test
  @Tag("slow")
  void noMethodExceedsTheOptimumOnManySystems() {
    staysBelowTheOptimum(Cases.random(80), 12_000);
    staysBelowTheOptimum(Cases.withFeatures(120), 12_000);
  }

  private static void staysBelowTheOptimum(List<AgentContext> cases, int ticks) {
    for (AgentContext context : cases) {
      double optimum = Solver.of(context).solve().upper();
      for (Method method : Method.values()) {
        LowerBound bound = LowerBound.of(context, method, ticks);
        assertThat(bound.value() - 2.5 * bound.ci95())
            .as("%s on %s", method, context.system())
            .isLessThan(optimum + 1e-6);
      }
    }
  }

  @Test
  void theFluidBoundSeesEachFeature() {
    Task dear = Task.soft("dear", fixed(2), 2, fixed(2), 10);
    Task cheap = Task.soft("cheap", fixed(2), 2, fixed(2), 2);
    assertThat(fluid(0, dear, cheap)).isCloseTo(1, within(1e-9));
    // Every other job of "cheap" must run, in place of one of "dear".
    assertThat(fluid(0, dear, cheap.withGuarantee(new Guarantee(1, 2)))).isCloseTo(3, within(1e-6));
    // With its switch a job takes two ticks, so half of them are lost.
    Task brief = Task.soft("brief", fixed(1), 2, fixed(2), 2);
    assertThat(fluid(1, brief, brief.withName("other"))).isCloseTo(1, within(1e-9));
    // A job takes 3 ticks on average if it cannot be cut off, so two in three start, and half fit.
    Task tail = Task.soft("tail", Cases.either(1, 0.5, 5), 2, fixed(2), 12).withPreemptive(false);
    assertThat(fluid(0, tail)).isCloseTo(6 * (1 - 1.0 / 3), within(1e-9));
    // No gap between two hard jobs is long enough.
    Task blocked = Task.soft("blocked", fixed(4), 20, fixed(20), 20).withPreemptive(false);
    assertThat(fluid(0, Task.hard("h", fixed(1), 1, fixed(4)), blocked)).isCloseTo(1, within(1e-9));
  }

  private static double fluid(int switchTime, Task... tasks) {
    return new Fluid(TaskSystem.of("test", List.of(tasks)).withSwitchTime(switchTime)).bound;
  }

  @Test
  @Tag("slow")
  void aSmallSystemWithFeaturesIsSolvedAndALargeOneRelaxed() {
    AgentContext small = Cases.withFeatures(3).get(2);
    assertThat(LowerBound.of(small).method()).isEqualTo(Method.SOLVER);
    assertThat(LowerBound.of(small).value())
        .isCloseTo(Solver.of(small).solve().optimum(), within(1e-6));
    AgentContext large = Cases.huge();
    double free = LowerBound.of(large, Method.FLUID, 0).value();
    LowerBound switching =
        LowerBound.of(large.withSystem(large.system().withSwitchTime(3)), null, 1);
    assertThat(switching.method()).isEqualTo(Method.JOBS);
    assertThat(switching.value()).isGreaterThan(1.05 * free);
  }

  @Test
  @Tag("slow")
  void coarseGrainsTightenTheBoundAtARealTimeScale() {
    LowerBound bound =
        LowerBound.of(AgentContext.of(TaskSystems.read(Checkout.system("drone-100us.txt"))));
    assertThat(bound.method()).isEqualTo(Method.COARSE);
    // An independent implementation's scheduler costs 0.01341.
    assertThat(bound.value()).isBetween(0.0113, 0.01341);
  }

  @Test
  @Tag("slow")
  void revealingPeriodicArrivalsRevealsNothingAndTheIntervalCoversTheOptimum() {
    AgentContext context =
        Cases.of(
            Task.hard("h", Cases.either(1, 0.5, 3), 5, fixed(7)),
            Task.soft("a", Cases.either(1, 0.3, 3), 4, fixed(5), 4),
            Task.soft("b", Cases.either(2, 0.6, 4), 8, fixed(9), 7));
    double optimum = Solver.of(context).solve().optimum();
    int covered = 0;
    for (int seed = 0; seed < 100; seed++) {
      LowerBound bound = LowerBound.of(context.withSeed(seed), Method.ARRIVALS, 2000);
      assertThat(bound.ci95()).isLessThan(0.03);
      covered += Math.abs(bound.value() - optimum) <= bound.ci95() ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(88);
  }

  @Test
  @Tag("slow")
  void matchesAnIndependentImplementationOnThePapersLargerSystem() {
    LowerBound bound = LowerBound.of(Cases.builtIn("3H6S"), null, 20_000);
    assertThat(bound.method()).isEqualTo(Method.ARRIVALS);
    assertThat(bound.value()).isCloseTo(2.7375, within(0.003));
  }

  @Test
  void leavingCheapTasksOutKeepsTheBoundValidAndAboveTheFluidOne() {
    AgentContext context =
        Cases.of(
            Task.hard("h", Cases.either(1, 0.5, 3), 4, Cases.either(4, 0.5, 5)),
            Task.soft("dear", Cases.either(1, 0.3, 3), 4, fixed(5), 20),
            Task.soft("fair", Cases.either(2, 0.6, 3), 5, fixed(6), 9),
            Task.soft("cheap", Cases.either(1, 0.5, 3), 6, fixed(7), 1));
    Fluid fluid = new Fluid(context.system());
    var shield = context.shield().create(context.system().structure());
    var whole = RevealedArrivals.within(1e12, true, shield, fluid).orElseThrow();
    var part = RevealedArrivals.within(whole.leastEffort() - 1, true, shield, fluid).orElseThrow();
    assertThat(part.leftOut).isEqualTo(1);
    double excess = whole.excess(50_000, new Rng(1));
    assertThat(part.excess(50_000, new Rng(1))).isBetween(excess / 2, excess - 1e-4);
    assertThat(fluid.bound + excess).isLessThan(Solver.of(context).solve().optimum() + 0.005);
  }

  @Test
  void theFluidBoundSharesOutTheSpareTimeByValue() {
    // Half the CPU is spare. "dear" takes a quarter, so "cheap" gets half of what it needs.
    AgentContext context =
        Cases.of(
            Task.hard("h", fixed(2), 4, fixed(4)),
            Task.soft("dear", fixed(1), 4, fixed(4), 10),
            Task.soft("cheap", fixed(2), 4, fixed(4), 2));
    assertThat(LowerBound.of(context, Method.FLUID, 0).value()).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void revealedJobsSeeADeadlineThatTheFluidBoundDoesNot() {
    AgentContext context =
        Cases.of(Task.hard("h", fixed(1), 1, fixed(4)), Task.soft("s", fixed(1), 1, fixed(4), 8));
    assertThat(LowerBound.of(context, Method.FLUID, 0).value()).isZero();
    assertThat(LowerBound.of(context, Method.JOBS, 32_000).value()).isCloseTo(2, within(0.01));
  }

  @Test
  @Tag("slow")
  void fallsBackOnALargeSystemAndSaysSo() {
    LowerBound bound = LowerBound.of(Cases.huge(), null, 1);
    assertThat(bound.method()).isEqualTo(Method.JOBS);
    assertThat(bound.value()).isPositive();
    assertThatThrownBy(() -> LowerBound.of(Cases.huge(), Method.ARRIVALS, 0))
        .isInstanceOf(RefusedException.class);
    AgentContext large = Cases.builtIn("4H12S");
    assertThat(LowerBound.of(large, Method.JOBS, 100_000).value())
        .isBetween(1.39, Cases.simulate(large, Agents.create("density", large), null).getMean());
  }

  @Test
  void theSeedDecidesTheBoundOnAnyNumberOfThreads() {
    AgentContext context = Cases.builtIn("1H3S");
    double alone = LowerBound.of(context.withThreads(1), null, 5000).value();
    assertThat(LowerBound.of(context.withThreads(3), null, 5000).value()).isEqualTo(alone);
    assertThat(LowerBound.of(context.withSeed(2), null, 5000).value()).isNotEqualTo(alone);
  }

  @Test
  void theYardstickIsTheOptimumWhereThatIsQuick() {
    Optimum small = Optimum.orBound(Cases.builtIn("1H2S"));
    assertThat(small.exact()).isTrue();
    assertThat(small.value()).isCloseTo(0.070637, within(1e-6));
    // Periods this far apart leave nothing but the fluid bound.
    Optimum large =
        Optimum.orBound(
            Cases.of(
                Task.soft("fast", fixed(2), 2, fixed(2), 1),
                Task.soft("slow", fixed(5_000_000), 10_000_000, fixed(10_000_000), 1e7)));
    assertThat(large.exact()).isFalse();
    assertThat(large.value()).isCloseTo(0.25, within(1e-9));
    assertThat(large.description()).startsWith("lower bound");
  }
}
