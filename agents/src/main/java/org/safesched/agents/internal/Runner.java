package org.safesched.agents.internal;

import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.shields.internal.Metered;

/**
 * The run loop: it offers an agent what the shield allows, and plays the choice for as long as both
 * let it stand. It allocates nothing. Callers start the agent themselves.
 *
 * <p>A choice outlives a call, so a run is the same however it is cut into calls. A planner that
 * overwrites the simulator calls {@link #forget}.
 */
public final class Runner {
  /** Watches each step. */
  @FunctionalInterface
  public interface Listener {
    /** Takes the agent's choice, what came of it, and the state after. */
    void afterStep(int chosen, Tick tick, State next);
  }

  /** Steps per call of the inner loop: short calls get compiled sooner and better. */
  private static final int STRIDE = 1 << 12;

  /** So much of a shield's {@linkplain Metered effort} takes about as long as a whole step. */
  private static final int EFFORT_PER_STEP = 50;

  private final Simulator simulator;
  private final ActionFilter shield;
  private final State state;
  private final Guard guard;
  private final Decider decider;
  private @Nullable Listener listener;
  private int longestStep = Integer.MAX_VALUE;

  private double cost;
  private long hardMisses;
  private long interventions;
  private long earlierDecisions;
  private long steps;

  /** Creates a loop. The seed serves {@link Placement#REPLACE_RANDOM} alone. */
  public Runner(Simulator simulator, ActionFilter shield, Placement placement, long seed) {
    this.simulator = simulator;
    this.shield = shield;
    state = simulator.state();
    guard = new Guard(state.size(), shield, placement, seed);
    decider = new Decider(state, guard);
  }

  /** Creates a loop that offers only the allowed actions. */
  public Runner(Simulator simulator, ActionFilter shield) {
    this(simulator, shield, Placement.MASK, 0);
  }

  public Simulator simulator() {
    return simulator;
  }

  /** Sets who watches, and the most ticks in one step. Neither changes a choice. */
  public void watch(Listener watcher, int mostTicks) {
    listener = watcher;
    longestStep = mostTicks;
  }

  /** Lets an agent play exactly so many ticks. */
  public void play(Agent agent, long ticks) {
    for (long left = ticks; left > 0; ) {
      left -= playStride(agent, (int) Math.min(left, Integer.MAX_VALUE));
    }
  }

  private int playStride(Agent agent, int ticks) {
    if (decider.tickByTick()) {
      int played = playTicks(agent, Math.min(ticks, STRIDE));
      steps += played;
      return played;
    }
    int left = ticks;
    for (int i = 0; i < STRIDE && left > 0; i++) {
      left -= advance(agent, left).ticks();
    }
    return ticks - left;
  }

  /**
   * Plays single ticks, until the agent first holds a choice. Nothing outlives a tick here, so the
   * loop keeps no books on holds, and the compiler sees all of a tick at once.
   */
  private int playTicks(Agent agent, int ticks) {
    for (int done = 0; done < ticks; done++) {
      ActionMask offered = decider.offer();
      int chosen = state.held() ? state.holder() : agent.act(state, offered);
      int hold = state.held() ? 1 : agent.holdFor(state, chosen);
      if (hold > 1) {
        decider.choose(chosen, hold);
        return done;
      }
      int action = guard.admit(state, chosen);
      Tick tick = simulator.step(action);
      count(chosen, action, tick);
      agent.observe(tick, state);
    }
    return ticks;
  }

  /** Takes one step of at most {@code limit} ticks, asking the agent if no choice stands. */
  public Tick advance(Agent agent, int limit) {
    if (decider.stands() == 0) {
      decider.decide(agent);
    }
    Tick tick = step(limit);
    agent.observe(tick, state);
    return tick;
  }

  /** Returns the actions on offer, for a caller that then {@linkplain #choose chooses} itself. */
  public ActionMask offer() {
    return decider.offer();
  }

  /** Takes a choice among the last {@link #offer}, to hold for at most so many ticks. */
  public void choose(int choice, int hold) {
    decider.choose(choice, hold);
  }

  /**
   * Plays the choice that {@linkplain #stands stands} for one step of at most {@code limit} ticks.
   */
  public Tick step(int limit) {
    int chosen = decider.chosen();
    int action = decider.action();
    Tick tick =
        decider.single()
            ? simulator.step(action)
            : simulator.advance(action, Math.min(limit, longestStep), decider.stands());
    decider.passed(tick);
    steps++;
    count(chosen, action, tick);
    return tick;
  }

  private void count(int chosen, int action, Tick tick) {
    if (action != chosen) {
      interventions += tick.ticks();
    }
    cost += tick.cost();
    hardMisses += tick.hardMisses();
    if (listener != null) {
      listener.afterStep(chosen, tick, state);
    }
  }

  /** Returns whether the last choice still stands. */
  public boolean stands() {
    return decider.stands() > 0;
  }

  /** Drops the choice that stands. */
  public void forget() {
    decider.forget();
  }

  /** Sets the cost, the interventions and the decisions to 0. Hard misses are never forgotten. */
  public void clearCounts() {
    cost = 0;
    interventions = 0;
    earlierDecisions = decider.decisions();
  }

  /**
   * Returns the work done so far, in steps. On a CPU that is nearly full, the shield's look-ahead
   * outweighs them, and counts in their place.
   */
  public long spent() {
    return Math.max(steps, Metered.effortOf(shield) / EFFORT_PER_STEP);
  }

  /** Returns the true cost so far. */
  public double cost() {
    return cost;
  }

  public long hardMisses() {
    return hardMisses;
  }

  /** Returns the ticks in which another action was played than the chosen one. */
  public long interventions() {
    return interventions;
  }

  /** Returns how many offers held more than one action. */
  public long decisions() {
    return decider.decisions() - earlierDecisions;
  }
}
