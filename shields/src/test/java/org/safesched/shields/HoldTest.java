package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Dynamics;
import org.safesched.env.JobSource;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.SystemGenerator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.testing.SmallSystems;

/** Follows the shields along runs: what they remember, and for how long they let a choice stand. */
class HoldTest {
  @ParameterizedTest
  @EnumSource(names = {"MGS", "EDF"})
  void aChoiceStaysAllowedAndNothingNewIsAllowedWhileItStands(ShieldKind kind) {
    long saved = 0;
    for (int seed = 0; seed < 36; seed++) {
      TaskSystem system =
          switch (seed % 6) {
            case 0 -> SmallSystems.random(seed, 2, 2, 25);
            case 1 -> SystemGenerator.of(6, 4).withHardUtilisation(0.8).generate(seed);
            default -> SystemKinds.values()[seed / 6 % 6].random(seed, 4, 100);
          };
      if (Schedulability.of(system.structure()).verdict() == Verdict.SCHEDULABLE) {
        saved += follow(system, kind, 1000);
      }
    }
    assertThat(saved).isGreaterThan(5000);
  }

  @Test
  @Tag("slow")
  void theSameHoldsOnManyMoreSystems() {
    long saved = 0;
    for (int seed = 1000; seed < 1500; seed++) {
      TaskSystem system =
          seed % 7 == 6
              ? SmallSystems.random(seed, 3, 2, 30)
              : SystemKinds.values()[seed % 7].random(seed, 3 + seed % 5, 100 + seed % 2 * 100);
      if (Schedulability.of(system.structure()).verdict() == Verdict.SCHEDULABLE) {
        saved += follow(system, seed % 11 == 0 ? ShieldKind.EDF : ShieldKind.MGS, 6000);
      }
    }
    assertThat(saved).isGreaterThan(300_000);
  }

  /**
   * Checks each tick against a shield with no memory. Returns the ticks that needed no decision.
   */
  private static long follow(TaskSystem system, ShieldKind kind, int ticks) {
    Simulator simulator = new Simulator(system, 1);
    State state = simulator.state();
    Dynamics copy = new Dynamics(system.structure());
    ActionFilter running = kind.create(system.structure());
    ActionFilter fresh = running.copy();
    ActionMask mask = new ActionMask(system.size());
    ActionMask expected = new ActionMask(system.size());
    // The game on events judges a choice up to the next event, so it can find more safe later.
    boolean mayWiden = Schedulability.of(system.structure()).game() != null;
    Rng rng = new Rng(2);
    long saved = 0;
    int action = 0;
    int stands = 0;
    for (int t = 0; t < ticks; t++) {
      copy.copyFrom(state);
      fresh.allowed(copy.state(), expected);
      boolean right;
      if (stands == 0) {
        running.allowed(state, mask);
        right = mask.bits(0) == expected.bits(0);
        action = mask.allows(mask.idle()) && rng.nextInt(3) > 0 ? mask.idle() : mask.sample(rng);
        stands = state.held() ? 1 : running.safeFor(state, action);
        right &= state.held() || stands == fresh.safeFor(copy.state(), action);
      } else {
        saved++;
        right = expected.allows(action) && (mayWiden || (expected.bits(0) & ~mask.bits(0)) == 0);
      }
      if (!right || stands < 1) {
        fail("%s, not %s, in %s of%n%s", mask, expected, state, TaskSystems.toYaml(system));
      }
      Tick tick = simulator.advance(action, 1);
      assertThat(tick.hardMisses()).isZero();
      stands = tick.endedAtEvent() ? 0 : stands - 1;
    }
    return saved;
  }

  @ParameterizedTest
  @EnumSource(names = {"MGS", "EDF"})
  void finerTicksTakeNoMoreDecisions(ShieldKind kind) {
    for (boolean preemptive : new boolean[] {true, false}) {
      long coarse = decisions(kind, preemptive, 10);
      assertThat(decisions(kind, preemptive, 10_000)).isBetween(coarse * 9 / 10, coarse * 11 / 10);
    }
  }

