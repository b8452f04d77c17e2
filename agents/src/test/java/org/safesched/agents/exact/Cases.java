package org.safesched.agents.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Distribution;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.MixedSystems;
import org.safesched.testing.SmallSystems;

/** Systems and simulations that the tests of this package share. */
final class Cases {
  /** A system on which the MGS rule withholds safe actions that matter. */
  static final TaskSystem WITHHELD =
      TaskSystems.parse(
          """
          switch_time: 1
          tasks:
            - {name: control, kind: hard, computation: 3, deadline: 7, interarrival: 8}
            - {name: health, kind: soft, computation: 1, deadline: 4, interarrival: 4, cost: 1, guarantee: 1 of 3}
            - {name: video, kind: soft, computation: 3, deadline: 11, interarrival: 12, cost: 9}
          """,
          "withheld.yaml");

  private Cases() {}

  static AgentContext builtIn(String name) {
    return AgentContext.of(TaskSystems.builtIn(name));
  }

  static AgentContext of(Task... tasks) {
    return AgentContext.of(TaskSystem.of("test", List.of(tasks)));
  }

  static Distribution either(int one, double chance, int other) {
    return Distribution.of(Map.of(one, chance, other, 1 - chance));
  }

  /** Returns schedulable random systems, under each shield in turn. */
  static List<AgentContext> random(int count) {
    List<AgentContext> cases = new ArrayList<>();
    for (int seed = 0; cases.size() < count; seed++) {
      TaskSystem system = SmallSystems.random(seed, seed % 3, 1 + seed / 3 % (3 - seed % 3 / 2), 6);
      if (Schedulability.of(system.structure()).verdict() == Schedulability.Verdict.SCHEDULABLE) {
        cases.add(
            AgentContext.of(system).withShield(seed % 4 == 0 ? ShieldKind.EDF : ShieldKind.MGS));
      }
    }
    return cases;
  }

  /** Returns random systems with features that some scheduler keeps safe, with no shield. */
  static List<AgentContext> withFeatures(int count) {
    List<AgentContext> cases = new ArrayList<>();
    for (int seed = 0; cases.size() < count; seed++) {
      TaskSystem system = MixedSystems.random(seed, seed % 2, 1 + seed / 2 % 2, 8, 1);
      if (!system.structure().basic() && SlowGame.of(system).isWon()) {
        cases.add(AgentContext.of(system).withShield(ShieldKind.NONE));
      }
    }
    return cases;
  }

  /** Returns an overloaded system of a hundred tasks with periods of thousands of ticks. */
  static AgentContext huge() {
    return of(
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    new Task(
                        "t" + i,
                        i < 20,
                        either(30, 0.7, 80),
                        2000 + 20 * i,
                        either(2000 + 20 * i, 0.5, 2101 + 20 * i),
                        i < 20 ? 0 : 1 + i % 7,
                        i))
            .toArray(Task[]::new));
  }

  /** Returns the means of 30 runs, of the cost or else of a measure of each decision. */
  static SummaryStatistics simulate(
      AgentContext context, Agent agent, ToDoubleBiFunction<State, Integer> measure) {
    SummaryStatistics means = new SummaryStatistics();
    TaskSystem system = context.system();
    for (int run = 0; run < 30; run++) {
      Runner runner =
          new Runner(new Simulator(system, run), context.newShield(), agent.placement(), run);
      double[] sum = {0};
      Agent measured =
          (state, allowed) -> {
            int action = agent.act(state, allowed);
            sum[0] += measure.applyAsDouble(state, action);
            return action;
          };
      agent.start(run);
      runner.play(agent, 200);
      runner.clearCounts();
      runner.play(measure == null ? agent : measured, 4200);
      means.addValue((measure == null ? runner.cost() : sum[0]) / 4200);
    }
    return means;
  }

  /** Returns a distance that an honest mean of those runs is all but sure to stay within. */
  static double slack(SummaryStatistics means) {
    return 4.5 * means.getStandardDeviation() / Math.sqrt((double) means.getN()) + 1e-5;
  }
}
