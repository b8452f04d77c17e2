package org.safesched.agents.internal.races;

import java.util.Arrays;
import java.util.function.Supplier;
import org.safesched.agents.Agent;
import org.safesched.env.ActionFilter;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/**
 * Measures what other choices cost more than a leader's, on the leader's future.
 *
 * <p>A <em>heat</em> starts from a state of the leader's run. A challenger plays from there until
 * its state meets the leader's. From that point the two would be alike for ever, so the difference
 * in cost is an unbiased sample of the challenger's disadvantage, with no value function. A heat
 * that lasts too long is cut off, and the work left over is appraised.
 *
 * <p>Jobs arrive at the same instants in every run, so states are compared there. The leader leaves
 * a trail of its states and bills, and moves on only when a challenger needs it to. Any number of
 * challengers, and of heats that overlap, therefore share the leader's work. Nothing is allocated
 * once the trail is long enough.
 */
public final class Race {
  /** A run that is measured against the leader's. It ends up playing as the leader does. */
  public interface Challenger extends Agent {
    /** Returns whether it may yet choose otherwise than the leader, even in the leader's state. */
    default boolean strays() {
      return false;
    }
  }

  /** Prices what is left over when a heat is cut off. */
  @FunctionalInterface
  public interface Appraisal {
    /** Returns what some ticks of the CPU are worth. */
    double ofTicks(double ticks);

    /** Returns what a job that can still finish will cost, if it is not given up. */
    default double ofJob(State state, int task) {
      return ofTicks((state.minRemaining(task) + state.maxRemaining(task)) / 2.0);
    }

    /** Returns what a whole state will cost but for its lost jobs, or NaN to go job by job. */
    default double ofState(State state) {
      return Double.NaN;
    }
  }

  /**
   * When a heat is cut off, in instants of arrival.
   *
   * @param fewest not before this, nor before the heat's own ticks have passed
   * @param most at the latest
   */
  public record Length(int fewest, int most) {}

  private static final int OPEN = -1;

  private static final class Heat {
    final Simulator start;
    long now;
    long until;
    double paid;

    /** Its first and last place on the trail. The last is known once the leader has been there. */
    int first;

    int last;

    /** What the leader owed at the last place. */
    double owed;

    Heat(TaskSystem system) {
      start = new Simulator(system, 0);
    }
  }

  private final Agent policy;
  private final Appraisal appraisal;
  private final Length length;
  private final Lane leader;
  private final Lane side;
  private final Heat[] heats;
  private int opened;

  /** The heats before this one have been cut off. */
  private int firstOpen;

  private long[] fingerprints = new long[16];
  private double[] bills = new double[16];
  private int recorded;

  /** What a race is run on. The supplier is asked for one shield for each of two lanes. */
  public record Course(TaskSystem system, Supplier<ActionFilter> shields, Lane.Tariff tariff) {}

  /**
   * Puts the leader at tick 0 of the job stream of a seed.
   *
   * @param policy plays the leader's run, and may {@linkplain #open open} heats as it decides
   * @param mostHeats how many heats may be opened between two calls of {@link #clear}
   */
  public Race(
      Course course, Agent policy, Appraisal appraisal, Length length, int mostHeats, long seed) {
    this.policy = policy;
    this.appraisal = appraisal;
    this.length = length;
    leader = new Lane(course.system(), course.shields().get(), course.tariff(), seed);
    side = new Lane(course.system(), course.shields().get(), course.tariff(), seed);
    heats = new Heat[mostHeats];
    Arrays.setAll(heats, heat -> new Heat(course.system()));
  }

  public Lane leader() {
    return leader;
  }

  /** Returns the lane in which challengers play. */
  public Lane side() {
    return side;
  }

  /** Returns the steps taken so far, in all runs. */
  public long steps() {
    return leader.steps() + side.steps();
  }

  /** Returns the ticks simulated so far, in all runs. */
  public long ticks() {
    return leader.ticks() + side.ticks();
  }

  /** Returns the hard misses so far, in all runs. */
  public long hardMisses() {
    return leader.runner().hardMisses() + side.runner().hardMisses();
  }

  /** Forgets all heats. The leader stays where it is. */
  public void clear() {
    opened = 0;
    firstOpen = 0;
    recorded = 0;
  }

  /** Forgets all heats, and puts the leader in a state, with a future drawn from a seed. */
  public void imagine(State from, long seed) {
    clear();
    leader.imagine(from, seed);
  }

  /** Returns how many heats have been opened. They are numbered from 0. */
  public int opened() {
    return opened;
  }

  /**
   * Opens a heat at the leader's present state, which should last so many ticks, and numbers it.
   */
  public int open(long ticks) {
    Heat heat = heats[opened];
    heat.start.copyFrom(leader.runner().simulator());
    heat.now = leader.now();
    heat.until = heat.now + ticks;
    heat.paid = leader.paid();
    heat.first = recorded;
    heat.last = OPEN;
    return opened++;
  }

  /** Opens a heat between two actions, which should last until both their jobs are due. */
  public int open(int action, int other) {
    return open(Math.max(timeLeft(action), timeLeft(other)));
  }

  private int timeLeft(int action) {
    return action < leader.state().size() ? leader.state().timeLeft(action) : 0;
  }

  /** Lets the leader play up to the next arrival. */
  public void lead() {
    leader.playToArrival(policy);
    if (opened == 0) {
      return;
    }
    if (recorded == bills.length) {
      fingerprints = Arrays.copyOf(fingerprints, 2 * recorded);
      bills = Arrays.copyOf(bills, 2 * recorded);
    }
    fingerprints[recorded] = leader.fingerprint();
    bills[recorded++] = leader.bill();
    cutOff();
  }

  private void cutOff() {
    int soonest = Math.min(length.fewest(), length.most());
    for (int k = firstOpen; k < opened && recorded - heats[k].first >= soonest; k++) {
      Heat heat = heats[k];
      if (heat.last == OPEN
          && (leader.now() >= heat.until || recorded - heat.first >= length.most())) {
        heat.last = recorded - 1;
        heat.owed = leader.owed(appraisal);
      }
      firstOpen += k == firstOpen && heat.last != OPEN ? 1 : 0;
    }
  }

  /** Returns how much more than the leader a challenger pays, from the start of a heat. */
  public double excess(int number, Challenger challenger) {
    Heat heat = heats[number];
    side.restart(heat.start, heat.now, heat.paid);
    for (int place = heat.first; ; place++) {
      if (place == recorded) {
        lead();
      }
      side.playToArrival(challenger);
      if (side.fingerprint() == fingerprints[place] && !challenger.strays()) {
        return side.bill() - bills[place];
      }
      if (place == heat.last) {
        return side.bill() - bills[place] + side.owed(appraisal) - heat.owed;
      }
    }
  }
}
