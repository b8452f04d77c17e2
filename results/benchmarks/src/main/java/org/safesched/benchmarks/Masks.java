package org.safesched.benchmarks;

import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Simulator;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluator;

/**
 * The cost of a mask at 100 hard tasks and utilisation 0.9, and at 100 tasks with every feature. A
 * run under MGS is replayed with each shield, and with none, whose time is taken off. The idle
 * agent keeps MGS at its tightest.
 */
public final class Masks {
  private static final int TICKS = 60_000;
  private static final int SYSTEMS = 5;
  private static final int TURNS = 3;

  private static final SystemGenerator BASIC = SystemGenerator.of(100, 0).withHardUtilisation(0.9);

  /** 100 tasks with every feature. */
  private static final SystemGenerator FEATURED =
      SystemGenerator.of(50, 50)
          .withPeriodRange(500, 20_000)
          .withHardUtilisation(0.5)
          .with("non_preemptive", "0.3")
          .with("jitter", "0.3")
          .with("guarantees", "0.2")
          .with("switch_time", "1");

  private Masks() {}

  /** Prints the medians and ranges over the systems. */
  public static void main(String[] args) {
    Repeats ready = new Repeats(1);
    for (String row : new String[] {"random", "idle", "random, features", "idle, features"}) {
      String agent = row.replace(", features", "");
      Repeats mgs = new Repeats(0);
      Repeats edf = new Repeats(0);
      Repeats ratio = new Repeats(1);
      for (int seed = 1; seed <= SYSTEMS; seed++) {
        TaskSystem system = (row.equals(agent) ? BASIC : FEATURED).generate(seed);
        long start = System.nanoTime();
        ActionFilter shield = ShieldKind.MGS.create(system.structure());
        ready.add((System.nanoTime() - start) * 1e-6);
        int[] actions = actions(system, Agents.create(agent, AgentContext.of(system)));
        double base = nanos(system, actions, ActionFilter.NONE);
        double ofMgs = nanos(system, actions, shield) - base;
        double ofEdf = nanos(system, actions, ShieldKind.EDF.create(system.structure())) - base;
        mgs.add(ofMgs);
        edf.add(ofEdf);
        ratio.add(ofMgs / ofEdf);
      }
      System.out.printf("%s: ns a mask, MGS %s, EDF %s, ratio %s%n", row, mgs, edf, ratio);
    }
    System.out.println("ms until MGS is ready: " + ready);
  }

  private static int[] actions(TaskSystem system, Agent agent) {
    int[] actions = new int[TICKS];
    int[] count = {0};
    Evaluator.of(system)
        .withWarmUp(0)
        .withTicks(TICKS)
        .withListener((chosen, tick, next) -> actions[count[0]++] = tick.action())
        .evaluate(agent);
    return actions;
  }

  private static double nanos(TaskSystem system, int[] actions, ActionFilter shield) {
    ActionMask mask = new ActionMask(system.size());
    long best = Long.MAX_VALUE;
    for (int turn = 0; turn < TURNS; turn++) {
      Simulator simulator = new Simulator(system, 1);
      long start = System.nanoTime();
      for (int action : actions) {
        shield.allowed(simulator.state(), mask);
        simulator.step(action);
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    return (double) best / TICKS;
  }
}
