package org.safesched.agents.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Verification.Verdict;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;

class VerificationTest {
  private static Verification verify(AgentContext context, String agent) {
    return Verification.of(context, (Policy) Agents.create(agent, context));
  }

  /** Runs the last task that it is offered, however unsafe that is. */
  private record Reckless(Placement placement) implements Policy {
    @Override
    public int act(State state, ActionMask allowed) {
      int action = allowed.idle() - 1;
      while (action >= 0 && !allowed.allows(action)) {
        action--;
      }
      return action < 0 ? allowed.idle() : action;
    }
  }

  @Test
  void simulationAgreesForEveryKindOfPolicyAndPlacement() {
    for (AgentContext context : Cases.random(10)) {
      for (Policy policy :
          List.of(
              (Policy) Agents.create("random", context),
              (Policy) Agents.create("density", context),
              new Reckless(Placement.REPLACE_IDLE),
              new Reckless(Placement.REPLACE_RANDOM))) {
        var means = Cases.simulate(context, policy, null);
        assertThat(Verification.of(context, policy).meanCost().orElseThrow())
            .as("%s on %s", policy, context.system())
            .isCloseTo(means.getMean(), within(Cases.slack(means)));
      }
    }
  }

  /** Runs the last task on offer, and keeps to that for some ticks. */
  private record Stubborn(int hold) implements Policy {
    @Override
    public int act(State state, ActionMask allowed) {
      return state.age(0) % 2 == 1
          ? allowed.idle()
          : new Reckless(Placement.MASK).act(state, allowed);
    }

    @Override
    public int holdFor(State state, int action) {
      return hold;
    }
  }

  @Test
  void simulationAgreesForAgentsThatHoldTheirChoices() {
    List<AgentContext> cases = new ArrayList<>(Cases.random(6));
    cases.addAll(Cases.withFeatures(12));
    int changed = 0;
    for (AgentContext context : cases) {
      double perTick = Verification.of(context, new Stubborn(1)).softCost().orElseThrow();
      for (int hold : new int[] {2, Agent.UNTIL_EVENT}) {
        var means = Cases.simulate(context, new Stubborn(hold), null);
        double cost = Verification.of(context, new Stubborn(hold)).softCost().orElseThrow();
        assertThat(cost)
            .as("%s on %s", hold, context.system())
            .isCloseTo(means.getMean(), within(Cases.slack(means) + 0.004));
        changed += Math.abs(cost - perTick) > 0.05 ? 1 : 0;
      }
    }
    assertThat(changed).as("cases in which the hold matters").isGreaterThan(5);
  }

  @Test
  void tellsOfSwitchesReleasesAndABrokenGuarantee() {
    Task late =
        Task.soft("late", fixed(2), 3, fixed(4), 1)
            .withJitter(Distribution.of(Support.ofDelays(0, 1), 1, 0))
            .withGuarantee(new Guarantee(1, 1));
    AgentContext context =
        AgentContext.of(TaskSystem.of("test", List.of(late)).withSwitchTime(1))
            .withShield(ShieldKind.NONE);
    Verification result = verify(context, "edf");
    assertThat(result.timeline())
        .containsExactly(
            "at 0         arrival of late (not yet released)",
            "0 to 1       the CPU idles",
            "at 1         release of late",
            "1 to 2       the CPU switches to late",
            "2 to 3       late runs",
            "at 3         late misses, and BREAKS ITS GUARANTEE");
    assertThat(result.meanCost()).isEmpty();
    assertThat(result.softCost().orElseThrow()).isZero();
  }

  @Test
  void findsTheShortestRunToAHardMissEvenAtProbabilityZero() {
    AgentContext context =
        Cases.of(
                Task.hard("brake", fixed(2), 3, fixed(4)),
                Task.soft("video", Cases.either(1, 1, 2), 4, fixed(4), 1))
            .withShield(ShieldKind.NONE);
    Verification result = verify(context, "density");
    assertThat(result.verdict()).isEqualTo(Verdict.UNSAFE);
    assertThat(result.meanCost()).isEmpty();
    assertThat(result.actions()).containsExactly(1, 1, 0);
    assertThat(result.timeline())
        .containsExactly(
            "at 0         arrival of brake (hard, due in 3), video",
            "0 to 2       video runs and finishes",
            "2 to 3       brake runs",
            "at 3         brake MISSES ITS HARD DEADLINE");
    assertThat(verify(context, "edf").verdict()).isEqualTo(Verdict.SAFE);
  }

  @Test
  void weighsClosedClassesByTheChanceOfEndingInEach() {
    // The policy keeps a job of "memory" alive only while the last one was, and serves "paid" only
    // then. The very first job of "coin" decides which of the two goes on for ever.
    Task coin = Task.soft("coin", Cases.either(1, 0.3, 2), 4, fixed(4), 0);
    Task memory = Task.soft("memory", fixed(1), 4, fixed(4), 0).withFirstArrival(2);
    Task relay = Task.soft("relay", fixed(1), 4, fixed(4), 8).withFirstArrival(4);
    Policy policy =
        (state, allowed) -> {
          if (state.age(2) < 0) {
            return state.age(0) == 0 ? 0 : state.age(0) == 2 && !state.pending(0) ? 1 : 3;
          }
          if (state.age(2) == 0) {
            return state.pending(1) ? 3 : 2;
          }
          return state.age(1) == 0 && !state.pending(2) ? 1 : 3;
        };
    assertThat(Verification.of(Cases.of(coin, memory, relay), policy).meanCost().orElseThrow())
        .isCloseTo(0.7 * 8 / 4, within(1e-8));
  }

  @Test
  void saysWhenItCannotDecide() {
    AgentContext context = Cases.builtIn("1H3S");
    Verification result = Verification.of(context, (Policy) Agents.create("random", context), 5000);
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.explanation()).contains("5,000 states");
    assertThat(result.meanCost()).isEmpty();
    assertThat(verify(Cases.huge(), "edf").verdict()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void findsAnEarlyMissInASystemThatIsTooLargeToFinish() {
    Verification result = verify(Cases.builtIn("4H12S").withShield(ShieldKind.NONE), "idle");
    assertThat(result.verdict()).isEqualTo(Verdict.UNSAFE);
    assertThat(result.actions()).hasSize(13);
  }
}
