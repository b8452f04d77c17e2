package org.safesched.agents.tables;

import java.util.Arrays;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.races.Lane;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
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
  private static final int MOST_CATCH_UPS = 8;
  private static final double GAIN_STEP = 1e-4;

  final float[] weights;
  long ticks;
  long hardMisses;

  private final TablesSettings settings;
  private final Layout layout;

  /** Whether every choice lasts one tick, so that its afterstate has paid for all of it. */
  private final boolean tickByTick;

  /**
   * Whether a twin lives for one decision only. Longer, one run's finishes betray the other's job
   * lengths, and that bias outweighs the noise saved where choices differ in length and cells are
   * exact.
   */
  private final boolean oneStep;

  private final double ticksPerStep;
  private final Rng rng;
  private final Run lead;
  private final Run twin;

  /** How many more decisions the twin lives for; 0 while there is none. */
  private int apart;

  /** The mean cost per tick. */
  private double gain;

  TwinLearner(AgentContext context, TablesSettings settings, Layout layout, long seed) {
    this.settings = settings;
    this.layout = layout;
    tickByTick = settings.hold() == 1 && context.system().structure().basic();
    oneStep =
        !settings.advised()
            && settings.hold() == 1
            && Arrays.stream(layout.cells).anyMatch(TaskCells::marks);
    ticksPerStep = settings.hold() > 0 ? settings.hold() : 1 / Pace.jobsPerTick(context.system());
    weights = new float[layout.tuples.entries];
    rng = new Rng(seed);
    lead = new Run(context, rng.nextLong());
    twin = new Run(context, 0);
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
      lead.begin(action);
      if (apart > 0) {
        twin.begin(twin.best);
        if (!oneStep) {
          catchUp();
        }
      }
      double target = lead.target();
      learnValue(target, stepSize);
      if (apart > 0) {
        apart = learnDifference(target - twin.target(), stepSize) ? apart - 1 : 0;
      }
    }
  }

  /** Starts a twin on the runner-up, or half of the time on any other action. */
  private void split(int leadAction) {
    twin.lane.copyFrom(lead.lane);
    twin.value();
    twin.choices.remove(leadAction);
    twin.best =
        rng.nextInt(2) == 0 ? twin.choices.sample(rng) : Choices.least(twin.choices, twin.costs);
    apart = oneStep ? 1 : MOST_DECISIONS_APART;
  }

  /** Lets the run that is behind play on, since only runs at one instant share their noise. */
  private void catchUp() {
    for (int k = 0; lead.lane.now() != twin.lane.now() && k < MOST_CATCH_UPS; k++) {
      Run behind = lead.lane.now() < twin.lane.now() ? lead : twin;
      behind.value();
      behind.play(behind.best);
      behind.outlastHold();
    }
  }

  private void learnValue(double target, double stepSize) {
    float value = 0;
    for (int entry : lead.after) {
      value += weights[entry];
    }
    double error = target - value;
    gain += GAIN_STEP * error / ticksPerStep;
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
      return lead.lane.now() == twin.lane.now() && !lead.lane.meets(twin.lane);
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

  private final class Run {
    final Lane lane;
    final State state;
    final Runner runner;
    final TableValues values;
    final double[] costs;

    /** The entries of the afterstate of the last decision. */
    final int[] after;

    ActionMask choices;
    int best;

    /** When that decision was made, and the cost since that its afterstate did not yet count. */
    long since;

    double cost;

    Run(AgentContext context, long seed) {
      lane = new Lane(context.system(), context.newShield(), Lane.Tariff.ofMisses(0), seed);
      state = lane.state();
      runner = lane.runner();
      values = new TableValues(layout, weights, Advice.NONE);
      choices = runner.offer();
      costs = new double[state.size() + 1];
      after = new int[layout.tuples.count()];
    }

    void value() {
      choices = runner.offer();
      Choices.prune(state, choices, settings.hold());
      values.costs(state, choices, costs);
      best = Choices.least(choices, costs);
    }

    /** Plays an action in the state last valued, up to the next decision. */
    void begin(int action) {
      boolean useful = state.canFinish(action);
      int age = useful ? state.age(action) + 1 : 0;
      int history = state.history(action);
      int cell = values.marked(state, action);
      since = lane.now();
      cost = tickByTick ? 0 : -values.lost(state);
      Tick tick = play(action);
      boolean finished = cell < 0 && tick.finished();
      if (useful && cell < 0) {
        TaskCells own = layout.cells[action];
        age += tick.ticks() - 1;
        cell = finished ? own.ended(age, history, false) : own.withJob(age, tick.work(), history);
      }
      cost -= values.locateAfter(action, cell, finished, after);
      outlastHold();
    }

    Tick play(int action) {
      int hold = state.held() ? Agent.UNTIL_EVENT : Commitment.span(settings.hold(), state, action);
      Tick tick = lane.play(action, hold);
      cost += values.costOf(tick);
      hardMisses += tick.hardMisses();
      ticks += tick.ticks();
      return tick;
    }

    void outlastHold() {
      while (state.held()) {
        runner.offer();
        play(state.holder());
      }
    }

    /** Values the new state, and returns what the last afterstate turned out to be worth. */
    double target() {
      value();
      double paid = tickByTick ? 0 : cost + values.lost(state);
      return paid - gain * (double) (lane.now() - since) + values.unadvised(best, costs);
    }
  }
}
