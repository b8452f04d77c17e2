package org.safesched.training;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;
import org.safesched.agents.Agent;
import org.safesched.env.Environment;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.kernel.StateVector;

/**
 * A recording of an agent's observations, actions and rewards, which NumPy can load. A step is a
 * tick, or lasts from one decision to the next if the environment takes event steps. Writing the
 * file needs ND4J.
 */
public final class Trajectory {
  private static final int VERSION = 1;
  private static final long MOST_NUMBERS = 100_000_000;
  private static final int FIRST_ROOM = 1 << 10;

  private final int observed;
  private final int actions;
  private final int stateLength;
  private int steps;
  private int[] states = {};
  private float[] observations = {};
  private boolean[] masks = {};
  private int[] chosen = {};
  private int[] played = {};
  private int[] ticks = {};
  private double[] rewards = {};
  private double[] costs = {};
  private int[] hardMisses = {};

  private Trajectory(int observed, int actions, int stateLength) {
    this.stateLength = stateLength;
    this.observed = observed;
    this.actions = actions;
  }

  /**
   * Resets an environment with a seed, and plays an agent in it as one unbroken episode. The last
   * event step may end after the ticks that were asked for. Replaces the environment's listener.
   */
  public static Trajectory record(Environment environment, Agent agent, long seed, long ticks) {
    Trajectory run =
        new Trajectory(
            environment.observationSpace().size(),
            environment.actionCount(),
            StateVector.length(environment.state().structure()));
    long most = MOST_NUMBERS / (run.observed + run.actions);
    if (ticks < 1) {
      throw new InputException(
          "ticks %s is out of range for a recording. Use 1 or more.".formatted(ticks));
    }
    environment.reset(seed);
    agent.start(Rng.derive(seed, "agent"));
    environment.setListener(
        span -> {
          // An event step goes on through the spans that leave no choice.
          if (run.ticks[run.steps] == 0) {
            run.played[run.steps] = span.action();
          }
          run.ticks[run.steps] += span.ticks();
          run.costs[run.steps] += span.cost();
          run.hardMisses[run.steps] += span.hardMisses();
          agent.observe(span, environment.state());
        });
    run.resize((int) Math.min(most, FIRST_ROOM));
    run.look(environment);
    while (environment.ticks() < ticks) {
      if (run.steps == run.chosen.length) {
        double affordable = (double) most * (double) environment.ticks() / run.steps;
        if (run.steps >= most || affordable < (double) ticks) {
          throw new InputException(
              "ticks %s is out of range for a recording, which holds %s steps. Use up to about %s."
                  .formatted(ticks, most, (long) affordable));
        }
        run.resize((int) Math.min(most, 2L * run.steps));
      }
      run.step(environment, agent);
      run.look(environment);
    }
    environment.setListener(span -> {});
    run.resize(run.steps);
    return run;
  }

  private void look(Environment environment) {
    StateVector.write(environment.state(), states, steps * stateLength);
    environment.writeObservation(observations, steps * observed);
    System.arraycopy(environment.actionMask().toArray(), 0, masks, steps * actions, actions);
  }

  private void step(Environment environment, Agent agent) {
    State state = environment.state();
    chosen[steps] = state.held() ? state.holder() : agent.act(state, environment.actionMask());
    rewards[steps] = environment.advance(chosen[steps]);

    steps++;
  }

  private void resize(int room) {
    observations = Arrays.copyOf(observations, (room + 1) * observed);
    states = Arrays.copyOf(states, (room + 1) * stateLength);
    masks = Arrays.copyOf(masks, (room + 1) * actions);
    chosen = Arrays.copyOf(chosen, room);
    played = Arrays.copyOf(played, room);
    ticks = Arrays.copyOf(ticks, room);
    rewards = Arrays.copyOf(rewards, room);
    costs = Arrays.copyOf(costs, room);
    hardMisses = Arrays.copyOf(hardMisses, room);
  }

  /** Returns the number of steps. */
  public int steps() {
    return steps;
  }

  /** Returns the hard deadlines missed. */
  public long hardMisses() {
    return Arrays.stream(hardMisses).asLongStream().sum();
  }

  /** Writes an {@code .npz} file, replacing any of that name. */
  public void write(Path file) {
    try {
      Map<String, byte[]> arrays = NumPy.arrays(this);
      AtomicFiles.write(
          file,
          out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            for (var array : arrays.entrySet()) {
              zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
              zip.write(array.getValue());
            }
            zip.finish();
          });
    } catch (LinkageError e) {
      throw new RefusedException(
          "writing a NumPy file needs ND4J, which did not load ("
              + e
              + "). Put org.nd4j:nd4j-native for this platform on the class path. On Linux arm64 it also needs libgomp (Debian: apt install libgomp1).");
    }
  }

  /** Apart, so that a recording can be made without ND4J on the class path. */
  private static final class NumPy {
    static Map<String, byte[]> arrays(Trajectory run) {
      long rows = run.steps + 1L;
      Map<String, byte[]> arrays = new LinkedHashMap<>();
      arrays.put("version", Nd4j.toNpyByteArray(Nd4j.createFromArray(VERSION)));
      arrays.put(
          "observations",
          Nd4j.toNpyByteArray(Nd4j.createFromArray(run.observations).reshape(rows, -1)));
      arrays.put(
          "masks",
          Nd4j.toNpyByteArray(
              Nd4j.create(run.masks, new long[] {rows, run.masks.length / rows}, DataType.BOOL)));
      arrays.put("states", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.states).reshape(rows, -1)));
      arrays.put("chosen_actions", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.chosen)));
      arrays.put("actions", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.played)));
      arrays.put("ticks", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.ticks)));
      arrays.put("rewards", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.rewards)));
      arrays.put("costs", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.costs)));
      arrays.put("hard_misses", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.hardMisses)));
      return arrays;
    }
  }

  /** Returns the steps in which the shield played another action than the agent chose. */
  public long interventions() {
    return IntStream.range(0, steps).filter(step -> played[step] != chosen[step]).count();
  }
}
