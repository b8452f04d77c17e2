package org.safesched.agents.tables;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.agents.internal.Workers;
import org.safesched.env.Feature;
import org.safesched.env.Placement;
import org.safesched.env.TaskSystem;

/**
 * Makes the {@code tables} agent, which learns the values of states as sums of table entries. This
 * class is public only so that Java's service loader finds it: pass the name to {@link
 * org.safesched.agents.Agents#create}.
 */
public final class TablesFactory implements AgentFactory {
  static final String NAME = "tables";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "Lookup tables, trained on a model of the system: near the optimum, in microseconds.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Record settings(AgentContext context) {
    return TablesSettings.of(context);
  }

  @Override
  public Agent create(AgentContext context) {
    TablesSettings settings = TablesSettings.of(context);
    try (Workers workers = new Workers(context.threads())) {
      return new Training(context.withSettings(Settings.of(settings)), settings, workers).run();
    }
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    return TablesSettings.of(context).hold() == Commitment.ON_EVENTS
        ? Commitment.evaluationTicks(context.system(), 1.2e7)
        : AgentFactory.super.suggestedTicks(context);
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    TablesSettings settings =
        TablesSettings.of(AgentContext.of(provenance.system()).withSettings(provenance.settings()));
    TaskSystem system = provenance.system();
    long first = in.readLong();
    Optional<Layout> stored = Layout.read(first, in, system, settings.arity());
    Layout layout =
        stored.orElseGet(() -> new Layout(system, Layout.cells(system, false), settings.arity()));
    Advice advice =
        Advice.read(stored.isPresent() ? in.readDouble() : Double.longBitsToDouble(first), in);
    float[] weights = new float[layout.tuples.entries];
    NumberArrays.read(in, weights);
    return agent(provenance, settings, new TableValues(layout, weights, advice));
  }

  static TrainedAgent agent(Provenance provenance, TablesSettings settings, TableValues values) {
    return GreedyAgent.of(
        values, new GreedyAgent.Manner(true, settings.hold(), Placement.MASK), provenance);
  }
}
