package org.safesched.agents.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.safesched.env.InputException;

/** Stores arrays in bulk: a length, then the numbers, big-endian. */
public final class NumberArrays {
  private static final int CHUNK = 1 << 14;

  private NumberArrays() {}

  private interface Transfer {
    void move(ByteBuffer bytes, int from, int count);
  }

  /** Writes an array. */
  public static void write(DataOutputStream out, float[] values) throws IOException {
    write(
        out, values.length, (bytes, from, count) -> bytes.asFloatBuffer().put(values, from, count));
  }

  /** Writes an array. */
  public static void write(DataOutputStream out, int[] values) throws IOException {
    write(out, values.length, (bytes, from, count) -> bytes.asIntBuffer().put(values, from, count));
  }

  /** Writes arrays, one after another. */
  public static void write(DataOutputStream out, float[][] arrays) throws IOException {
    for (float[] values : arrays) {
      write(out, values);
    }
  }

  private static void write(DataOutputStream out, int length, Transfer fill) throws IOException {
    out.writeInt(length);
    ByteBuffer bytes = ByteBuffer.allocate(4 * CHUNK);
    for (int from = 0; from < length; from += CHUNK) {
      int count = Math.min(CHUNK, length - from);
      fill.move(bytes, from, count);
      out.write(bytes.array(), 0, 4 * count);
    }
  }

  /** Fills an array, and refuses a stored one of another length. */
  public static void read(DataInputStream in, float[] values) throws IOException {
    read(in, values.length, (bytes, from, count) -> bytes.asFloatBuffer().get(values, from, count));
  }

  /** Fills an array, and refuses a stored one of another length. */
  public static void read(DataInputStream in, int[] values) throws IOException {
    read(in, values.length, (bytes, from, count) -> bytes.asIntBuffer().get(values, from, count));
  }

  /** Fills arrays, one after another. */
  public static void read(DataInputStream in, float[][] arrays) throws IOException {
    for (float[] values : arrays) {
      read(in, values);
    }
  }

  private static void read(DataInputStream in, int length, Transfer drain) throws IOException {
    int stored = in.readInt();
    if (stored != length) {
      throw new InputException(
          ("it holds %s numbers where its system, observation and settings call for %s. Undo any"
                  + " change to those, or train the agent anew.")
              .formatted(stored, length));
    }
    ByteBuffer bytes = ByteBuffer.allocate(4 * CHUNK);
    for (int from = 0; from < length; from += CHUNK) {
      int count = Math.min(CHUNK, length - from);
      in.readFully(bytes.array(), 0, 4 * count);
      drain.move(bytes, from, count);
    }
  }
}
