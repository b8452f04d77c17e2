package org.safesched.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystems;

/**
 * The time of the generalist's decision, without the shield and the simulator, on successive states
 * of a run in which it has a choice. Arguments: SYSTEM...
 */
public final class DecisionTime {
  private static final int STATES = 600;
  private static final int WARM_UP = 100;
  private static final int REPEATS = 50;

  private record Decision(State state, ActionMask allowed) {}

  private DecisionTime() {}

  /** Prints, for each system and network, the mean pending jobs and the microseconds a decision. */
  public static void main(String[] args) {
    for (String weights : List.of("standard", "small")) {
      for (String name : args) {
        AgentContext context =
            AgentContext.of(TaskSystems.load(name)).withSetting("weights", weights);
        Agent agent = Agents.create("generalist", context);
        List<Decision> decisions = record(context, agent);
        Repeats times = new Repeats(2);
        long checksum = 0;
        for (int repeat = -WARM_UP; repeat < REPEATS; repeat++) {
          long start = System.nanoTime();
          for (Decision decision : decisions) {
            checksum += agent.act(decision.state, decision.allowed);
          }
          if (repeat >= 0) {
            times.add((double) (System.nanoTime() - start) / 1e3 / STATES);
          }
        }
        long pending = decisions.stream().mapToLong(d -> pending(d.state)).sum();
        System.out.printf(
            "%s %s: %.1f pending, %s us (checksum %d)%n",
            weights, context.system().name(), (double) pending / STATES, times, checksum);
      }
    }
  }

  private static long pending(State state) {
    return IntStream.range(0, state.size()).filter(state::canFinish).count();
  }

  private static List<Decision> record(AgentContext context, Agent agent) {
    Runner runner = new Runner(new Simulator(context.system(), 1), context.newShield());
    runner.play(agent, 10L * context.system().structure().timeScale());
    List<Decision> decisions = new ArrayList<>();
    while (decisions.size() < STATES) {
      runner.forget();
      ActionMask allowed = new ActionMask(context.system().size());
      allowed.copyFrom(runner.offer());
      Dynamics copy = new Dynamics(context.system().structure());
      copy.copyFrom(runner.simulator().state());
      if (allowed.allows(allowed.idle()) && pending(copy.state()) > 1) {
        decisions.add(new Decision(copy.state(), allowed));
      }
      runner.advance(agent, Integer.MAX_VALUE);
    }
    return decisions;
  }
}
