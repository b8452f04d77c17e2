package org.safesched.agents.generalist.internal;

import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import org.safesched.agents.internal.Torch;

/**
 * The gradient of a batch of races, by DJL's automatic differentiation. The loss asks that a
 * challenger's score trail the favourite's by its extra cost over a temperature. On races drawn as
 * {@link Racetrack} draws them, that is the policy gradient with an entropy bonus.
 */
final class TorchGradients implements AutoCloseable {
  /** DJL allows one gradient collector in a process, so trainings take turns at it. */
  private static final Object COLLECTOR = new Object();

  private final Engine engine;
  private final NDManager manager;

  /** Loads PyTorch. Call {@link Torch#configure} before this class loads. */
  TorchGradients() {
    try {
      engine = Engine.getEngine("PyTorch");
    } catch (EngineException | IllegalArgumentException e) {
      throw Torch.missing(RaceLearner.ACTIVITY, e);
    }
    manager = engine.newBaseManager();
    JniUtils.setNumThreads(1);
  }

  /** Returns the gradient in each of the network's matrices, row after row. */
  float[][] of(Network network, RaceBatch batch, float temperature) {
    float[][][] matrices = network.matrices();
    float[][] gradients = new float[matrices.length][0];
    try (NDManager scope = manager.newSubManager()) {
      NDArray[] weights = new NDArray[matrices.length];
      for (int m = 0; m < matrices.length; m++) {
        if (matrices[m].length > 0) {
          weights[m] = scope.create(matrices[m]);
          weights[m].setRequiresGradient(true);
        }
      }
      Shape perCandidate = new Shape(batch.races, batch.candidates);
      synchronized (COLLECTOR) {
        try (GradientCollector collector = engine.newGradientCollector()) {
          NDArray hidden = hidden(scope, weights, network, batch);
          NDArray scores = scores(hidden, weights).reshape(perCandidate);
          NDArray lead = scores.mul(scope.create(batch.sides, perCandidate)).sum(new int[] {1});
          // DJL frees a plain number's memory while the backward pass still needs it, so each
          // factor is an array of the scope.
          NDArray error = lead.mul(scope.create(temperature)).add(scope.create(batch.extraCost));
          collector.backward(error.square().mean().div(scope.create(2 * temperature)));
        }
      }
      for (int m = 0; m < matrices.length; m++) {
        if (matrices[m].length > 0) {
          gradients[m] = weights[m].getGradient().toFloatArray();
        }
      }
    }
    return gradients;
  }

  /** The first layer of {@link Network}, with the weights in the order of its matrices. */
  private static NDArray hidden(
      NDManager scope, NDArray[] weights, Network network, RaceBatch batch) {
    int rows = batch.races * batch.candidates;
    NDArray x = scope.create(batch.rows, new Shape(rows, JobFeatures.WIDTH));
    NDArray sum = x.matMul(weights[0]).add(weights[1]);
    if (network.offsets.length > 0) {
      NDArray actions = scope.create(batch.actions).oneHot(network.offsets.length);
      sum = sum.add(actions.matMul(weights[2]));
    }
    return Activation.relu(sum).reshape(batch.races, batch.candidates, network.first);
  }

  private static NDArray scores(NDArray h, NDArray[] weights) {
    NDArray shared = h.max(new int[] {1}).matMul(weights[4]).add(weights[5]);
    NDArray units = Activation.relu(h.matMul(weights[3]).add(shared.expandDims(1)));
    return units.matMul(weights[6].transpose());
  }

  @Override
  public void close() {
    manager.close();
  }
}
