package org.safesched.cli.python;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.internal.Workers;
import org.safesched.env.Batch;
import org.safesched.env.Dynamics;
import org.safesched.env.Environment;
import org.safesched.env.EnvironmentBuilder;
import org.safesched.env.Rng;
import org.safesched.env.Step;
import org.safesched.env.VectorEnvironment;
import org.safesched.env.VectorEnvironment.AutoReset;

/**
 * Steps environments over direct buffers, which NumPy sees as arrays with one row per copy. Copies
 * are independent, so the results do not depend on how they are shared among threads. Python ends
 * the episodes, as Gymnasium counts their length in steps and not in ticks.
 */
public final class SharedSteps {
  /** Fewer copies are stepped in less time than it takes to wake a thread. */
  private static final int FEWEST_TO_SHARE = 512;

  /** Small parts let the caller go on working while the other threads wake. */
  private static final int COPIES_IN_A_PART = 64;

  private static final int MOST_PARTS = 32;

  /** A step is too short to keep more threads busy. */
  private static final int MOST_THREADS = 4;

  /** The actions to play, which Python writes. */
  public final IntBuffer chosen;

  // These mirror the arrays of a Batch.
  public final FloatBuffer observations;
  public final FloatBuffer rewards;
  public final DoubleBuffer costs;
  public final IntBuffer ticks;
  public final IntBuffer hardMisses;
  public final IntBuffer actions;
  public final ByteBuffer masks;
  public final ByteBuffer replaced;

  private final Workers workers =
      new Workers(Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors()));
  private final Part[] parts;
  private final Environment[] copies;
  private final int width;
  private final int actionCount;

  // A step pays for each of these only once Python has asked for it.
  private @Nullable StateRows states;
  private @Nullable JobCounts counts;
  private Strip[] strips = {};

  /** Builds so many copies, to be stepped on all cores if {@code parallel}. */
  public SharedSteps(EnvironmentBuilder builder, int size, boolean parallel) {
    boolean shares =
        parallel && size >= FEWEST_TO_SHARE && Runtime.getRuntime().availableProcessors() > 1;
    int count = shares ? Math.min(MOST_PARTS, size / COPIES_IN_A_PART) : 1;
    parts = new Part[count];
    for (int i = 0; i < count; i++) {
      int first = (int) ((long) size * i / count);
      int end = (int) ((long) size * (i + 1) / count);
      parts[i] = new Part(first, builder.buildVector(end - first, AutoReset.DISABLED));
    }
    copies =
        Arrays.stream(parts)
            .flatMap(part -> IntStream.range(0, part.vector.size()).mapToObj(part.vector::get))
            .toArray(Environment[]::new);
    width = copies[0].observationSpace().size();
    actionCount = copies[0].actionCount();
    chosen = Buffers.ints(size, 1);
    observations = Buffers.floats(size, width);
    rewards = Buffers.floats(size, 1);
    costs = Buffers.bytes(size, Double.BYTES).asDoubleBuffer();
    ticks = Buffers.ints(size, 1);
    hardMisses = Buffers.ints(size, 1);
    actions = Buffers.ints(size, 1);
    masks = Buffers.bytes(size, actionCount);
    replaced = Buffers.bytes(size, 1);
    show();
  }

  /** Returns one copy. */
  public Environment get(int index) {
    return copies[index];
  }

  /** Returns the states of the copies, which are kept up to date from now on. */
  public StateRows followStates() {
    StateRows rows = new StateRows(copies[0].state().structure(), copies.length);
    states = rows;
    show();
    return rows;
  }

  /** Returns the counts that each step adds to from now on. */
  public JobCounts countJobs() {
    JobCounts made = new JobCounts(copies.length, actionCount - 1);
    counts = made;
    listen();
    return made;
  }

  /** Returns the recent past of each copy, which is recorded from now on. */
  public Strip[] recordStrips() {
    strips = Arrays.stream(copies).map(Strip::new).toArray(Strip[]::new);
    listen();
    return strips;
  }

  private void listen() {
    for (int i = 0; i < copies.length; i++) {
      int row = i;
      copies[row].setListener(
          span -> {
            if (counts != null) {
              counts.add(row, span);
            }
            if (strips.length > 0) {
              strips[row].add(span);
            }
          });
    }
  }

  /** Starts an episode in one copy, on the jobs of a seed. Call {@link #show} afterwards. */
  public void reset(int copy, long seed) {
    copies[copy].reset(seed);
    forget(copy);
  }

  /** Starts the next episode in some copies, and then shows them all. */
  public void restart(int[] some) {
    for (int copy : some) {
      copies[copy].reset();
      forget(copy);
    }
    show();
  }

  /** Gives each copy the state that Python wrote into its row, and a future drawn from its seed. */
  public void imagine(StateRows rows, long[] seeds) {
    Dynamics scratch = new Dynamics(copies[0].state().structure());
    for (int copy = 0; copy < copies.length; copy++) {
      copies[copy].imagine(rows.read(copy, scratch), Rng.derive(seeds[copy], "imagined"));
    }
    show();
  }

  private void forget(int copy) {
    if (strips.length > 0) {
      strips[copy].restart();
    }
  }

  /** Publishes the copies as they stand. */
  public void show() {
    for (Part part : parts) {
      part.vector.writeObservations(part.batch);
      part.publishView();
    }
  }

  /** Plays the {@link #chosen} actions. */
  public void step() {
    if (parts.length == 1) {
      parts[0].step();
    } else {
      workers.forEach(parts.length, part -> parts[part].step());
    }
  }

  /** Plays an action in the only copy, and returns its reward at full precision. */
  public double stepOne(int action) {
    Step step = copies[0].step(action);
    Step.Info info = step.info();
    costs.put(0, info.cost());
    ticks.put(0, info.ticks());
    hardMisses.put(0, info.hardMisses());
    actions.put(0, info.action());
    replaced.put(0, info.replaced() ? (byte) 1 : 0);
    show();
    return step.reward();
  }

  /** Returns the episodes so far, for pickling. */
  public byte[] save() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (Environment copy : copies) {
      copy.save(out);
    }
    return bytes.toByteArray();
  }

  /** Goes on from what {@link #save} returned. */
  public void restore(byte[] saved) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(saved));
    for (int copy = 0; copy < copies.length; copy++) {
      copies[copy].restore(in);
      forget(copy);
    }
    show();
  }

  /** The rows that one thread steps at a time. It has a shield of its own. */
  private final class Part {
    final int first;
    final VectorEnvironment vector;
    final Batch batch;
    final int[] toPlay;

    Part(int first, VectorEnvironment vector) {
      this.first = first;
      this.vector = vector;
      batch = new Batch(vector);
      toPlay = new int[vector.size()];
    }

    void step() {
      chosen.get(first, toPlay);
      vector.step(toPlay, batch);
      publishView();
      rewards.put(first, batch.rewards);
      costs.put(first, batch.costs);
      ticks.put(first, batch.ticks);
      hardMisses.put(first, batch.hardMisses);
      actions.put(first, batch.actions);
      publish(batch.replaced, replaced, first);
    }

    void publishView() {
      observations.put(first * width, batch.observations);
      publish(batch.masks, masks, first * actionCount);
      StateRows rows = states;
      for (int i = 0; rows != null && i < toPlay.length; i++) {
        rows.write(first + i, vector.get(i).state());
      }
    }
  }

  private static void publish(boolean[] flags, ByteBuffer into, int offset) {
    for (int i = 0; i < flags.length; i++) {
      into.put(offset + i, flags[i] ? (byte) 1 : 0);
    }
  }
}
