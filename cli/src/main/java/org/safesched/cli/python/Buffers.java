package org.safesched.cli.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.safesched.env.InputException;

/** Allocates the direct buffers that NumPy sees as arrays. */
final class Buffers {
  private Buffers() {}

  static ByteBuffer bytes(long rows, long width) {
    if (rows * width > Integer.MAX_VALUE) {
      throw new InputException("an array would take more than 2 GB. Use fewer copies.");
    }
    return ByteBuffer.allocateDirect((int) (rows * width)).order(ByteOrder.nativeOrder());
  }

  static IntBuffer ints(long rows, long width) {
    return bytes(rows, width * Integer.BYTES).asIntBuffer();
  }

  static FloatBuffer floats(long rows, long width) {
    return bytes(rows, width * Float.BYTES).asFloatBuffer();
  }
}
