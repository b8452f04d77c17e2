package org.safesched.training.internal.python;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.safesched.env.Batch;
import org.safesched.env.Environment;
import org.safesched.env.EnvironmentBuilder;
import org.safesched.env.Tick;
import org.safesched.env.VectorEnvironment;
import org.safesched.env.VectorEnvironment.AutoReset;

/**
 * Steps environments over direct buffers, which NumPy sees as arrays with one row per copy. Copies
 * are independent, so the results do not depend on how they are shared among threads.
 */
public final class SharedSteps {
  /** Fewer copies are stepped in less time than it takes to wake a thread. */
  private static final int FEWEST_TO_SHARE = 512;

  /** Small parts let the caller go on working while the other threads wake. */
  private static final int COPIES_IN_A_PART = 64;

  private static final int MOST_PARTS = 32;

  /** The actions to play, which Python writes. */
  public final IntBuffer chosen;

  // These mirror the arrays of a Batch.
  public final FloatBuffer observations;
  public final FloatBuffer finalObservations;
  public final FloatBuffer rewards;
  public final DoubleBuffer costs;
  public final IntBuffer hardMisses;
  public final IntBuffer actions;
  public final ByteBuffer masks;
  public final ByteBuffer finalMasks;
  public final ByteBuffer truncated;
  public final ByteBuffer replaced;

  private final Part[] parts;
  private final Environment[] copies;
  private final int width;
  private final int actionCount;

  /** Builds so many copies, to be stepped on all cores if {@code parallel}. */
  public SharedSteps(EnvironmentBuilder builder, int size, AutoReset autoReset, boolean parallel) {
    boolean shares =
        parallel && size >= FEWEST_TO_SHARE && Runtime.getRuntime().availableProcessors() > 1;
    int count = shares ? Math.min(MOST_PARTS, size / COPIES_IN_A_PART) : 1;
    parts = new Part[count];
    for (int i = 0; i < count; i++) {
      int first = (int) ((long) size * i / count);
      int end = (int) ((long) size * (i + 1) / count);
      parts[i] = new Part(first, builder.buildVector(end - first, autoReset));
    }
    copies =
        Arrays.stream(parts)
            .flatMap(part -> IntStream.range(0, part.vector.size()).mapToObj(part.vector::get))
            .toArray(Environment[]::new);
    width = copies[0].observationSpace().size();
    actionCount = copies[0].actionCount();
    chosen = direct(size, Integer.BYTES).asIntBuffer();
    observations = direct(size, width * Float.BYTES).asFloatBuffer();
    finalObservations = direct(size, width * Float.BYTES).asFloatBuffer();
    rewards = direct(size, Float.BYTES).asFloatBuffer();
    costs = direct(size, Double.BYTES).asDoubleBuffer();
    hardMisses = direct(size, Integer.BYTES).asIntBuffer();
    actions = direct(size, Integer.BYTES).asIntBuffer();
    masks = direct(size, actionCount);
    finalMasks = direct(size, actionCount);
    truncated = direct(size, 1);
    replaced = direct(size, 1);
    show();
  }

  static ByteBuffer direct(int count, int bytesEach) {
    return ByteBuffer.allocateDirect(Math.multiplyExact(count, bytesEach))
        .order(ByteOrder.nativeOrder());
  }

  /** Returns one copy. */
  public Environment get(int index) {
    return copies[index];
  }

  /** Publishes the observations and masks of the copies as they stand, as after a reset. */
  public void show() {
    for (Part part : parts) {
      part.vector.writeObservations(part.batch);
      part.publishView();
    }
  }

  /** Plays the {@link #chosen} actions, and returns whether any copy was truncated. */
  public boolean step() {
    if (parts.length == 1) {
      parts[0].step();
    } else {
      Crew.SHARED.run(parts.length, part -> parts[part].step());
    }
    return Arrays.stream(parts).anyMatch(part -> part.ended > 0);
  }

  /** Plays an action in the only copy, and returns its reward at full precision. */
  public double stepOne(int action) {
    double reward = copies[0].advance(action);
    Tick tick = copies[0].lastTick();
    costs.put(0, tick.cost());
    hardMisses.put(0, tick.hardMisses());
    actions.put(0, tick.action());
    show();
    return reward;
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
    for (Environment copy : copies) {
      copy.restore(in);
    }
    show();
  }

  /** The rows that one thread steps at a time. It has a shield of its own. */
  private final class Part {
    final int first;
    final VectorEnvironment vector;
    final Batch batch;
    final int[] toPlay;
    int ended;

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
      hardMisses.put(first, batch.hardMisses);
      actions.put(first, batch.actions);
      publish(batch.replaced, replaced, first);
      ended = publish(batch.truncated, truncated, first);
      if (ended > 0) {
        finalObservations.put(first * width, batch.finalObservations);
        publish(batch.finalMasks, finalMasks, first * actionCount);
      }
    }

    void publishView() {
      observations.put(first * width, batch.observations);
      publish(batch.masks, masks, first * actionCount);
    }
  }

  /** Writes flags as bytes, and returns how many are set. */
  private static int publish(boolean[] flags, ByteBuffer into, int offset) {
    int count = 0;
    for (int i = 0; i < flags.length; i++) {
      int bit = flags[i] ? 1 : 0;
      into.put(offset + i, (byte) bit);
      count += bit;
    }
    return count;
  }
}
