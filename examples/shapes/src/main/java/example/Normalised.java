package example;

import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.LayerNorm;
import org.safesched.agents.dqn.NetworkFactory;

/** A network of one hidden layer, for the DQN. */
public final class Normalised implements NetworkFactory {
  @Override
  public String name() {
    return "normalised";
  }

  @Override
  public String description() {
    return "One hidden layer, with layer normalisation.";
  }

  @Override
  public Block create(int inputs, int outputs) {
    return new SequentialBlock()
        .add(Linear.builder().setUnits(64).build())
        .add(LayerNorm.builder().build())
        .add(Activation::relu)
        .add(Linear.builder().setUnits(outputs).build());
  }
}
