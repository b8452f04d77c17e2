package org.safesched.agents;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;

/** Plays agents for this module's tests, which the evaluator is out of reach of. */
public final class Runs {
  /** What a run came to. The trace is a hash of its actions. */
  public record Run(double meanCost, long hardMisses, long trace) {}

  private Runs() {}

  public static AgentContext context(String system, Map<String, ?> settings) {
    return AgentContext.of(TaskSystems.builtIn(system)).withSettings(Settings.of(settings));
  }

  public static Run play(AgentContext context, Agent agent, int ticks) {
    Simulator simulator = new Simulator(context.system(), 11);
    State state = simulator.state();
    Guard guard =
        new Guard(state.size(), context.shield().create(state.structure()), agent.placement(), 12);
    agent.start(13);
    double cost = 0;
    long hardMisses = 0;
    long trace = 0;
    for (int t = 0; t < ticks; t++) {
      Tick tick = simulator.step(guard.admit(state, agent.act(state, guard.offer(state))));
      agent.observe(tick, state);
      cost += tick.cost();
      hardMisses += tick.hardMisses();
      trace = 31 * trace + tick.action();
    }
    return new Run(cost / ticks, hardMisses, trace);
  }

  public static byte[] weights(Agent agent) {
    var bytes = new ByteArrayOutputStream();
    try {
      ((TrainedAgent) agent).write(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
