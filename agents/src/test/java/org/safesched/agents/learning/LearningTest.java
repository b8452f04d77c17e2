package org.safesched.agents.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.exact.Verification;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.SmallSystems;

class LearningTest {
  private static final Distribution THREE = Distribution.of(Map.of(1, 0.3, 2, 0.3, 4, 0.4));

  private static AgentContext of(Task... tasks) {
    return AgentContext.of(TaskSystem.of("test", List.of(tasks)));
  }

  private static AgentContext crowded() {
    Distribution gap = Distribution.of(Map.of(5, 0.5, 6, 0.5));
    return of(Task.hard("h", fixed(2), 3, gap), Task.soft("s", THREE, 4, fixed(4), 1));
  }

  private static double error(TaskSystem model, TaskSystem truth) {
    double error = 0;
    for (int i = 0; i < truth.size(); i++) {
      error = Math.max(error, error(model.task(i).computation(), truth.task(i).computation()));
      error = Math.max(error, error(model.task(i).interarrival(), truth.task(i).interarrival()));
    }
    return error;
  }

  private static double error(Distribution model, Distribution truth) {
    double error = 0;
    for (int k = 0; k < truth.support().size(); k++) {
      error = Math.max(error, Math.abs(model.probabilityAt(k) - truth.probabilityAt(k)));
    }
    return error;
  }

