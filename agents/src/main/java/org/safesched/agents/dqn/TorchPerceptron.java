package org.safesched.agents.dqn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.ndarray.types.SparseFormat;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Activation;
import ai.djl.nn.Parameter;
import ai.djl.nn.core.Embedding;
import ai.djl.training.ParameterStore;
import ai.djl.training.initializer.Initializer;
import ai.djl.util.PairList;
import java.util.ArrayList;
import java.util.List;

/**
 * The built-in network as a block. Its input is a matrix of rows, or else the places and values of
 * the rows' few numbers that are not zero. The first layer then sums those rows of its matrix, and
 * takes the same time however long a one-hot observation is.
 */
final class TorchPerceptron extends AbstractBlock {
  private final Architecture form;
  private final List<Parameter> weights = new ArrayList<>();

  TorchPerceptron(Architecture form) {
    this.form = form;
    for (int k = 0; k < form.layers(); k++) {
      int width = form.sizes().get(k + 1);
      add("matrix" + k, Parameter.Type.WEIGHT, new Shape(form.sizes().get(k), width));
      add("bias" + k, Parameter.Type.BIAS, new Shape(width));
    }
  }

  private void add(String name, Parameter.Type type, Shape shape) {
    var parameter = Parameter.builder().setName(name).setType(type).optShape(shape);
    weights.add(addParameter(parameter.optInitializer(Initializer.ZEROS).build()));
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> unused) {
    NDArray units = inputs.head();
    for (int k = 0; k < form.layers(); k++) {
      NDArray matrix = store.getValue(weights.get(2 * k), units.getDevice(), training);
      NDArray bias = store.getValue(weights.get(2 * k + 1), units.getDevice(), training);
      if (k == 0 && inputs.size() == 2) {
        NDArray rows = Embedding.embedding(units, matrix, SparseFormat.DENSE).head();
        units = inputs.get(1).batchMatMul(rows).squeeze(1).add(bias);
      } else {
        units = (k == 0 ? units : activate(units)).matMul(matrix).addi(bias);
      }
    }
    return new NDList(units);
  }

  private NDArray activate(NDArray sums) {
    return switch (form.activation()) {
      case RELU -> Activation.relu(sums);
      case LEAKY_RELU -> Activation.leakyRelu(sums, Nonlinearity.LEAK);
      case ELU -> Activation.elu(sums, 1);
      case TANH -> Activation.tanh(sums);
    };
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputs) {
    return new Shape[] {new Shape(inputs[0].get(0), form.outputs())};
  }
}
