package org.safesched.agents.generalist.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.Structure;

/**
 * The generalist's weights, which all jobs share. With x the features of a candidate action a:
 *
 * <pre>
 * h(a)     = relu(x · input + inputBias + offsets[a])
 * pooled   = the greatest h over the candidates, unit by unit
 * score(a) = relu(h(a) · own + pooled · peers + hiddenBias) · output
 * </pre>
 *
 * <p>The best score runs. Only a tuned network has offsets, and they tie it to its system.
 */
public final class Network {
  /** The most units in a layer. */
  public static final int WIDEST = 256;

  /** The longest shortlist. */
  public static final int MOST_JOBS = 32;

  private static final int MAGIC = 0x53534731;
  private static final int FORMAT = 1;

  /** The {@linkplain JobFeatures#VERSION version} of the features that it was trained on. */
  public final int features;

  /** The units of the two layers. */
  public final int first;

  public final int second;

  /** The most jobs that are scored in one decision. Idling comes on top. */
  public final int shortlist;

  // Each matrix is an array of rows, one for each of its inputs. A bias is a matrix of one row.
  public final float[][] input;
  public final float[][] inputBias;
  public final float[][] offsets;
  public final float[][] own;
  public final float[][] peers;
  public final float[][] hiddenBias;
  public final float[][] output;

  private Network(int features, int first, int second, int shortlist, int actions) {
    this.features = features;
    this.first = first;
    this.second = second;
    this.shortlist = shortlist;
    input = new float[JobFeatures.WIDTH][first];
    inputBias = new float[1][first];
    offsets = new float[actions][first];
    own = new float[first][second];
    peers = new float[first][second];
    hiddenBias = new float[1][second];
    output = new float[1][second];
  }

  /** Returns an untrained network. */
  public static Network random(int first, int second, int shortlist, long seed) {
    Network network = new Network(JobFeatures.VERSION, first, second, shortlist, 0);
    Rng rng = new Rng(seed);
    scatter(network.input, Math.sqrt(6.0 / JobFeatures.WIDTH), rng);
    scatter(network.own, Math.sqrt(6.0 / first), rng);
    scatter(network.peers, Math.sqrt(0.5 / first), rng);
    scatter(network.output, Math.sqrt(1.0 / second), rng);
    return network;
  }

  private static void scatter(float[][] matrix, double range, Rng rng) {
    for (float[] row : matrix) {
      for (int j = 0; j < row.length; j++) {
        row[j] = (float) (range * (2 * rng.nextDouble() - 1));
      }
    }
  }

  /** Returns whether its features have the opinions of two fixed rules. */
  boolean knowsRules() {
    return features > 1;
  }

  /** Returns a copy that scores as this does, with offsets for so many actions. */
  public Network copy(int actions) {
    Network copy = new Network(features, first, second, shortlist, actions);
    float[][][] from = matrices();
    float[][][] to = copy.matrices();
    for (int m = 0; m < from.length; m++) {
      for (int row = 0; row < Math.min(from[m].length, to[m].length); row++) {
        to[m][row] = from[m][row].clone();
      }
    }
    return copy;
  }

  /** Returns every matrix, in the order of the file. */
  float[][][] matrices() {
    return new float[][][] {input, inputBias, offsets, own, peers, hiddenBias, output};
  }

  /** Returns the number of weights. */
  public int size() {
    return (JobFeatures.WIDTH + 1 + offsets.length) * first + (2 * first + 2) * second;
  }

  /** Writes the versions, the widths and the weights. */
  public void write(DataOutputStream out) throws IOException {
    int[] header = {MAGIC, FORMAT, features, first, second, shortlist, offsets.length};
    for (int value : header) {
      out.writeInt(value);
    }
    for (float[][] matrix : matrices()) {
      for (float[] row : matrix) {
        NumberArrays.write(out, row);
      }
    }
  }

  /** Reads what {@link #write} wrote. */
  public static Network read(DataInputStream in) throws IOException {
    if (in.readInt() != MAGIC) {
      throw new InputException(
          "these are not a generalist's weights. Name a file that pretrain wrote.");
    }
    int features = in.readInt() == FORMAT ? in.readInt() : 0;
    if (features < 1 || features > JobFeatures.VERSION) {
      throw new InputException("the weights are in a newer format. Upgrade safesched.");
    }
    Network network =
        new Network(
            features,
            count(in, 1, WIDEST),
            count(in, 1, WIDEST),
            count(in, 2, MOST_JOBS),
            count(in, 0, Structure.MAX_TASKS + 1));
    boolean sound = true;
    for (float[][] matrix : network.matrices()) {
      for (float[] row : matrix) {
        NumberArrays.read(in, row);
        for (float weight : row) {
          sound &= Math.abs(weight) < 1e6;
        }
      }
    }
    if (!sound) {
      throw damaged();
    }
    return network;
  }

  private static int count(DataInputStream in, int least, int most) throws IOException {
    int count = in.readInt();
    if (count < least || count > most) {
      throw damaged();
    }
    return count;
  }

  private static InputException damaged() {
    return new InputException("the weights are damaged. Copy the file again, or train anew.");
  }
}
