package org.safesched.agents.generalist;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Network;
import org.safesched.agents.generalist.internal.Pretrained;
import org.safesched.agents.generalist.internal.Tuning;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Feature;
import org.safesched.env.InputException;

/**
 * Makes the {@code generalist} agent, one small network that schedules any system. This class is
 * public only so that Java's service loader finds it: {@link org.safesched.agents.Agents#create}
 * makes the agent with the shipped weights, and {@link org.safesched.agents.Agents#train} tunes it
 * to one system.
 */
public final class GeneralistFactory implements AgentFactory {
  record Options(
      @Setting("simulated decisions to tune it for; 0 is none, and train picks about a minute's")
          long steps,
      @Setting("standard, small (quicker, and a little dearer), or a folder that pretrain wrote")
          String weights,
      @Setting(value = "Adam's first step size in tuning, which falls to nothing", max = 1)
          double learningRate) {}

  /** Creates the factory. */
  public GeneralistFactory() {}

  @Override
  public String name() {
    return Generalist.NAME;
  }

  @Override
  public String description() {
    return "One small network for any system. It ships trained, and train tunes it to yours.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Record settings(AgentContext context) {
    return options(context);
  }

  private static Options options(AgentContext context) {
    return context.settings().applyTo(new Options(0, Pretrained.STANDARD, 0.002));
  }

  @Override
  public Agent create(AgentContext context) {
    Options options = options(context);
    AgentContext spelledOut = context.withSettings(Settings.of(options));
    Network start = Pretrained.named(options.weights());
    return options.steps() == 0
        ? new Generalist(new Provenance(name(), spelledOut, 0, 0, 0), start)
        : new Tuning(spelledOut, start).run(options.steps(), options.learningRate());
  }

  @Override
  public Agent train(AgentContext context) {
    boolean given = context.settings().asMap().containsKey("steps");
    return create(given ? context : context.withSetting("steps", (long) decisionsIn(42, context)));
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    long affordable = Pace.ticksFor(context.system(), decisionsIn(2, context));
    return Math.min(affordable, Pace.evaluationTicks(context.system()));
  }

  /** Returns about how many decisions one core simulates in some seconds. */
  private static double decisionsIn(double seconds, AgentContext context) {
    return seconds * 5e6 / (context.system().size() + 8);
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    Network network = Network.read(in);
    int actions = network.offsets.length;
    if (actions != 0 && actions != provenance.system().size() + 1) {
      throw new InputException("the weights were tuned for another system. Train the agent anew.");
    }
    return new Generalist(provenance, network);
  }
}
