package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.testing.SmallSystems;

class DynamicsTest {
  @Property(tries = 100, seed = "1")
  void smallSystemsFollowThePlainRules(@ForAll long seed, @ForAll @IntRange(max = 3) int soft) {
    followsThePlainRules(SmallSystems.random(seed, 2, soft, 9), 500);
  }

  @ParameterizedTest
  @CsvSource({"13, 20", "63, 40", "64, 40", "130, 60", "5, 5000"})
  void manyTasksAndLongTimesFollowThePlainRules(int tasks, int longestGap) {
    followsThePlainRules(SmallSystems.random(tasks, 2, tasks - 2, longestGap), 30 * longestGap);
  }

  @ParameterizedTest
  @CsvSource({"70", "5000"})
  void aFirstArrivalMayLieFarBeyondEveryGap(int first) {
    Task task = Task.soft("late", Distribution.fixed(1), 2, Distribution.fixed(3), 1);
    followsThePlainRules(TaskSystem.of("late", List.of(task.withFirstArrival(first))), first + 50);
  }

  /** Takes the outcomes from the simulator, and works the rest out by the book. */
  private static void followsThePlainRules(TaskSystem system, int ticks) {
    int size = system.size();
    int[] age = system.tasks().stream().mapToInt(task -> -task.firstArrival()).toArray();
    int[] work = Arrays.stream(age).map(a -> a == 0 ? 0 : -1).toArray();
    long[] misses = new long[size];
    Simulator simulator = new Simulator(system, 3);
    Rng rng = new Rng(4);
    for (int t = 0; t < ticks; t++) {
      int action = ticks > 10_000 && rng.nextInt(3000) > 0 ? size : rng.nextInt(size + 3) - 1;
      Tick tick = simulator.step(action);
      boolean runs = action >= 0 && action < size && work[action] >= 0;
      check(tick.action() == (runs ? action : size), "action");
      if (runs) {
        Support times = system.task(action).computation().support();
        work[action]++;
        check(
            tick.finished() ? times.contains(work[action]) : work[action] < times.max(), "finish");
        work[action] = tick.finished() ? -1 : work[action];
      }
      double cost = 0;
      int hardMisses = 0;
      for (int i = 0; i < size; i++) {
        Task task = system.task(i);
        boolean missed = ++age[i] == task.deadline() && work[i] >= 0;
        if (missed) {
          work[i] = -1;
          misses[i]++;
          cost += task.cost();
          hardMisses += task.hard() ? 1 : 0;
        }
        Support gaps = task.interarrival().support();
        check(
            tick.arrived(i)
                ? age[i] == 0 || gaps.contains(age[i])
                : age[i] != 0 && age[i] < gaps.max(),
            "arrival");
        if (tick.arrived(i)) {
          age[i] = 0;
          work[i] = 0;
        }
        check(tick.missed(i) == missed && simulator.misses(i) == misses[i], "miss");
        check(simulator.state().age(i) == age[i] && simulator.state().work(i) == work[i], "state");
      }
      check(tick.cost() == cost && tick.hardMisses() == hardMisses, "cost");
    }
  }

