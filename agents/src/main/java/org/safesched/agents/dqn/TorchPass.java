package org.safesched.agents.dqn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.ref.Cleaner;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.agents.internal.torch.TorchBuffer;
import org.safesched.agents.internal.torch.TorchModel;
import org.safesched.env.InputException;

/** Runs rows of inputs through a block, on one thread at a time. */
final class TorchPass {
  /** Where under one input in so many is set, summing rows of a matrix beats a dense product. */
  private static final int SPARSE = 32;

  private static final Cleaner CLEANER = Cleaner.create();

  private final Architecture form;
  private final TorchBuffer placeBuffer = new TorchBuffer();
  private final TorchBuffer valueBuffer = new TorchBuffer();
  private long[] places = {};
  private float[] values = {};

  TorchPass(Architecture form) {
    this.form = form;
  }

  /** Returns a new network of a form. A user's starts as its own initialisers say. */
  static TorchModel newModel(Architecture form, long seed) {
    NetworkFactory own = form.own();
    return new TorchModel(
        own == null ? new TorchPerceptron(form) : own.create(form.inputs(), form.outputs()),
        seed,
        new Shape(1, form.inputs()));
  }

  /** Returns a user's network with the given weights. Its native memory is freed when it is. */
  static QValues.Network trained(Architecture form, float[][] weights) {
    return trained(form, newModel(form, 0), weights);
  }

  /** Reads the weights of a user's network. */
  static QValues.Network read(Architecture form, DataInputStream in) throws IOException {
    TorchModel model = newModel(form, 0);
    float[][] weights = model.weights();
    NumberArrays.read(in, weights);
    return trained(form, model, weights);
  }

  private static QValues.Network trained(Architecture form, TorchModel model, float[][] weights) {
    model.setWeights(weights);
    TorchPass pass = new TorchPass(form);
    CLEANER.register(pass, model::close);
    return new QValues.Network(weights, rows -> pass.outputs(model, rows));
  }

  synchronized float[] outputs(TorchModel model, SparseRows rows) {
    try (NDManager scope = model.newScope()) {
      return forward(model, scope, rows, false).toFloatArray();
    }
  }

  NDArray forward(TorchModel model, NDManager scope, SparseRows rows, boolean training) {
    NDArray outputs = model.forward(inputs(scope, rows), training);
    NetworkFactory own = form.own();
    if (own != null && !outputs.getShape().equals(new Shape(rows.rows(), form.outputs()))) {
      throw new InputException(
          "the network %s gave an array of shape %s for %s rows. Give it %s outputs for each row."
              .formatted(own.name(), outputs.getShape(), rows.rows(), form.outputs()));
    }
    return outputs;
  }

  private NDList inputs(NDManager scope, SparseRows rows) {
    int count = rows.rows();
    int most = Math.max(1, rows.longest());
    boolean sparse = form.own() == null && most * SPARSE <= form.inputs();
    int size = Math.multiplyExact(count, sparse ? most : form.inputs());
    values = values.length < size ? new float[size + size / 4] : values;
    if (!sparse) {
      rows.writeDense(form.inputs(), values);
      return new NDList(valueBuffer.wrap(scope, values, count, form.inputs()));
    }
    places = places.length < size ? new long[size] : places;
    rows.writePadded(most, places, values);
    return new NDList(
        placeBuffer.wrap(scope, places, count, most),
        valueBuffer.wrap(scope, values, count, 1, most));
  }
}
