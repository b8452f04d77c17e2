package org.safesched.agents.exact;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** An action for each state, in as few bits as will do. Each row starts on a new byte. */
final class Actions {
  private static final int MOST_TASKS = 255;

  private final Layers layers;
  private final int bits;
  private final byte[][] packed;

  Actions(Layers layers) {
    this.layers = layers;
    bits = bits(layers);
    packed = new byte[layers.count][];
    Arrays.setAll(packed, time -> new byte[layers.rows(time) * bytesPerRow(time)]);
  }

  /** Returns about how much memory the actions of some layers take. */
  static double bytes(Layers layers) {
    return layers.states * (bits(layers) / 8.0) + 24.0 * layers.count;
  }

  private static int bits(Layers layers) {
    if (layers.system.size() > MOST_TASKS) {
      throw layers.tooLarge("a policy is limited to %d tasks", MOST_TASKS);
    }
    return layers.system.size() < 16 ? 4 : 8;
  }

  private int bytesPerRow(int time) {
    return (layers.row(time).size * bits + 7) / 8;
  }

  void put(int time, int row, int[] actions) {
    int count = bytesPerRow(time);
    int cells = layers.row(time).size;
    byte[] bytes = packed[time];
    for (int k = 0; k < count; k++) {
      int value = bits == 8 ? actions[k] : actions[2 * k];
      int high = bits == 4 && 2 * k + 1 < cells ? actions[2 * k + 1] : 0;
      bytes[row * count + k] = (byte) (value | (high << 4));
    }
  }

  int get(int time, int row, int cell) {
    int bit = cell * bits;
    return (packed[time][row * bytesPerRow(time) + bit / 8] >> (bit % 8)) & ((1 << bits) - 1);
  }

  void write(DataOutputStream out) throws IOException {
    for (byte[] layer : packed) {
      out.write(layer);
    }
  }

  void read(DataInputStream in) throws IOException {
    for (byte[] layer : packed) {
      in.readFully(layer);
    }
  }
}
