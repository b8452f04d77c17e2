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
import org.safesched.env.Batch;
import org.safesched.env.Environment;
import org.safesched.env.Tick;
import org.safesched.env.VectorEnvironment;

/** Steps environments over direct buffers, which NumPy sees as arrays with one row per copy. */
public final class SharedSteps {
  /** The actions to play, which Python writes. */
  public final IntBuffer chosen;

  /** The other buffers mirror the arrays of a {@link Batch}. */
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

  private final VectorEnvironment copies;
  private final Batch batch;
  private final int[] toPlay;

  /** Allocates the buffers for some environments. */
  public SharedSteps(VectorEnvironment copies) {
    this.copies = copies;
    batch = new Batch(copies);
    int size = copies.size();
    toPlay = new int[size];
    chosen = direct(size, Integer.BYTES).asIntBuffer();
    observations = direct(batch.observations.length, Float.BYTES).asFloatBuffer();
    finalObservations = direct(batch.observations.length, Float.BYTES).asFloatBuffer();
    rewards = direct(size, Float.BYTES).asFloatBuffer();
    costs = direct(size, Double.BYTES).asDoubleBuffer();
    hardMisses = direct(size, Integer.BYTES).asIntBuffer();
    actions = direct(size, Integer.BYTES).asIntBuffer();
    masks = direct(batch.masks.length, 1);
    finalMasks = direct(batch.masks.length, 1);
    truncated = direct(size, 1);
    replaced = direct(size, 1);
    show();
  }

  static ByteBuffer direct(int count, int bytesEach) {
    return ByteBuffer.allocateDirect(Math.multiplyExact(count, bytesEach))
        .order(ByteOrder.nativeOrder());
  }

  /** Publishes the observations and masks of the copies as they stand, as after a reset. */
  public void show() {
    copies.observe(batch);
    publishView();
  }

  /** Plays the {@link #chosen} actions, and returns whether any copy was truncated. */
  public boolean step() {
    chosen.get(0, toPlay);
    copies.step(toPlay, batch);
    publishView();
    rewards.put(0, batch.rewards);
    costs.put(0, batch.costs);
    hardMisses.put(0, batch.hardMisses);
    actions.put(0, batch.actions);
    publish(batch.replaced, replaced);
    publish(batch.truncated, truncated);
    boolean any = false;
    for (boolean ended : batch.truncated) {
      any |= ended;
    }
    if (any) {
      finalObservations.put(0, batch.finalObservations);
      publish(batch.finalMasks, finalMasks);
    }
    return any;
  }

  /** Plays an action in the only copy, and returns its reward at full precision. */
  public double stepOne(int action) {
    Environment only = copies.copy(0);
    double reward = only.advance(action);
    Tick tick = only.lastTick();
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
    for (int i = 0; i < copies.size(); i++) {
      copies.copy(i).save(out);
    }
    return bytes.toByteArray();
  }

  /** Goes on from what {@link #save} returned. */
  public void restore(byte[] saved) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(saved));
    for (int i = 0; i < copies.size(); i++) {
      copies.copy(i).restore(in);
    }
    show();
  }

  private void publishView() {
    observations.put(0, batch.observations);
    publish(batch.masks, masks);
  }

  private static void publish(boolean[] flags, ByteBuffer into) {
    for (int i = 0; i < flags.length; i++) {
      into.put(i, flags[i] ? (byte) 1 : 0);
    }
  }
}
