package org.safesched.agents.tables;

import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * Learns one copy of the tables by temporal differences, in two ways at once.
 *
 * <p>A lead run learns the values of its afterstates by average-cost TD(0). But decisions turn on
 * differences between sibling afterstates, which that learns only through the noise of all tasks.
 * So a twin splits off with another action, meets the same jobs, and the difference between the two
 * is learnt directly (differential training; Bertsekas, 1997) until they meet again.
 */
final class TwinLearner {
  private static final int MOST_DECISIONS_APART = 30;
  private static final double GAIN_STEP = 1e-4;

  final float[] weights;
  long ticks;
  long hardMisses;

  private final TablesSettings settings;
  private final Rng rng;
  private final Run lead;
  private final Run twin;

  /** How many more decisions the twin lives for; 0 while there is none. */
  private int apart;

  /** The mean cost per tick. */
  private double gain;

  TwinLearner(AgentContext context, TablesSettings settings, Layout layout, long seed) {
    this.settings = settings;
    weights = new float[layout.tuples.entries];
    rng = new Rng(seed);
    lead = new Run(context, layout, rng.nextLong());
    twin = new Run(context, layout, 0);
  }

  /** Learns until so many ticks have been simulated in all, by both runs together. */
  void learn(long until, double stepSize, Advice advice) {
    lead.values.follow(advice);
    twin.values.follow(advice);
    lead.value();
    apart = 0;
    while (ticks < until) {
      int action = rng.nextDouble() < settings.exploration() ? lead.choices.sample(rng) : lead.best;
      if (apart == 0 && lead.choices.count() > 1) {
        split(action);
      }
      int length = playToNextDecision(action);
      double target = lead.target();
      learnValue(target, length, stepSize);
      if (apart > 0) {
        apart = learnDifference(target - twin.target(), stepSize) ? apart - 1 : 0;
      }
    }
  }

  /** Starts a twin on the runner-up, or half of the time on any other action. */
  private void split(int leadAction) {
    twin.simulator.copyFrom(lead.simulator);
    twin.value();
    twin.choices.remove(leadAction);
    twin.best =
        rng.nextInt(2) == 0 ? twin.choices.sample(rng) : Choices.least(twin.choices, twin.costs);
    apart = MOST_DECISIONS_APART;
  }

  private int playToNextDecision(int leadAction) {
    lead.begin(leadAction);
    if (apart > 0) {
      twin.begin(twin.best);
    }
    int length = 1;
    for (; lead.goesOn() && (apart == 0 || twin.goesOn()); length++) {
      lead.play();
      if (apart > 0) {
        twin.play();
      }
    }
    return length;
  }

  private void learnValue(double target, int length, double stepSize) {
    float value = 0;
    for (int entry : lead.after) {
      value += weights[entry];
    }
    double error = target - gain * length - value;
    gain += GAIN_STEP * error / settings.hold();
    float step = (float) (stepSize * error / (2 * lead.after.length));
    for (int entry : lead.after) {
      weights[entry] += step;
    }
  }

  /** Returns whether the runs still differ. */
  private boolean learnDifference(double target, double stepSize) {
    int[] ours = lead.after;
    int[] theirs = twin.after;
    float difference = 0;
    int differing = 0;
    for (int k = 0; k < ours.length; k++) {
      difference += weights[ours[k]] - weights[theirs[k]];
      differing += differs(ours[k], theirs[k]);
    }
    if (differing == 0) {
      return !together();
    }
    float step = (float) (stepSize * (target - difference) / (2 * differing));
    for (int k = 0; k < ours.length; k++) {
      float change = step * differs(ours[k], theirs[k]);
      weights[ours[k]] += change;
      weights[theirs[k]] -= change;
    }
    return true;
  }

  /** Returns 1 or 0, without a branch. */
  private static int differs(int entry, int other) {
    return -(entry ^ other) >>> 31;
  }

  private boolean together() {
    State ours = lead.simulator.state();
    State theirs = twin.simulator.state();
    for (int task = 0; task < ours.size(); task++) {
      if (ours.work(task) != theirs.work(task)
          && (ours.canFinish(task) || theirs.canFinish(task))) {
        return false;
      }
    }
    return true;
  }

  private final class Run {
    final Simulator simulator;
    final ActionFilter shield;
    final TableValues values;
    final ActionMask choices;
    final Commitment commitment = new Commitment(settings.hold());
    final double[] costs;

    /** The entries of the afterstate of the last decision. */
    final int[] after;

    int best;

    /** What has been charged since that afterstate. */
    double cost;

    /** Whether more ticks have passed since then. */
    boolean lasts;

    Run(AgentContext context, Layout layout, long seed) {
      simulator = new Simulator(context.system(), seed);
      shield = context.shield().create(context.system().structure());
      values = new TableValues(layout, weights, Advice.NONE);
      choices = new ActionMask(context.system().size());
      costs = new double[context.system().size() + 1];
      after = new int[layout.tuples.count()];
    }

    void value() {
      shield.allowed(simulator.state(), choices);
      Choices.prune(simulator.state(), choices);
      values.costs(simulator.state(), choices, costs);
      best = Choices.least(choices, costs);
    }

    void begin(int action) {
      State state = simulator.state();
      int age = action < state.size() ? state.age(action) + 1 : 0;
      commitment.to(action);
      Tick tick = play();
      values.locateAfter(action, age, tick.work(), tick.finished(), after);
      cost = commitment.active() ? -values.lost(state) : 0;
      lasts = false;
    }

    boolean goesOn() {
      if (!commitment.active()) {
        return false;
      }
      shield.allowed(simulator.state(), choices);
      return commitment.stands(choices);
    }

    Tick play() {
      Tick tick = simulator.step(commitment.action());
      commitment.observe(tick);
      cost += values.costOf(tick);
      hardMisses += tick.hardMisses();
      ticks++;
      lasts = true;
      return tick;
    }

    /** Values the new state, and returns what the last afterstate turned out to be worth. */
    double target() {
      value();
      return (lasts ? cost + values.lost(simulator.state()) : 0) + values.unadvised(best, costs);
    }
  }
}