  private static Learning keepsItsPromises(AgentContext context, PacPlan plan) {
    Learning learnt = Learning.pac(context, plan, 100_000_000);
    assertThat(learnt.hardMisses()).isZero();
    assertThat((double) learnt.ticks()).isLessThanOrEqualTo(plan.maxTicks().orElse(1e8));
    for (int i = 0; i < context.system().size(); i++) {
      assertThat(learnt.evidence().computationSamples(i)).isEqualTo(plan.samples());
      assertThat(learnt.evidence().interarrivalSamples(i)).isEqualTo(plan.samples());
    }
    return learnt;
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"4S, SOFT_ONLY", "2H10S, EFFICIENT_SAMPLING", "1H2S, SAMPLING", "example2, SAMPLING"})
  void pacLearnersErrNoMoreOftenThanPromised(String name, PacPlan.Learner learner) {
    TaskSystem system = TaskSystems.builtIn(name);
    PacPlan plan = PacPlan.of(SamplingConditions.of(system.structure()), 0.12, 0.05);
    assertThat(plan.learner()).isEqualTo(learner);
    int far = 0;
    for (int seed = 0; seed < 200; seed++) {
      Learning learnt = keepsItsPromises(AgentContext.of(system).withSeed(seed), plan);
      assertThat((double) learnt.ticks()).isLessThanOrEqualTo(plan.paperSteps().orElse(1e8));
      far += error(learnt.model(), system) > 0.12 ? 1 : 0;
    }
    assertThat(far).isLessThanOrEqualTo(10);
  }

  @Test
  void pacLearnersFinishSafelyOnEveryRandomSystemThatAllowsIt() {
    int learnt = 0;
    for (int seed = 0; seed < 300; seed++) {
      TaskSystem system = SmallSystems.random(seed, seed % 3, 1 + seed % 2, 9);
      if (Schedulability.of(system.structure()).verdict() == Schedulability.Verdict.SCHEDULABLE) {
        SamplingConditions sampling = SamplingConditions.of(system.structure());
        if (sampling.goodForSampling() == SamplingConditions.Answer.YES) {
          PacPlan plan = PacPlan.of(sampling, 0.1, 0.001);
          assertThat(error(keepsItsPromises(AgentContext.of(system), plan).model(), system))
              .isLessThan(0.1);
          learnt++;
        }
      }
    }
    assertThat(learnt).isGreaterThan(150);
  }

  @Test
  void cutOffJobsTeachEveryTimeOfASystemWithFeaturesAtAFineTick() {
    Distribution work = Distribution.of(Map.of(100, 0.3, 200, 0.3, 400, 0.4));
    Distribution jitter = Distribution.of(Support.ofDelays(0, 150, 900), 0.5, 0.3, 0.2);
    TaskSystem system =
        TaskSystem.of(
                "featured",
                List.of(
                    Task.soft("late", work, 300, fixed(1100), 1).withPreemptive(false),
                    Task.soft("cut", work, 700, fixed(900), 1).withJitter(jitter).withPriority(3)))
            .withSwitchTime(5);
    Learning learnt = Learning.forTicks(AgentContext.of(system), 20_000_000);
    assertThat(learnt.model().structure()).isEqualTo(system.structure());
    assertThat(error(learnt.model(), system)).isLessThan(0.02);
    assertThat(error(learnt.model().task(1).jitter(), jitter)).isLessThan(0.02);
    assertThatThrownBy(() -> SamplingConditions.of(system.structure()))
        .hasMessageContaining("--ticks");
  }

  @Test
  void aLearnerWhoseChancesHaveProbabilityZeroGivesUp() {
    AgentContext context =
        of(
            Task.hard("h", fixed(2), 2, Distribution.of(Map.of(4, 1.0, 5, 0.0))),
            Task.soft("starved", fixed(2), 2, fixed(4), 1));
    PacPlan plan = PacPlan.of(SamplingConditions.of(context.system().structure()), 0.2, 0.2);
    assertThatThrownBy(() -> Learning.pac(context, plan, 100_000))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("\"starved\"");
  }

  @Test
  void thePapersFormulasGiveValuesWorkedOutByHand() {
    TaskSystem example = TaskSystems.builtIn("example1");
    // Two values and two tasks: 2 * ceil(ln(16 / 0.05) / 0.02) = 2 * 289.
    assertThat(PacBounds.samples(example.structure(), 0.1, 0.05)).isEqualTo(578);
    assertThat(PacBounds.steps(example.structure(), 0.1, 0.05, 7)).isEqualTo(2 * 3 * 578 + 7);
    assertThat(PacBounds.eta(example, 0.1)).isCloseTo(1 - 0.6561, within(1e-12));
    // The tasks have 4 and 5 pairs of age and work.
    assertThat(PacBounds.epsilonFor(example, 0.5)).isCloseTo(0.2 / 160.2, within(1e-12));
  }

  @Test
  void countingFinishedJobsIsBiasedWhereCountingHazardsIsNot() {
    AgentContext context = crowded();
    Agent edf = Agents.create("edf", context);
    long[] finished = new long[5];
    Agent counting =
        new Agent() {
          @Override
          public int act(State state, ActionMask allowed) {
            return edf.act(state, allowed);
          }

          @Override
          public void observe(Tick tick, State next) {
            finished[tick.work()] += tick.finished() && tick.action() == 1 ? 1 : 0;
          }
        };
    TaskSystem model = Learning.forTicks(context, 400_000, counting).model();
    assertThat((double) finished[4] / (finished[1] + finished[2] + finished[4])).isLessThan(0.2);
    assertThat(error(model, context.system())).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"60", "2000"})
  void intervalsCoverTheTruthThoughJobsAreCutOff(int ticks) {
    int[] covered = new int[3];
    for (int seed = 0; seed < 400; seed++) {
      AgentContext context = crowded().withSeed(seed);
      Learning learnt =
          seed % 2 == 0
              ? Learning.forTicks(context, ticks)
              : Learning.forTicks(context, ticks, Agents.create("random", context));
      for (int k = 0; k < 3; k++) {
        Probability p = learnt.evidence().computation(1).get(k);
        assertThat(p.estimate()).isBetween(p.lower(), p.upper());
        assertThat(p.upper() - p.lower()).isLessThanOrEqualTo(ticks < 100 ? 1 : 0.2);
        covered[k] +=
            p.lower() <= THREE.probabilityAt(k) && THREE.probabilityAt(k) <= p.upper() ? 1 : 0;
      }
    }
    assertThat(Arrays.stream(covered).min().orElseThrow()).isGreaterThanOrEqualTo(368);
  }

  @Test
  void namesWhatItCouldNotSeeAndKeepsItPossible() {
    AgentContext context =
        of(
            Task.hard("h", Distribution.of(Map.of(1, 1.0, 2, 0.0)), 4, fixed(4)),
            Task.soft("s", Distribution.of(Map.of(1, 0.5, 7, 0.4, 9, 0.1)), 4, fixed(4), 1));
    Learning learnt = Learning.forTicks(context, 40_000);
    assertThat(learnt.evidence().unobserved())
        .containsExactly(
            "task \"h\": never saw computation time 2, which the model keeps at probability 0.",
            "task \"s\": could not tell apart computation times 7, 9, since they exceed the deadline; the model makes them equally likely.");
    Probability tail = learnt.evidence().computation(1).get(2);
    assertThat(tail.lower()).isZero();
    assertThat(tail.upper()).isCloseTo(0.5, within(0.03));
    TaskSystem read = TaskSystems.parse(TaskSystems.toYaml(learnt.model()), "model", warning -> {});
    assertThat(read.structure()).isEqualTo(context.system().structure());
  }

  @ParameterizedTest
  @CsvSource({"MGS", "EDF", "NONE"})
  void learningForTicksIsSafeAndAccurateUnderEveryShield(ShieldKind shield) {
    TaskSystem system = TaskSystems.builtIn("3H6S");
    Learning learnt = Learning.forTicks(AgentContext.of(system).withShield(shield), 300_000);
    assertThat(learnt.hardMisses()).isZero();
    assertThat(error(learnt.model(), system)).isLessThan(0.02);
  }

  @Tag("slow")
  @Test
  void planningOnALearntModelIsWithinOnePercentOfTheOptimum() {
    for (int seed = 0; seed < 5; seed++) {
      AgentContext truth = AgentContext.of(TaskSystems.builtIn("1H3S")).withSeed(seed);
      var policy = Solver.of(truth.withSystem(Learning.forTicks(truth, 100_000).model())).policy();
      assertThat(Verification.of(truth, policy).meanCost().orElseThrow())
          .isBetween(0.281643, 1.01 * 0.281644);
    }
  }
}
