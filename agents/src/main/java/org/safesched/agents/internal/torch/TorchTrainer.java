package org.safesched.agents.internal.torch;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Parameter;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Adam;
import ai.djl.training.optimizer.AdamW;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.optimizer.Sgd;
import ai.djl.training.tracker.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.safesched.agents.internal.Descent;

/**
 * Trains a block by automatic differentiation and one of DJL's optimisers. The DQN, a user's own
 * network and the generalist all learn through it.
 *
 * <p>DJL's optimisers keep their running means to themselves, and a checkpoint needs them. They ask
 * for those through a protected method, so each is extended to take them from here.
 */
public final class TorchTrainer {
  /** The running means of a weight: of its gradient, and for Adam of that one's square. */
  public static final int MOMENTS = 2;

  private static final int LARGE_BLOCK = 16 << 20;
  private static final GradientCollector AUTOGRAD = sharedCollector();

  private final TorchModel model;
  private final Descent descent;
  private final List<Parameter> parameters;

  /** By moment, then by parameter. */
  private final NDArray[][] moments;

  private Optimizer optimizer;
  private long steps;
  private float stepSize;

  /** How many moments the optimiser has asked for in its update of one parameter. */
  private int asked;

  /** Prepares to train a model, whose closing frees what this holds too. */
  public TorchTrainer(TorchModel model, Descent descent) {
    this.model = model;
    this.descent = descent;
    parameters = model.parameters();
    moments = new NDArray[MOMENTS][parameters.size()];
    for (NDArray[] moment : moments) {
      Arrays.setAll(moment, k -> parameters.get(k).getArray().zerosLike());
    }
    optimizer = newOptimizer();
    // glibc hands freed memory back to the system, so that each pass would fault its pages in
    // again, until it has seen one large block freed (mallopt(3), on its dynamic thresholds).
    try (NDManager scope = model.newScope()) {
      scope.create(new Shape(LARGE_BLOCK), DataType.INT8);
    }
  }

  /**
   * DJL lets one collector be open in a process, so the trainings of an experiment would take
   * turns. All that an open one does is to switch recording on for its thread, as {@link
   * TorchModel#enter} does too. So one is closed at once, and serves every thread for its backward
   * pass.
   */
  private static GradientCollector sharedCollector() {
    try (GradientCollector collector = TorchModel.engine().newGradientCollector()) {
      return collector;
    }
  }

  /**
   * Computes a loss and its gradient, and returns the loss.
   *
   * @param loss makes its arrays in the given manager. It must not multiply or divide by a plain
   *     number, whose memory DJL frees while the backward pass still needs it.
   */
  public float differentiate(Function<NDManager, NDArray> loss) {
    try (NDManager scope = model.newScope()) {
      TorchModel.enter(true);
      NDArray value = loss.apply(scope);
      AUTOGRAD.backward(value);
      return value.getFloat();
    } finally {
      TorchModel.enter(false);
    }
  }

  /** Returns a copy of that gradient, by parameter. It is empty for one that is not trained. */
  public float[][] gradient() {
    float[][] gradient = new float[parameters.size()][0];
    for (int k = 0; k < gradient.length; k++) {
      if (parameters.get(k).requiresGradient()) {
        try (NDArray slope = parameters.get(k).getArray().getGradient()) {
          gradient[k] = slope.toFloatArray();
        }
      }
    }
    return gradient;
  }

  /** Moves the weights against that gradient, and clears it. */
  public void step(double size) {
    TorchModel.enter(false);
    stepSize = (float) size;
    steps++;
    for (int k = 0; k < parameters.size(); k++) {
      if (parameters.get(k).requiresGradient()) {
        NDArray weights = parameters.get(k).getArray();
        try (NDArray slope = weights.getGradient()) {
          asked = 0;
          optimizer.update(Integer.toString(k), weights, slope);
        }
      }
    }
  }

  /** Returns how many steps were taken. */
  public long steps() {
    return steps;
  }

  /** Returns a copy of the optimiser's state: by moment, then by parameter. */
  public float[][][] moments() {
    return Arrays.stream(moments)
        .map(moment -> Arrays.stream(moment).map(NDArray::toFloatArray).toArray(float[][]::new))
        .toArray(float[][][]::new);
  }

  /** Goes on from what {@link #steps} and {@link #moments} returned. */
  public void restore(long taken, float[][][] saved) {
    steps = taken;
    optimizer = newOptimizer();
    for (int m = 0; m < MOMENTS; m++) {
      for (int k = 0; k < parameters.size(); k++) {
        new TorchBuffer().overwrite(moments[m][k], saved[m][k]);
      }
    }
  }

  private NDArray nextMoment(String parameter) {
    return moments[asked++][Integer.parseInt(parameter)];
  }

  private Optimizer newOptimizer() {
    Tracker size = update -> stepSize;
    return switch (descent.optimiser()) {
      case ADAM ->
          new Adam(common(Adam.builder().optLearningRateTracker(size).optBeta2(descent.beta2()))) {
            @Override
            protected NDArray withDefaultState(
                Map<String, Map<Device, NDArray>> state,
                String key,
                Device device,
                Function<String, NDArray> initial) {
              return nextMoment(key);
            }
          };
      case ADAMW ->
          new AdamW(
              common(AdamW.builder().optLearningRateTracker(size).optBeta2(descent.beta2()))) {
            @Override
            protected NDArray withDefaultState(
                Map<String, Map<Device, NDArray>> state,
                String key,
                Device device,
                Function<String, NDArray> initial) {
              return nextMoment(key);
            }
          };
      case SGD ->
          new Sgd(
              common(Optimizer.sgd().setLearningRateTracker(size).optMomentum(Descent.MOMENTUM))) {
            @Override
            protected NDArray withDefaultState(
                Map<String, Map<Device, NDArray>> state,
                String key,
                Device device,
                Function<String, NDArray> initial) {
              return nextMoment(key);
            }
          };
    };
  }

  private <B extends Optimizer.OptimizerBuilder<B>> B common(B builder) {
    return builder.optWeightDecays(descent.weightDecay()).optBeginNumUpdate(Math.toIntExact(steps));
  }
}
