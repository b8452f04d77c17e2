package org.safesched.agents.dqn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.function.Function;
import org.safesched.agents.internal.Descent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.agents.internal.torch.TorchBuffer;
import org.safesched.agents.internal.torch.TorchModel;
import org.safesched.agents.internal.torch.TorchTrainer;

/** The online and target networks as DJL blocks, and the loss that trains the online one. */
final class TorchNetwork implements QNetwork {
  private static final int[] OVER_TERMS = {1};
  private static final float[] HALF = {0.5f};

  private final TorchModel online;
  private final TorchModel target;
  private final TorchTrainer trainer;
  private final TorchPass asking;
  private final TorchPass learning;
  private final TorchBuffer places = new TorchBuffer();
  private final TorchBuffer factors = new TorchBuffer();
  private final TorchBuffer targets = new TorchBuffer();
  private final TorchBuffer half = new TorchBuffer();
  private final boolean mayDraw;
  private final long seed;

  TorchNetwork(Architecture form, Descent descent, long seed) {
    this.seed = seed;
    mayDraw = form.own() != null;
    online = TorchPass.newModel(form, seed);
    target = TorchPass.newModel(form, seed);
    trainer = new TorchTrainer(online, descent);
    asking = new TorchPass(form);
    learning = new TorchPass(form);
    setWeights(online.weights());
  }

  @Override
  public float[] online(SparseRows inputs) {
    return asking.outputs(online, inputs);
  }

  @Override
  public float[] target(SparseRows inputs) {
    return asking.outputs(target, inputs);
  }

  @Override
  public double differentiate(SparseRows inputs, Function<float[], Regression> asked) {
    return trainer.differentiate(
        scope -> {
          NDArray outputs =
              mayDraw
                  ? TorchModel.seeded(
                      seed + updates(), () -> learning.forward(online, scope, inputs, true))
                  : learning.forward(online, scope, inputs, true);
          return loss(scope, outputs, asked.apply(outputs.toFloatArray()));
        });
  }

  private NDArray loss(NDManager scope, NDArray outputs, Regression asked) {
    NDArray errors =
        outputs
            .take(scope, places.wrap(scope, asked.places, asked.rows, asked.terms))
            .mul(factors.wrap(scope, asked.factors, asked.rows, asked.terms))
            .sum(OVER_TERMS)
            .sub(targets.wrap(scope, asked.targets, asked.rows));
    NDArray slopes = errors.clip(-asked.huber, asked.huber);
    return slopes.mul(errors.sub(slopes.mul(half.wrap(scope, HALF, 1)))).mean();
  }

  @Override
  public float[][] gradient() {
    return trainer.gradient();
  }

  @Override
  public void step(double stepSize) {
    trainer.step(stepSize);
  }

  @Override
  public long updates() {
    return trainer.steps();
  }

  @Override
  public void copyToTarget() {
    target.setWeights(online.weights());
  }

  @Override
  public float[][] weights() {
    return online.weights();
  }

  @Override
  public void setWeights(float[][] weights) {
    online.setWeights(weights);
    target.setWeights(weights);
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    out.writeLong(updates());
    NumberArrays.write(out, online.weights());
    NumberArrays.write(out, target.weights());
    for (float[][] moment : trainer.moments()) {
      NumberArrays.write(out, moment);
    }
  }

  @Override
  public void read(DataInputStream in) throws IOException {
    long updates = in.readLong();
    for (TorchModel model : new TorchModel[] {online, target}) {
      float[][] weights = model.weights();
      NumberArrays.read(in, weights);
      model.setWeights(weights);
    }
    float[][][] moments = trainer.moments();
    for (float[][] moment : moments) {
      NumberArrays.read(in, moment);
    }
    trainer.restore(updates, moments);
  }

  @Override
  public void close() {
    online.close();
    target.close();
  }
}
