package org.safesched.agents.internal.baselines;

import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.races.GoingPrice;
import org.safesched.agents.internal.races.PairedRuns;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/**
 * Runs the job with the greatest value density over a power of its time left. A job whose miss
 * would be a hard one has at least the {@linkplain GoingPrice going price} as its density.
 * Thread-safe.
 */
public final class UrgentDensity implements Policy {
  /** The name that users type. */
  public static final String NAME = "urgent-density";

  private static final double[] POWERS = {0, 0.25, 0.5, 1, 2};

  /** What one power is tried on, in jobs times tasks. */
  private static final double FITTING_WORK = 1.2e6;

  /** A limit on that where the shield's steps are dear. */
  private static final long MOST_STEPS = 400_000;

  private final Density density;
  private final double price;
  private final int quarters;
  private final boolean[] hard;

  /** Takes a power that is a multiple of a quarter. */
  public UrgentDensity(TaskSystem system, double power) {
    this(system, new Density(system), GoingPrice.of(system).density(), power);
  }

  private UrgentDensity(TaskSystem system, Density density, double price, double power) {
    this.density = density;
    this.price = price > 0 ? price : 1;
    quarters = (int) (4 * power);
    hard = new boolean[system.size()];
    for (int task : system.structure().hardTasks()) {
      hard[task] = true;
    }
  }

  /** Returns the rule whose power costs least in a short simulation, on jobs of its own. */
  public static UrgentDensity fitted(AgentContext context, PairedRuns runs) {
    TaskSystem system = context.system();
    long ticks = Pace.ticksFor(system, FITTING_WORK / (system.size() + 4));
    UrgentDensity best = new UrgentDensity(system, POWERS[0]);
    if (Pace.nearlyFull(system)) {
      for (double power : POWERS) {
        UrgentDensity rule = new UrgentDensity(system, best.density, best.price, power);
        ticks = runs.affordable(rule, ticks, MOST_STEPS);
      }
    }
    var streams = PairedRuns.Streams.within(ticks, 2, 7, Rng.derive(context.seed(), NAME));
    double least = Double.POSITIVE_INFINITY;
    for (double power : POWERS) {
      UrgentDensity rule = new UrgentDensity(system, best.density, best.price, power);
      double cost = PairedRuns.Mean.of(runs.costs(streams, () -> rule)).value();
      // On a tie, which mostly means that nothing was missed, more urgency is the safer guess.
      if (cost <= least) {
        least = cost;
        best = rule;
      }
    }
    return best;
  }

  /** Returns the power of the time left. */
  public double power() {
    return quarters / 4.0;
  }

  /** Returns a job's density in units of the going price, if it needs no switch. */
  public double worth(int task, int work, int timeLeft, boolean bound) {
    return worth(hard[task] ? 0 : density.index(task, work, timeLeft), bound);
  }

  private double worth(double index, boolean bound) {
    return bound && index < price ? 1 : index / price;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int best = -1;
    double top = -1;
    for (int word = 0; word <= allowed.idle() >> 6; word++) {
      for (long jobs = allowed.jobs(word); jobs != 0; jobs &= jobs - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(jobs);
        double worth = worth(hard[task] ? 0 : density.index(state, task), state.bound(task));
        double score = worth < 0 ? -1 : fourthPowerOfScore(worth, state.timeLeft(task));
        if (score > top) {
          top = score;
          best = task;
        }
      }
    }
    return best >= 0 ? best : ActionFilter.fallback(state, allowed);
  }

  /** It orders jobs as the score does, and needs no root. */
  private double fourthPowerOfScore(double worth, int timeLeft) {
    double below = 1;
    for (int k = 0; k < quarters; k++) {
      below *= timeLeft;
    }
    return (worth * worth) * (worth * worth) / below;
  }

  /** Scores drift apart with time, but acting on that between events would only take turns. */
  @Override
  public int holdFor(State state, int action) {
    return state.untilOutcome(action);
  }
}