  private static long decisions(ShieldKind kind, boolean preemptive, int scale) {
    List<Task> tasks = new ArrayList<>();
    for (Task task : TaskSystems.builtIn("3H6S").tasks()) {
      tasks.add(
          new Task(
                  task.name(),
                  task.hard(),
                  scaled(task.computation(), scale),
                  task.deadline() * scale,
                  scaled(task.interarrival(), scale),
                  task.cost(),
                  0)
              .withPreemptive(preemptive || task.hard()));
    }
    TaskSystem system = TaskSystem.of("scaled", tasks);
    return play(new Simulator(system, 1), kind.create(system.structure()), 3000L * scale)[0];
  }

  private static Distribution scaled(Distribution time, int scale) {
    var chances = new HashMap<Integer, Double>();
    for (int k = 0; k < time.support().size(); k++) {
      chances.put(time.support().value(k) * scale, 1.0 / time.support().size());
    }
    return Distribution.of(chances);
  }

  /** Plays the least urgent action for as long as it may. Returns the steps and the hard misses. */
  private static long[] play(Simulator simulator, ActionFilter shield, long ticks) {
    State state = simulator.state();
    ActionMask mask = new ActionMask(state.size());
    long[] counts = new long[2];
    for (long left = ticks; left > 0; counts[0]++) {
      shield.allowed(state, mask);
      assertThat(mask.count()).isPositive();
      int worst = mask.next(0);
      for (int task = worst; task >= 0; task = mask.next(task + 1)) {
        worst = urgency(state, task) < urgency(state, worst) ? task : worst;
      }
      int hold = state.held() ? Integer.MAX_VALUE : shield.safeFor(state, worst);
      Tick tick = simulator.advance(worst, (int) Math.min(left, hold));
      left -= tick.ticks();
      counts[1] += tick.hardMisses();
    }
    return counts;
  }

  /** Prefers a long soft job, then idling, then the bound job that is due last. */
  private static long urgency(State state, int action) {
    if (action == state.size()) {
      return 0;
    }
    return state.bound(action)
        ? Integer.MAX_VALUE - state.timeLeft(action)
        : -state.maxRemaining(action);
  }

  @Test
  void theWorstActionsAndLongestJobsNeverMissInALargeSystem() {
    assertThat(playLarge(1, 10_000)).isEqualTo(1);
  }

  @Test
  @Tag("slow")
  void norDoTheyInLongRuns() {
    assertThat(playLarge(24, 300_000)).isEqualTo(24);
  }

  /** Grows each system's hard jobs to its margin, where the rule has no room for error. */
  private static int playLarge(int systems, int ticks) {
    int played = 0;
    for (int seed = 0; seed < systems; seed++) {
      TaskSystem drawn =
          SystemGenerator.of(10 + seed % 3 * 15, 20 + seed % 3 * 20)
              .with("non_preemptive", (seed + 1) % 4 * 0.25 + "")
              .with("jitter", "0.3")
              .with("guarantees", "0.1")
              .with("switch_time", (seed + 1) % 3 + "")
              .withHardUtilisation(0.3)
              .generate(seed);
      double margin = Schedulability.margin(drawn.structure()).orElseThrow();
      TaskSystem system =
          drawn.withTasks(drawn.tasks().stream().map(t -> longest(t, margin)).toList());
      ActionFilter shield = ShieldKind.MGS.create(system.structure());
      assertThat(play(new Simulator(system, seed), shield, ticks)[1]).as("seed %s", seed).isZero();
      played++;
    }
    return played;
  }

  private static Task longest(Task task, double margin) {
    int work = task.computation().support().max();
    return task.withComputation(Distribution.fixed(task.hard() ? (int) (work * margin) : work));
  }

  @ParameterizedTest
  @EnumSource(names = {"MGS", "EDF"})
  void overrunsCauseMissesButNeverAnEmptyMaskOrAnException(ShieldKind kind) {
    long misses = 0;
    for (int seed = 0; seed < 60; seed++) {
      TaskSystem system =
          seed % 6 == 5
              ? SmallSystems.random(seed, 2, 1, 15)
              : SystemKinds.values()[seed % 6].random(seed, 3, 14);
      if (Schedulability.of(system.structure()).verdict() == Verdict.SCHEDULABLE) {
        JobSource overruns = JobSource.overruns(system.structure(), 0.2, 3);
        Simulator simulator = new Simulator(system, seed, overruns);
        misses += play(simulator, kind.create(system.structure()), 1000)[1];
      }
    }
    assertThat(misses).isGreaterThan(100);
  }
}
