package org.safesched.agents.dqn;

import ai.djl.nn.Block;

/**
 * A network of your own for the DQN, as a block of the Deep Java Library (DJL). It gets the shield,
 * replay, checkpoints, logs and saving of the built-in one.
 *
 * <p>Pass it to {@code AgentContext.withPlugin}. Or list it in {@code
 * META-INF/services/org.safesched.agents.dqn.NetworkFactory}, and the setting {@code network}
 * chooses it by name everywhere. A saved agent holds the weights and that name, and no code.
 *
 * <pre>{@code
 * class Narrow implements NetworkFactory {
 *   public String name() { return "narrow"; }
 *
 *   public String description() { return "One hidden layer of 16 units."; }
 *
 *   public Block create(int inputs, int outputs) {
 *     return new SequentialBlock()
 *         .add(Linear.builder().setUnits(16).build())
 *         .add(Activation::relu)
 *         .add(Linear.builder().setUnits(outputs).build());
 *   }
 * }
 * AgentContext context = AgentContext.of(TaskSystems.load("1H2S")).withSetting("steps", 5_000);
 * Agent dqn = Agents.create("dqn", context.withPlugin(new Narrow()));
 * }</pre>
 */
public interface NetworkFactory {
  /** Returns the name that users type: lower case, with dashes. */
  String name();

  /** Returns one sentence on what the network is. */
  String description();

  /**
   * Returns a new block that is not yet initialised. It maps an array of shape (rows, inputs) to
   * one of shape (rows, outputs), and the number of rows varies from call to call.
   *
   * <p>A row is a state. Its outputs are a value for each action and then, with the setting {@code
   * dueling}, one for the state. With the observation {@code jobs} a row is one action instead, and
   * its outputs are that action's advantage and then its share of the state's value.
   */
  Block create(int inputs, int outputs);
}
