package org.safesched.agents.embedded.internal;

import org.safesched.agents.Agent;
import org.safesched.agents.internal.races.Detour;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;

/**
 * One stream of jobs on which the tables' close calls are {@linkplain Race raced}: the favourite
 * against one rival. It plays the leader, and turns each result into a policy gradient.
 */
final class Heats implements Agent {
  /** The races of one {@link #run}. They overlap, and so share the leader's work. */
  static final int RACES = 32;

  /** The share of races in which each side keeps its order of the two jobs. */
  private static final double KEEPING = 0.3;

  /** However far it trails, a candidate is raced this often, so that a wrong belief can heal. */
  private static final float LEAST_CHANCE = 0.003f;

  /** The decisions that pass between two races, as a share of a race's steps. */
  private static final double SPACING = 0.03;

  /** A rival's chance of a race is this many times the doubt about it. */
  private static final double EAGERNESS = 3;

  // A race is cut off after so many arrivals for each task: once both its jobs are due, or at last.
  private static final int FEWEST_ARRIVALS = 3;
  private static final int MOST_ARRIVALS = 24;

  /** The leader waits no longer for a close call. */
  private static final int ARRIVALS_TO_WAIT = 100;

  /** No race counts for more than so many mean ones. */
  private static final double GREATEST_VERDICT = 1000;

  private static final int DOUBTS_PER_UNIT = 16;

  /** By a lead in log-odds, the slope of the softmax between two candidates. */
  private static final float[] DOUBTS = new float[16 * DOUBTS_PER_UNIT];

  static {
    for (int k = 0; k < DOUBTS.length; k++) {
      double odds = StrictMath.exp(-(k + 0.5) / DOUBTS_PER_UNIT);
      DOUBTS[k] = (float) (odds / ((1 + odds) * (1 + odds)));
    }
  }

  final Race race;

  /** What the next run fills, and what the last one filled. */
  private Pushes pushes;

  private Pushes filled;

  /** The sum of the sizes of the last run's results, in cost. */
  double stakes;

  private final LookupPolicy policy;
  private final Detour detour;
  private final Rng rng;
  private final float scoreUnit;
  private final float[] chances;
  private final int[] favourites = new int[RACES];
  private final int[] rivals = new int[RACES];
  private final float[] leads = new float[RACES];
  private long races;
  private int pause;

  Heats(Race.Course course, Race.Appraisal appraisal, LookupTables tables, long seed) {
    policy = new LookupPolicy(tables);
    detour = new Detour(policy);
    pushes = new Pushes(tables, RACES);
    filled = new Pushes(tables, RACES);
    rng = new Rng(Rng.derive(seed, "races"));
    scoreUnit = RowParts.scoreUnit(tables);
    chances = new float[tables.axes.length + 1];
    int size = tables.axes.length;
    var length = new Race.Length(FEWEST_ARRIVALS * size, MOST_ARRIVALS * size);
    race = new Race(course, this, appraisal, length, RACES, seed);
  }

  /**
   * Runs the next races, and leaves their slopes to be {@linkplain #collect collected}.
   *
   * @param perCost what a unit of cost counts for
   * @param entropy the weight of the bonus that keeps close calls open
   * @param weight what one race counts for
   */
  void run(double perCost, double entropy, double weight) {
    race.clear();
    pushes.count = 0;
    for (int k = 0; race.opened() < RACES && k < RACES * ARRIVALS_TO_WAIT; k++) {
      race.lead();
    }
    stakes = 0;
    for (int heat = 0; heat < race.opened(); heat++) {
      double saved = saved(heat);
      stakes += Math.abs(saved);
      double verdict = Math.max(-GREATEST_VERDICT, Math.min(GREATEST_VERDICT, saved * perCost));
      // Close calls are raced more often, in place of weighing more.
      float doubt = doubt(leads[heat]);
      double slope = (entropy * leads[heat] - verdict) * weight * doubt / (doubt + LEAST_CHANCE);
      pushes.push(heat, favourites[heat], (float) slope);
      pushes.push(heat, rivals[heat], (float) -slope);
    }
    races += race.opened();
  }

  /** Returns how much less the favourite costs than the rival. */
  private double saved(int heat) {
    int favourite = favourites[heat];
    int rival = rivals[heat];
    if (rng.nextDouble() >= KEEPING) {
      return race.excess(heat, detour.taking(rival));
    }
    return detour.excessInOrder(race, heat, rival, favourite);
  }

  /** Returns the slopes of the last run, which the next run leaves alone. */
  Pushes collect() {
    Pushes last = pushes;
    pushes = filled;
    filled = last;
    return last;
  }

  long races() {
    return races;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    policy.list(state, allowed);
    if (policy.count == 1) {
      return policy.candidates[0];
    }
    int best = policy.score();
    int rival = race.opened() < RACES && --pause < 0 ? rival(best) : -1;
    if (rival >= 0) {
      int heat = race.open(policy.candidates[best], policy.candidates[rival]);
      pushes.note(policy);
      favourites[heat] = policy.candidates[best];
      rivals[heat] = policy.candidates[rival];
      leads[heat] = lead(best, rival);
      // Races from nearly the same state, on the same future, would tell nearly the same.
      pause =
          (int) (2 * SPACING * rng.nextDouble() * (double) race.steps() / (double) (races + RACES));
    }
    return policy.candidates[best];
  }

  /**
   * Draws a rival, or -1. Its chance follows the doubt, so that each race weighs about the same.
   */
  private int rival(int best) {
    float total = 0;
    for (int k = 0; k < policy.count; k++) {
      total += k == best ? 0 : doubt(lead(best, k)) + LEAST_CHANCE;
      chances[k] = total;
    }
    double draw = rng.nextDouble() * Math.max(1 / EAGERNESS, total);
    if (draw >= total) {
      return -1;
    }
    int rival = 0;
    while (chances[rival] <= draw) {
      rival++;
    }
    return rival;
  }

  private float lead(int best, int other) {
    return scoreUnit * (float) (policy.scores[best] - policy.scores[other]);
  }

  private static float doubt(float lead) {
    return DOUBTS[Math.min(DOUBTS.length - 1, (int) (lead * DOUBTS_PER_UNIT))];
  }

  @Override
  public int holdFor(State state, int action) {
    return policy.holdFor(state, action);
  }
}
