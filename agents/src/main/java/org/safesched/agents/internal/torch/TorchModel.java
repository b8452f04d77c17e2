package org.safesched.agents.internal.torch;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.ParameterStore;
import java.util.List;
import java.util.function.Supplier;

/**
 * A block with the native memory of its parameters, on DJL's default device. Call {@code
 * Torch.load} before this class loads.
 */
public final class TorchModel implements AutoCloseable {
  private final Block block;
  private final NDManager manager = engine().newBaseManager();
  private final ParameterStore store = new ParameterStore(manager, false);
  private final List<Parameter> parameters;
  private final TorchBuffer buffer = new TorchBuffer();

  /** Initialises a block for inputs of the given shapes, as its own initialisers and a seed say. */
  public TorchModel(Block block, long seed, Shape... inputs) {
    this.block = block;
    enter(false);
    parameters =
        seeded(
            seed,
            () -> {
              block.initialize(manager, DataType.FLOAT32, inputs);
              return block.getParameters().values();
            });
  }

  /** Does work that draws from PyTorch's generator, of which a process has only one. */
  public static synchronized <T> T seeded(long seed, Supplier<T> work) {
    engine().setRandomSeed((int) seed);
    return work.get();
  }

  /** Returns the engine, which the first call loads. */
  public static Engine engine() {
    return Engine.getEngine("PyTorch");
  }

  /**
   * Sets what PyTorch keeps for each thread, since any of a pool's may be the caller: the number of
   * threads in a product, and whether operations are recorded for automatic differentiation.
   */
  static void enter(boolean records) {
    JniUtils.setNumThreads(Integer.getInteger("ai.djl.pytorch.num_threads", 1));
    JniUtils.setGradMode(records);
  }

  /** Returns a manager for the arrays of one pass on this thread. The caller closes it. */
  public NDManager newScope() {
    enter(false);
    return manager.newSubManager();
  }

  /** Returns the block's output, which belongs to the manager of its input. */
  public NDArray forward(NDList inputs, boolean training) {
    return block.forward(store, inputs, training).singletonOrThrow();
  }

  List<Parameter> parameters() {
    return parameters;
  }

  /** Returns a copy of each parameter, in the block's order. */
  public float[][] weights() {
    return parameters.stream().map(it -> it.getArray().toFloatArray()).toArray(float[][]::new);
  }

  /** Overwrites each parameter. */
  public void setWeights(float[][] weights) {
    for (int k = 0; k < weights.length; k++) {
      buffer.overwrite(parameters.get(k).getArray(), weights[k]);
    }
  }

  @Override
  public void close() {
    manager.close();
  }
}
