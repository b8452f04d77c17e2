package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.internal.Student;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;

/**
 * Why the paper preset costs more than the paper reports. The paper's state keeps a missed job's
 * remaining work until the next arrival, when the miss is charged, and ours forgets it at the
 * deadline. No observation of ours can show it, so this is the preset as a plain loop of its own,
 * run with and without that memory. It prints its figures.
 */
@Tag("slow")
class PaperStateTest {
  private static final int STEPS = 10_000;
  private static final int BATCH = 32;

  private record Transition(float[] from, int action, double reward, float[] to, long allowed) {}

  @ParameterizedTest
  @ValueSource(strings = {"2H5S", "3H6S"})
  void aNetworkThatSeesMissedJobsCostsMuchLess(String name) {
    TaskSystem system = TaskSystems.builtIn(name);
    double[] means = new double[2];
    for (int k = 0; k < 2; k++) {
      boolean remembers = k == 1;
      double[] costs =
          LongStream.rangeClosed(1, 10).mapToDouble(s -> cost(system, remembers, s)).toArray();
      means[k] = Arrays.stream(costs).average().orElseThrow();
      System.out.printf(
          "%s, sees missed jobs %s: %.3f +- %.3f%n",
          name, remembers, means[k], Student.ci95(costs));
    }
    assertThat(means[1]).isLessThan(means[0] - 0.3);
  }

  private static double cost(TaskSystem system, boolean remembers, long seed) {
    Rng rng = new Rng(seed);
    var form =
        new Architecture(
            List.of(3 * system.size(), 64, 64, system.size() + 1), Nonlinearity.RELU, null);
    QNetwork network = new PlainNetwork(form, BATCH);
    network.setWeights(form.random(rng));
    World world = new World(system, remembers, seed);
    List<Transition> replay = new ArrayList<>();
    for (int step = 1; step <= STEPS; step++) {
      float[] from = world.observe();
      ActionMask mask = world.environment.actionMask();
      boolean explores = rng.nextDouble() < 1 - 0.98 * step / STEPS;
      int action = explores ? mask.sample(rng) : greedy(network, from, mask.bits(0));
      double reward = world.play(action);
      boolean last = step % 600 == 0;
      long allowed = last ? 0 : world.environment.actionMask().bits(0);
      replay.add(new Transition(from, action, reward, world.observe(), allowed));
      world = last ? new World(system, remembers, rng.nextLong()) : world;
      if (step > 1_000) {
        learn(network, replay.subList(Math.max(0, step - 2_000), step), rng);
      }
      if (step % 500 == 0) {
        network.copyToTarget();
      }
    }
    double cost = 0;
    for (int tick = 0; tick < 20_000; tick++) {
      cost -= world.play(greedy(network, world.observe(), world.environment.actionMask().bits(0)));
    }
    return cost / 20_000;
  }

  private static void learn(QNetwork network, List<Transition> replay, Rng rng) {
    int inputs = replay.get(0).from.length;
    int actions = inputs / 3 + 1;
    SparseRows from = new SparseRows();
    SparseRows to = new SparseRows();
    Transition[] batch = new Transition[BATCH];
    for (int row = 0; row < BATCH; row++) {
      batch[row] = replay.get(rng.nextInt(replay.size()));
      from.add(batch[row].from);
      to.add(batch[row].to);
    }
    float[] ahead = network.target(to);
    Regression asked = new Regression(BATCH, 1, 1);
    for (int row = 0; row < BATCH; row++) {
      int at = row * actions;
      Transition drawn = batch[row];
      asked.add(at + drawn.action, 1);
      asked.aimAt(
          drawn.reward + (drawn.allowed == 0 ? 0 : ahead[at + best(ahead, at, drawn.allowed)]));
    }
    network.differentiate(from, outputs -> asked);
    network.step(1e-3);
  }

  private static int greedy(QNetwork network, float[] observation, long allowed) {
    SparseRows row = new SparseRows();
    row.add(observation);
    return best(network.online(row), 0, allowed);
  }

  private static int best(float[] values, int at, long allowed) {
    int best = Long.numberOfTrailingZeros(allowed);
    for (long rest = allowed; rest != 0; rest &= rest - 1) {
      int action = Long.numberOfTrailingZeros(rest);
      best = values[at + action] > values[at + best] ? action : best;
    }
    return best;
  }

  private static final class World {
    final Environment environment;
    private final boolean remembers;

    /** Per task, the most work that its missed job had left; 0 once the next has arrived. */
    private final int[] abandoned;

    World(TaskSystem system, boolean remembers, long seed) {
      environment =
          Environment.builder(system)
              .shield(ShieldKind.MGS.create(system.structure()))
              .observation("nn")
              .reward("arrival")
              .build();
      environment.reset(seed);
      this.remembers = remembers;
      abandoned = new int[system.size()];
    }

    double play(int action) {
      float[] before = observe();
      double reward = environment.advance(action);
      Tick tick = environment.lastTick();
      for (int task = 0; remembers && task < abandoned.length; task++) {
        if (tick.arrived(task)) {
          abandoned[task] = 0;
        } else if (tick.missed(task)) {
          abandoned[task] = (int) before[3 * task] - (action == task ? 1 : 0);
        }
      }
      return reward;
    }

    float[] observe() {
      float[] observation = new float[3 * abandoned.length];
      environment.writeObservation(observation, 0);
      for (int task = 0; task < abandoned.length; task++) {
        observation[3 * task] += abandoned[task];
      }
      return observation;
    }
  }
}
