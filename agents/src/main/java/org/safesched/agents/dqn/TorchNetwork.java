package org.safesched.agents.dqn;

import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.pytorch.jni.JniUtils;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.UnaryOperator;
import org.safesched.agents.internal.NumberArrays;

/**
 * The online and target networks and their optimiser, as PyTorch tensors on DJL's default device.
 *
 * <p>The backward pass is written out. DJL has one gradient collector per process, which would keep
 * trainings from running side by side, and its optimisers hide the state that a checkpoint needs.
 */
final class TorchNetwork implements AutoCloseable {
  private static final float BETA1 = 0.9f;
  private static final float BETA2 = 0.999f;
  private static final float EPSILON = 1e-8f;
  private static final int[] OVER_ROWS = {0};

  private final Weights layout;
  private final NDManager manager;
  private final NDArray[] online;
  private final NDArray[] target;
  private final NDArray[] means;
  private final NDArray[] variances;
  private final ByteBuffer inputBytes;
  private final ByteBuffer gradientBytes;
  private long updates;

  TorchNetwork(Weights initial, int mostRows) {
    layout = initial;
    try {
      manager = Engine.getEngine("PyTorch").newBaseManager();
    } catch (EngineException | IllegalArgumentException e) {
      throw Torch.missing(e);
    }
    // OpenMP keeps its thread count per calling thread.
    JniUtils.setNumThreads(Integer.getInteger("ai.djl.pytorch.num_threads", 1));
    int count = initial.arrays.length;
    online = new NDArray[count];
    target = new NDArray[count];
    means = new NDArray[count];
    variances = new NDArray[count];
    for (int i = 0; i < count; i++) {
      online[i] = tensor(i, initial.arrays[i]);
      target[i] = online[i].duplicate();
      means[i] = online[i].zerosLike();
      variances[i] = online[i].zerosLike();
    }
    inputBytes = manager.allocateDirect(Math.multiplyExact(4 * mostRows, initial.sizes[0]));
    gradientBytes = manager.allocateDirect(4 * mostRows * initial.outputs());
  }

  long updates() {
    return updates;
  }

  float[] online(float[] inputs, int rows) {
    return outputs(online, inputs, rows);
  }

  float[] target(float[] inputs, int rows) {
    return outputs(target, inputs, rows);
  }

  /** Takes one step of Adam. {@code loss} maps the outputs to the loss's gradient in them. */
  void learn(float[] inputs, int rows, double stepSize, UnaryOperator<float[]> loss) {
    updates++;
    double corrected =
        stepSize
            * Math.sqrt(1 - Math.pow(BETA2, (double) updates))
            / (1 - Math.pow(BETA1, (double) updates));
    try (NDManager scope = manager.newSubManager()) {
      NDArray[] units = forward(online, scope, inputs, rows);
      float[] slope = loss.apply(units[layout.layers()].toFloatArray());
      NDArray gradient = wrap(scope, gradientBytes, slope, rows, layout.outputs());
      for (int k = layout.layers() - 1; k >= 0; k--) {
        NDArray ofMatrix = units[k].transpose().matMul(gradient);
        NDArray ofBias = gradient.sum(OVER_ROWS);
        if (k > 0) {
          NDArray transposed = online[2 * k].transpose();
          transposed.attach(scope);
          gradient = gradient.matMul(transposed).muli(units[k].signi());
        }
        adam(2 * k, ofMatrix, (float) corrected);
        adam(2 * k + 1, ofBias, (float) corrected);
      }
    }
  }

  void copyToTarget() {
    for (int i = 0; i < online.length; i++) {
      target[i].close();
      target[i] = online[i].duplicate();
    }
  }

  /** Overwrites the given weights with the online network's. */
  void export(Weights into) {
    for (int i = 0; i < online.length; i++) {
      into.arrays[i] = online[i].toFloatArray();
    }
  }

  void write(DataOutputStream out) throws IOException {
    out.writeLong(updates);
    for (NDArray[] tensors : new NDArray[][] {online, target, means, variances}) {
      for (NDArray tensor : tensors) {
        NumberArrays.write(out, tensor.toFloatArray());
      }
    }
  }

  void read(DataInputStream in) throws IOException {
    updates = in.readLong();
    for (NDArray[] tensors : new NDArray[][] {online, target, means, variances}) {
      for (int i = 0; i < tensors.length; i++) {
        float[] values = new float[layout.arrays[i].length];
        NumberArrays.read(in, values);
        tensors[i].close();
        tensors[i] = tensor(i, values);
      }
    }
  }

  @Override
  public void close() {
    manager.close();
  }

  private float[] outputs(NDArray[] parameters, float[] inputs, int rows) {
    try (NDManager scope = manager.newSubManager()) {
      return forward(parameters, scope, inputs, rows)[layout.layers()].toFloatArray();
    }
  }

  /** A result belongs to the manager of its first operand, so all of these go with the scope. */
  private NDArray[] forward(NDArray[] parameters, NDManager scope, float[] inputs, int rows) {
    NDArray[] units = new NDArray[layout.layers() + 1];
    units[0] = wrap(scope, inputBytes, inputs, rows, layout.sizes[0]);
    for (int k = 0; k < layout.layers(); k++) {
      NDArray sums = units[k].matMul(parameters[2 * k]).addi(parameters[2 * k + 1]);
      units[k + 1] = k + 1 < layout.layers() ? Activation.relu(sums) : sums;
    }
    return units;
  }

  private void adam(int index, NDArray gradient, float stepSize) {
    NDList tensors = new NDList(online[index], gradient, means[index], variances[index]);
    gradient
        .getNDArrayInternal()
        .adamUpdate(
            tensors,
            new NDList(online[index]),
            stepSize,
            stepSize,
            0,
            1,
            -1,
            BETA1,
            BETA2,
            EPSILON,
            false,
            false);
  }

  /**
   * Copies into PyTorch's own memory, whose alignment, and so whose rounding, is always the same.
   */
  private NDArray tensor(int index, float[] values) {
    int width = layout.sizes[index / 2 + 1];
    Shape shape = index % 2 == 0 ? new Shape(values.length / width, width) : new Shape(width);
    try (NDArray view = manager.create(values, shape)) {
      return view.duplicate();
    }
  }

  private static NDArray wrap(
      NDManager scope, ByteBuffer bytes, float[] values, int rows, int width) {
    bytes.clear().limit(4 * rows * width);
    bytes.asFloatBuffer().put(values, 0, rows * width);
    return scope.create(bytes, new Shape(rows, width), DataType.FLOAT32);
  }
}
