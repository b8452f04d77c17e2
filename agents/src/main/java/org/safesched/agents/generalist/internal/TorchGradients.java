package org.safesched.agents.generalist.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.safesched.agents.internal.Descent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.agents.internal.torch.TorchBuffer;
import org.safesched.agents.internal.torch.TorchModel;
import org.safesched.agents.internal.torch.TorchTrainer;

/**
 * Trains a network on batches of races. The loss asks that a challenger's score trail the
 * favourite's by its extra cost over a temperature. On races drawn as {@link Racetrack} draws them,
 * that is the policy gradient with an entropy bonus. Call {@code Torch.load} before this loads.
 */
final class TorchGradients implements AutoCloseable {
  private static final float BETA2 = 0.995f;

  private final Network network;
  private final TorchModel model;
  private final TorchTrainer trainer;
  private final TorchBuffer rows = new TorchBuffer();

  TorchGradients(Network network, double weightDecay) {
    this.network = network;
    model = new TorchModel(new TorchScorer(network), 0, new Shape(1, 1, JobFeatures.WIDTH));
    trainer =
        new TorchTrainer(model, new Descent(Descent.Optimiser.ADAMW, BETA2, (float) weightDecay));
  }

  /** Computes the gradient at the network's weights, and returns it by matrix that has rows. */
  float[][] differentiate(RaceBatch batch, float temperature) {
    model.setWeights(
        Arrays.stream(network.matrices())
            .filter(matrix -> matrix.length > 0)
            .map(TorchGradients::joined)
            .toArray(float[][]::new));
    trainer.differentiate(scope -> loss(scope, batch, temperature));
    return trainer.gradient();
  }

  private NDArray loss(NDManager scope, RaceBatch batch, float temperature) {
    Shape perCandidate = new Shape(batch.races, batch.candidates);
    NDArray features =
        rows.wrap(scope, batch.rows, batch.races, batch.candidates, JobFeatures.WIDTH);
    NDArray scores =
        model.forward(new NDList(features, scope.create(batch.actions, perCandidate)), true);
    NDArray lead = scores.mul(scope.create(batch.sides, perCandidate)).sum(new int[] {1});
    NDArray error = lead.mul(scope.create(temperature)).add(scope.create(batch.extraCost));
    return error.square().mean().div(scope.create(2 * temperature));
  }

  /** Moves the network's weights against that gradient. */
  void step(double stepSize) {
    trainer.step(stepSize);
    FloatBuffer moved = FloatBuffer.wrap(joined(model.weights()));
    for (float[][] matrix : network.matrices()) {
      Arrays.stream(matrix).forEach(moved::get);
    }
  }

  /** Writes the optimiser's state. */
  void write(DataOutputStream out) throws IOException {
    out.writeLong(trainer.steps());
    for (float[][] moment : trainer.moments()) {
      NumberArrays.write(out, joined(moment));
    }
  }

  void read(DataInputStream in) throws IOException {
    long steps = in.readLong();
    float[][][] moments = trainer.moments();
    for (float[][] moment : moments) {
      float[] all = new float[network.size()];
      NumberArrays.read(in, all);
      Arrays.stream(moment).forEach(FloatBuffer.wrap(all)::get);
    }
    trainer.restore(steps, moments);
  }

  private static float[] joined(float[][] parts) {
    FloatBuffer all =
        FloatBuffer.allocate(Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(all::put);
    return all.array();
  }

  @Override
  public void close() {
    model.close();
  }
}
