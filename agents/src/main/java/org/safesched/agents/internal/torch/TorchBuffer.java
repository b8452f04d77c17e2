package org.safesched.agents.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Memory through which numbers reach PyTorch, for one array at a time. DJL would allocate some for
 * every array, and at any address. This is used again, and is aligned as PyTorch's own is: a
 * product's rounding depends on that, and a seed must give one result.
 */
public final class TorchBuffer {
  private static final int ALIGNMENT = 64;

  private ByteBuffer bytes = ByteBuffer.allocateDirect(0);

  /** Returns an array of the first values, as many as the shape holds, until the next call. */
  public NDArray wrap(NDManager scope, float[] values, long... shape) {
    int count = Math.toIntExact(new Shape(shape).size());
    room(count, Float.BYTES).asFloatBuffer().put(values, 0, count);
    return scope.create(bytes, new Shape(shape), DataType.FLOAT32);
  }

  /** Does the same for indices. */
  public NDArray wrap(NDManager scope, long[] values, long... shape) {
    int count = Math.toIntExact(new Shape(shape).size());
    room(count, Long.BYTES).asLongBuffer().put(values, 0, count);
    return scope.create(bytes, new Shape(shape), DataType.INT64);
  }

  /** Gives an array new values in place. DJL's own way prints a warning from PyTorch. */
  void overwrite(NDArray array, float[] values) {
    TorchModel.enter(false);
    try (NDArray given = wrap(array.getManager(), values, array.getShape().getShape())) {
      array.subi(array).addi(given);
    }
  }

  private ByteBuffer room(int count, int each) {
    int size = Math.multiplyExact(count, each);
    if (bytes.capacity() < size) {
      int wanted = (int) Math.min(Integer.MAX_VALUE, size + size / 4L + 2 * ALIGNMENT);
      bytes =
          ByteBuffer.allocateDirect(wanted).alignedSlice(ALIGNMENT).order(ByteOrder.nativeOrder());
    }
    return bytes.clear().limit(size);
  }
}
