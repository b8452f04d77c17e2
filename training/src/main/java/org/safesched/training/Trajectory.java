package org.safesched.training;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;
import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.Tick;
import org.safesched.env.internal.AtomicFiles;

/** A run of an agent, tick by tick, that NumPy can load. Writing it needs ND4J. */
public final class Trajectory {
  private static final int VERSION = 1;
  private static final long MOST_NUMBERS = 100_000_000;

  private final int ticks;
  private final float[] observations;
  private final boolean[] masks;
  private final int[] chosen;
  private final int[] played;
  private final double[] rewards;
  private final double[] costs;
  private final int[] hardMisses;

  private Trajectory(int ticks, int observed, int actions) {
    this.ticks = ticks;
    observations = new float[(ticks + 1) * observed];
    masks = new boolean[(ticks + 1) * actions];
    chosen = new int[ticks];
    played = new int[ticks];
    rewards = new double[ticks];
    costs = new double[ticks];
    hardMisses = new int[ticks];
  }

  /** Resets an environment with a seed, and plays an agent in it as one unbroken episode. */
  public static Trajectory record(Environment environment, Agent agent, long seed, long ticks) {
    int observed = environment.observationSpace().size();
    int actions = environment.actionCount();
    long most = MOST_NUMBERS / (observed + actions);
    if (ticks < 1 || ticks > most) {
      throw new InputException(
          "ticks %s is out of range for a recording. Use 1 to %s.".formatted(ticks, most));
    }
    Trajectory run = new Trajectory((int) ticks, observed, actions);
    environment.reset(seed);
    agent.start(Rng.derive(seed, "agent"));
    for (int t = 0; t <= ticks; t++) {
      ActionMask mask = environment.actionMask();
      environment.writeObservation(run.observations, t * observed);
      System.arraycopy(mask.toArray(), 0, run.masks, t * actions, actions);
      if (t < ticks) {
        run.chosen[t] = agent.act(environment.state(), mask);
        run.rewards[t] = environment.advance(run.chosen[t]);
        Tick tick = environment.lastTick();
        run.played[t] = tick.action();
        run.costs[t] = tick.cost();
        run.hardMisses[t] = tick.hardMisses();
        agent.observe(tick, environment.state());
      }
    }
    return run;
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
              + "). Put org.nd4j:nd4j-native for this platform on the class path.");
    }
  }

  /** Apart, so that a recording can be made without ND4J on the class path. */
  private static final class NumPy {
    static Map<String, byte[]> arrays(Trajectory run) {
      long rows = run.ticks + 1L;
      Map<String, byte[]> arrays = new LinkedHashMap<>();
      arrays.put("version", Nd4j.toNpyByteArray(Nd4j.createFromArray(VERSION)));
      arrays.put(
          "observations",
          Nd4j.toNpyByteArray(Nd4j.createFromArray(run.observations).reshape(rows, -1)));
      arrays.put(
          "masks",
          Nd4j.toNpyByteArray(
              Nd4j.create(run.masks, new long[] {rows, run.masks.length / rows}, DataType.BOOL)));
      arrays.put("chosen_actions", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.chosen)));
      arrays.put("actions", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.played)));
      arrays.put("rewards", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.rewards)));
      arrays.put("costs", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.costs)));
      arrays.put("hard_misses", Nd4j.toNpyByteArray(Nd4j.createFromArray(run.hardMisses)));
      return arrays;
    }
  }
}
