package org.safesched.agents.exact.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.Policy;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.env.internal.kernel.Edges;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/**
 * Visits, breadth first, every state that a policy can reach by any possible time. It keeps the
 * Markov chain of the transitions that have a positive probability.
 *
 * <p>Choices are made and held just as {@link Runner} has them, so the choice that stands is part
 * of a state. State 0 comes before tick 0, and leads to the ways in which jitter lets a run begin.
 */
public final class Exploration {
  /** Transitions count against the limit too, at this many to a state. */
  private static final int EDGES_PER_STATE = 6;

  /** An action that is played with some chance, and for how many ticks. */
  private record Play(int action, int ticks, double chance) {}

  public final StateTable table;
  final Edges edges = new Edges();

  /** Each state's expected cost in one tick. */
  double[] costs = new double[16];

  private final Policy policy;
  private final Guard guard;
  private final ActionFilter shield;
  private final ActionMask safe;
  private final Dynamics now;
  private final Outcomes outcomes;
  private final double[] chosen;
  private final List<Play> plays = new ArrayList<>();
  private Play play = new Play(0, 1, 1);
  private int[] parents = new int[16];
  private long limit;
  private long limitAfterMiss;
  private long visits;
  private int current;

  /** The first state from which a tick can end in a hard miss, or -1. */
  private int beforeMiss = -1;

  public Exploration(TaskSystem system, ActionFilter shield, Policy policy) {
    this.policy = policy;
    this.shield = shield;
    guard = new Guard(system.size(), shield.copy(), policy.placement(), 0);
    safe = new ActionMask(system.size());
    now = new Dynamics(system.structure());
    table = new StateTable(system.structure());
    outcomes = new Outcomes(system);
    chosen = new double[system.size() + 1];
  }

  /**
   * Searches, and returns whether it got to the end.
   *
   * @param mostAfterMiss a lower limit on the states, which applies once a hard miss is found
   */
  public boolean search(long mostStates, long mostAfterMiss, Progress.Stage stage) {
    limit = mostStates;
    limitAfterMiss = mostAfterMiss;
    // No other state has an action that stands for no ticks.
    table.add(now.state(), 1, 0);
    Outcomes.Visitor record = this::record;
    for (current = 0; current < table.size(); current++) {
      if (!expand(current, record)) {
        return false;
      }
      edges.close();
      if (current % 4096 == 0) {
        stage.update(current);
      }
    }
    stage.update(current);
    return true;
  }

  /** Returns how many states were found. */
  public int states() {
    return table.size() - 1;
  }

  public boolean missed() {
    return beforeMiss >= 0;
  }

  private boolean record(double probability, Tick tick, State next) {
    if (tick.hardMisses() > 0 && !missed()) {
      beforeMiss = current;
      limit = Math.min(limit, limitAfterMiss);
    }
    int known = table.size();
    int stands = stands(next);
    int target = table.add(next, stands > 0 ? play.action : 0, stands);
    if (target == known) {
      if (target == parents.length) {
        parents = Arrays.copyOf(parents, target + target / 2);
        costs = Arrays.copyOf(costs, parents.length);
      }
      parents[target] = current;
    }
    if (probability * play.chance > 0) {
      edges.add(target, probability * play.chance);
      costs[current] += probability * play.chance * tick.cost();
    }
    return states() <= limit && ++visits <= EDGES_PER_STATE * limit + 1000;
  }

  /** Returns the ticks for which the play still stands. Holds that outlast an arrival are alike. */
  private int stands(State next) {
    int ticks = outcomes.endedAtEvent() || next.held() ? 0 : play.ticks - 1;
    for (int task = 0; ticks > 0 && task < next.size(); task++) {
      int age = next.age(task);
      ticks =
          Math.min(ticks, (age < 0 ? 0 : next.structure().task(task).interarrival().max()) - age);
    }
    return ticks;
  }

  /** Visits what can follow a state, and returns false if the visitor stopped early. */
  private boolean expand(int number, Outcomes.Visitor visitor) {
    if (number == 0) {
      play = new Play(0, 1, 1);
      return outcomes.initial(visitor);
    }
    table.load(number, now);
    State state = now.state();
    plays.clear();
    if (state.held()) {
      plays.add(new Play(state.holder(), 1, 1));
    } else if (table.standingTicks(number) > 0) {
      plays.add(new Play(table.standingAction(number), table.standingTicks(number), 1));
    } else {
      decide(state);
    }
    for (Play each : plays) {
      play = each;
      if (!outcomes.forEach(state, each.action, visitor)) {
        return false;
      }
    }
    return true;
  }

  /** Finds how likely each action is to be played once the shield has spoken. */
  private void decide(State state) {
    policy.probabilities(state, guard.offer(state), chosen);
    double sum = 0;
    for (double chance : chosen) {
      sum += chance < 0 ? Double.NaN : chance;
    }
    if (!(Math.abs(sum - 1) < 1e-6)) {
      throw new InputException(
          "the agent's probabilities in %s are %s. Make them a distribution."
              .formatted(state, Arrays.toString(chosen)));
    }
    boolean draws = policy.placement() == Placement.REPLACE_RANDOM;
    if (draws) {
      shield.allowed(state, safe);
    }
    for (int action = 0; action < chosen.length; action++) {
      double chance = chosen[action] / sum;
      if (chance > 0 && draws && !safe.allows(action)) {
        for (int other = safe.next(0); other >= 0; other = safe.next(other + 1)) {
          offer(state, action, other, chance / safe.count());
        }
      } else if (chance > 0) {
        offer(state, action, guard.admit(state, action), chance);
      }
    }
  }

  private void offer(State state, int wanted, int played, double chance) {
    int ticks = guard.span(state, played, policy.holdFor(state, wanted));
    for (int k = 0; k < plays.size(); k++) {
      if (plays.get(k).action == played && plays.get(k).ticks == ticks) {
        plays.set(k, new Play(played, ticks, plays.get(k).chance + chance));
        return;
      }
    }
    plays.add(new Play(played, ticks, chance));
  }

  /** Plays the run that led to the first hard miss again. */
  public Counterexample runToMiss() {
    int[] back =
        IntStream.iterate(beforeMiss, state -> state > 0, state -> parents[state]).toArray();
    table.load(back[back.length - 1], now);
    Counterexample run = new Counterexample(now.state());
    for (int left = back.length - 1; left >= 0; left--) {
      int goal = left == 0 ? -1 : back[left - 1];
      Outcomes.Visitor untilGoal =
          (probability, tick, next) -> {
            int stands = stands(next);
            boolean found =
                goal < 0
                    ? tick.hardMisses() > 0
                    : table.find(next, stands > 0 ? play.action : 0, stands) == goal;
            if (found) {
              run.add(now.state(), tick, next);
            }
            return !found;
          };
      if (expand(back[left], untilGoal)) {
        throw new InputException(
            "the agent chose differently on meeting a state again. Verify one that has no memory.");
      }
    }
    return run;
  }
}
