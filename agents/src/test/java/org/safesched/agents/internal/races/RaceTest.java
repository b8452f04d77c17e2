package org.safesched.agents.internal.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safesched.env.Distribution.fixed;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.HoldingAgent;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.MixedSystems;

class RaceTest {
  private static final double HARD_MISS = 100;
  private static final int WHOLE = 1500;

  /** A heat that is cut off costs no number, so that it cannot pass for one that met. */
  private static final Race.Appraisal UNKNOWN = ticks -> Double.NaN;

  private static Race race(TaskSystem system, Agent policy, Race.Appraisal appraisal, int most) {
    var course = new Race.Course(system, () -> ActionFilter.NONE, Lane.Tariff.ofMisses(HARD_MISS));
    return new Race(course, policy, appraisal, new Race.Length(most, most), 20, 7);
  }

  @Test
  void heatsThatEndWhereStatesMeetDifferByWhatWholeRunsDo() {
    List<TaskSystem> systems = new ArrayList<>(List.of(TaskSystems.builtIn("2H5S")));
    for (int seed = 0; seed < 30; seed++) {
      systems.add(MixedSystems.random(seed, 1, 3, 10, 1 + seed % 2));
    }
    int differing = 0;
    int heats = 0;
    long steps = 0;
    for (TaskSystem system : systems) {
      Agent policy = new HoldingAgent(new Density(system), true, Commitment.ON_EVENTS);
      Opener opener = new Opener(system, policy);
      while (opener.race.opened() < 20 && opener.race.leader().now() < 500) {
        opener.race.lead();
      }
      Detour detour = new Detour(policy);
      for (int heat = 0; heat < opener.race.opened(); heat++) {
        int[] pair = opener.pairs.get(heat);
        Simulator start = opener.starts.get(heat);
        double led = whole(system, start, policy);
        assertThat(opener.race.excess(heat, detour.taking(pair[0]))).isZero();
        for (boolean keeps : new boolean[] {false, true}) {
          double excess = opener.race.excess(heat, challenge(detour, pair, keeps));
          if (!Double.isNaN(excess)) {
            assertThat(excess)
                .as("%s, heat %s", system.name(), heat)
                .isEqualTo(whole(system, start, challenge(detour, pair, keeps)) - led);
            differing += excess == 0 ? 0 : 1;
            heats++;
          }
        }
      }
      steps += opener.race.steps();
    }
    assertThat(heats).isGreaterThan(1000);
    assertThat(differing).isGreaterThan(heats / 4);
    assertThat(steps).isLessThan(40L * heats);
  }

  private static Detour challenge(Detour detour, int[] pair, boolean keeps) {
    return keeps ? detour.preferring(pair[1], pair[0]) : detour.taking(pair[1]);
  }

  private static double whole(TaskSystem system, Simulator start, Agent agent) {
    Runner runner = new Runner(new Simulator(system, 0), ActionFilter.NONE);
    runner.simulator().copyFrom(start);
    runner.play(agent, WHOLE);
    return runner.cost() + HARD_MISS * runner.hardMisses();
  }

  /** Opens a heat at each real choice, so that the heats overlap. */
  private static final class Opener implements Agent {
    final Race race;
    final List<Simulator> starts = new ArrayList<>();
    final List<int[]> pairs = new ArrayList<>();
    private final TaskSystem system;
    private final Agent policy;

    Opener(TaskSystem system, Agent policy) {
      this.system = system;
      this.policy = policy;
      race = race(system, this, UNKNOWN, 40);
    }

    @Override
    public int act(State state, ActionMask allowed) {
      int lowest = allowed.next(0);
      int own = policy.act(state, allowed);
      if (own != allowed.idle() && race.opened() < 20) {
        race.open(0);
        Simulator start = new Simulator(system, 0);
        start.copyFrom(race.leader().runner().simulator());
        starts.add(start);
        pairs.add(new int[] {own, lowest == own ? allowed.idle() : lowest});
      }
      return own;
    }

    @Override
    public int holdFor(State state, int action) {
      return policy.holdFor(state, action);
    }
  }

  /** The first job always comes first. */
  private static final Agent IN_ORDER = (state, allowed) -> allowed.next(0);

  @Test
  void aKeptOrderMovesAWholeJobWhereOneDecisionMovesNothing() {
    // The second job is in time only if it runs in three of the first four ticks.
    TaskSystem system =
        TaskSystem.of(
            "swap",
            List.of(
                Task.soft("patient", fixed(4), 10, fixed(10), 1),
                Task.soft("urgent", fixed(3), 4, fixed(10), 5)));
    Agent policy = (state, allowed) -> state.canFinish(0) ? 0 : state.canFinish(1) ? 1 : 2;
    Race race = race(system, policy, UNKNOWN, 5);
    int heat = race.open(0);
    assertThat(race.excess(heat, new Detour(policy).taking(1))).isZero();
    assertThat(race.excess(heat, new Detour(policy).preferring(1, 0))).isEqualTo(-5);
  }

  @Test
  void aHeatThatIsCutOffPaysForTheWorkLeftOverButNoMoreThanAMiss() {
    // At the first arrival, in tick 2, idling has left one more tick of the long job to do.
    TaskSystem system =
        TaskSystem.of(
            "behind",
            List.of(
                Task.soft("long", fixed(6), 20, fixed(20), 9),
                Task.soft("short", fixed(1), 2, fixed(2), 1)));
    for (double[] priceAndExcess : new double[][] {{0.5, 0.5}, {2, 9 - 8}}) {
      Race race = race(system, IN_ORDER, ticks -> priceAndExcess[0] * ticks, 1);
      assertThat(race.excess(race.open(0), new Detour(IN_ORDER).taking(2)))
          .isEqualTo(priceAndExcess[1]);
    }
  }
}