  private static void check(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError("the simulator breaks the rule for: " + what);
    }
  }

  @Test
  void theJobStreamIgnoresTheActions() {
    TaskSystem system = TaskSystems.builtIn("2H5S");
    Simulator first = new Simulator(system, 7);
    Simulator second = new Simulator(system, 7);
    ActionMask mask = new ActionMask(system.size());
    Rng rng = new Rng(1);
    int[][] needed = new int[2][system.size()];
    int compared = 0;
    for (int t = 0; t < 20_000; t++) {
      Simulator[] both = {first, second};
      for (int k = 0; k < 2; k++) {
        mask.setToAvailable(both[k].state());
        Tick tick = both[k].step(mask.sample(rng));
        if (tick.finished()) {
          needed[k][tick.action()] = tick.work();
        }
      }
      for (int i = 0; i < system.size(); i++) {
        assertThat(first.state().age(i)).isEqualTo(second.state().age(i));
        if (first.state().age(i) == 0) {
          if (needed[0][i] > 0 && needed[1][i] > 0) {
            assertThat(needed[0][i]).isEqualTo(needed[1][i]);
            compared++;
          }
          needed[0][i] = 0;
          needed[1][i] = 0;
        }
      }
    }
    assertThat(compared).isGreaterThan(1000);
  }

  @Test
  void nothingThatAnAgentIsHandedLeadsToADrawnTimeOrAProbability() {
    Set<Class<?>> reached = new HashSet<>();
    List.of(State.class, Tick.class, ActionMask.class, TaskStructure.class)
        .forEach(c -> reach(c, reached));
    assertThat(reached).contains(Structure.class, Support.class);
    assertThat(reached)
        .doesNotContain(Simulator.class, Rng.class, Distribution.class, TaskSystem.class);
    assertThat(reached).noneMatch(type -> type.getEnclosingClass() == Simulator.class);
  }

  private static void reach(Class<?> type, Set<Class<?>> reached) {
    if (type.isArray()) {
      reach(type.getComponentType(), reached);
    } else if (type.getName().startsWith("org.safesched") && reached.add(type)) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          reach(field.getType(), reached);
        }
      }
    }
  }

  @Test
  void drawsFollowTheDistributionAndSkipValuesOfProbabilityZero() {
    Distribution time = Distribution.of(Map.of(1, 0.0, 2, 0.5, 3, 0.0, 4, 0.3, 5, 0.2, 6, 0.0));
    Simulator simulator = new Simulator(alone(time), 1);
    double[] share = new double[7];
    for (int t = 0; t < 600_000; t++) {
      Tick tick = simulator.step(0);
      share[tick.work()] += tick.finished() ? 1e-5 : 0;
    }
    assertThat(share).containsExactly(new double[] {0, 0, 0.5, 0, 0.3, 0.2, 0}, within(0.006));
    assertThat(share[1] + share[3] + share[6]).isZero();
  }

  @Test
  void anImaginedFutureIsConditionedOnTheState() {
    Distribution time = Distribution.of(Map.of(1, 0.5, 2, 0.4, 3, 0.1, 4, 0.0, 5, 0.0));
    assertThat(finishingTimes(time, 1))
        .containsExactly(new double[] {0, 0, 0.8, 0.2, 0, 0}, within(0.01));
    // Past every value with a probability, the rest count as equally likely.
    assertThat(finishingTimes(time, 3))
        .containsExactly(new double[] {0, 0, 0, 0, 0.5, 0.5}, within(0.01));
    assertThat(time.hazard(4)).isEqualTo(0.5);
  }

  private static double[] finishingTimes(Distribution time, int work) {
    TaskSystem system = alone(time);
    Dynamics start = new Dynamics(system.structure());
    start.set(0, work, work);
    Simulator simulator = new Simulator(system, 0);
    double[] share = new double[6];
    for (int run = 0; run < 40_000; run++) {
      simulator.imagine(start.state(), Rng.derive(1, run));
      Tick tick = simulator.step(0);
      while (!tick.finished()) {
        simulator.step(0);
      }
      share[tick.work()] += 1 / 40_000.0;
    }
    return share;
  }

  @Test
  void aCopyHasTheSameFuture() {
    TaskSystem system = TaskSystems.builtIn("3H6S");
    Simulator original = new Simulator(system, 1);
    Simulator copy = new Simulator(system, 2);
    for (int t = 0; t < 37; t++) {
      original.step(t % 9);
    }
    copy.copyFrom(original);
    for (int t = 0; t < 500; t++) {
      assertThat(copy.step(t % 7).cost()).isEqualTo(original.step(t % 7).cost());
      assertThat(copy.state()).hasToString(original.state().toString());
    }
  }

  @Test
  void aMaskOfManyTasksSamplesEachOfItsActions() {
    ActionMask mask = new ActionMask(128);
    List<Integer> actions = List.of(0, 13, 63, 64, 127, 128);
    actions.forEach(mask::add);
    List<Integer> listed = new ArrayList<>();
    for (int action = mask.next(0); action >= 0; action = mask.next(action + 1)) {
      listed.add(action);
    }
    Rng rng = new Rng(1);
    assertThat(listed).isEqualTo(actions);
    assertThat(Stream.generate(() -> mask.sample(rng)).limit(200).distinct())
        .containsExactlyInAnyOrderElementsOf(actions);
  }

  private static TaskSystem alone(Distribution time) {
    return TaskSystem.of("one", List.of(Task.soft("a", time, 6, Distribution.fixed(6), 1)));
  }
}
