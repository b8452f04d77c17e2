package org.safesched.training.internal.explain;

import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.races.GoingPrice;
import org.safesched.agents.internal.races.Lane;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionMask;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.training.internal.experiment.Schedule;
import org.safesched.training.internal.experiment.ScheduleRecorder;

/** Replays a moment of a run: once with the judge's choice, and once with the player's. */
final class Rematch {
  /**
   * A race whose runs have not met is cut off after so many time scales, or arrivals for each task.
   */
  private static final int TIME_SCALES = 8;

  private static final int ARRIVALS_PER_TASK = 64;

  /** An example shows at least so many ticks. */
  private static final int FEWEST_SHOWN = 8;

  /**
   * A race that is kept to be shown.
   *
   * @param length for how many ticks the player kept to its action
   * @param lasted the ticks until the two runs met
   */
  record Sample(
      Simulator start,
      int played,
      int preferred,
      int length,
      long at,
      long lasted,
      double excess) {}

  /** Plays one action for some ticks, and then as the judge does. */
  private final class Insistence implements Race.Challenger {
    private int action;
    private int left;

    Insistence on(int chosen, int ticks) {
      action = chosen;
      left = ticks;
      return this;
    }

    @Override
    public int act(State state, ActionMask allowed) {
      return left > 0 ? action : judge.act(state, allowed);
    }

    @Override
    public int holdFor(State state, int chosen) {
      return left > 0 ? left : judge.holdFor(state, chosen);
    }

    @Override
    public void observe(Tick tick, State next) {
      left = Math.max(0, left - tick.ticks());
    }

    @Override
    public boolean strays() {
      return left > 0;
    }
  }

  private final AgentContext context;
  private final Agent judge;
  private final Race race;
  private final Insistence insistence = new Insistence();
  private long lasted;

  Rematch(AgentContext context, Agent judge) {
    this.context = context;
    this.judge = judge;
    TaskSystem system = context.system();
    // Hard misses are counted apart, so that the prices add up to the difference in cost.
    Race.Course course = new Race.Course(system, context::newShield, Lane.Tariff.ofMisses(0));
    race =
        new Race(
            course,
            judge,
            GoingPrice.of(system),
            new Race.Length(1, ARRIVALS_PER_TASK * system.size()),
            1,
            0);
  }

  /** Returns what it costs more to play an action for some ticks before the judge takes over. */
  double excess(Simulator start, int action, int ticks) {
    Lane leader = race.leader();
    race.clear();
    leader.runner().simulator().copyFrom(start);
    leader.runner().forget();
    long from = leader.now();
    int heat = race.open(ticks + (long) TIME_SCALES * context.system().structure().timeScale());
    double excess = race.excess(heat, insistence.on(action, ticks));
    lasted = leader.now() - from;
    return excess;
  }

  /** Returns whether the runs of the last race met before it was cut off. */
  boolean met() {
    return race.leader().meets(race.side());
  }

  long lasted() {
    return lasted;
  }

  long steps() {
    return race.steps();
  }

  /** Keeps the last race, whose disagreement ended at a tick of the run. */
  Sample keep(Simulator start, int played, int preferred, int length, long end, double excess) {
    return new Sample(copy(start), played, preferred, length, end - length, lasted, excess);
  }

  /** Records both runs, until the jobs that were lost in the race have reached their deadlines. */
  Explanation.Example show(Explanation.Choices choices, Sample sample, boolean playerFirst) {
    long ticks =
        Math.max(
            settled(sample, insistence.on(sample.played, sample.length)), settled(sample, judge));
    ticks = Math.max(FEWEST_SHOWN, ticks + ticks / 16);
    Schedule ours = record(sample, insistence.on(sample.played, sample.length), ticks);
    Schedule theirs = record(sample, judge, ticks);
    return playerFirst
        ? new Explanation.Example(
            choices, sample.played, sample.preferred, sample.at, sample.excess, ours, theirs)
        : new Explanation.Example(
            choices.swapped(),
            sample.preferred,
            sample.played,
            sample.at,
            -sample.excess,
            theirs,
            ours);
  }

  private long settled(Sample sample, Agent agent) {
    Runner runner = new Runner(copy(sample.start), context.newShield());
    runner.play(agent, sample.lasted);
    State state = runner.simulator().state();
    return sample.lasted
        + IntStream.range(0, state.size())
            .filter(task -> state.pending(task) && !state.canFinish(task))
            .map(state::timeLeft)
            .max()
            .orElse(0);
  }

  private Schedule record(Sample sample, Agent agent, long ticks) {
    Runner runner = new Runner(copy(sample.start), context.newShield());
    ScheduleRecorder recorder =
        new ScheduleRecorder(context.shieldFactory(), runner.simulator().state(), ticks);
    runner.watch(recorder::afterStep, Integer.MAX_VALUE);
    runner.play(agent, ticks);
    return recorder.schedule();
  }

  private Simulator copy(Simulator simulator) {
    Simulator copy = new Simulator(context.system(), 0);
    copy.copyFrom(simulator);
    return copy;
  }
}
