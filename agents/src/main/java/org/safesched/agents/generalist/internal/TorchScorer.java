package org.safesched.agents.generalist.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Activation;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import ai.djl.training.initializer.Initializer;
import ai.djl.util.PairList;

/**
 * {@link Network} as a block, with a parameter for each of its matrices that has rows, in their
 * order. Its inputs are features by race, candidate and feature, and the candidates' actions. Its
 * output is a score for each race and candidate.
 */
final class TorchScorer extends AbstractBlock {
  private static final int[] OVER_CANDIDATES = {1};

  private final int actions;

  TorchScorer(Network network) {
    actions = network.offsets.length;
    float[][][] matrices = network.matrices();
    String[] names = {"input", "inputBias", "offsets", "own", "peers", "hiddenBias", "output"};
    for (int m = 0; m < matrices.length; m++) {
      if (matrices[m].length > 0) {
        addParameter(
            Parameter.builder()
                .setName(names[m])
                .setType(Parameter.Type.WEIGHT)
                .optShape(new Shape(matrices[m].length, matrices[m][0].length))
                .optInitializer(Initializer.ZEROS)
                .build());
      }
    }
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> unused) {
    NDArray sum = inputs.head().matMul(matrix("input")).add(matrix("inputBias"));
    if (actions > 0) {
      sum = sum.add(inputs.get(1).oneHot(actions).matMul(matrix("offsets")));
    }
    NDArray hidden = Activation.relu(sum);
    NDArray shared = hidden.max(OVER_CANDIDATES).matMul(matrix("peers")).add(matrix("hiddenBias"));
    NDArray units = Activation.relu(hidden.matMul(matrix("own")).add(shared.expandDims(1)));
    return new NDList(units.mul(matrix("output")).sum(new int[] {2}));
  }

  private NDArray matrix(String name) {
    return getDirectParameters().get(name).getArray();
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputs) {
    return new Shape[] {inputs[0].slice(0, 2)};
  }
}
