package org.safesched.agents.internal.baselines;

import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * ArduPilot's rule (AP_Scheduler.cpp): the first soft job whose expected time fits in what is left
 * of the loop, where the loop is stretched while a task starves.
 */
final class StretchingFirstFit extends MainLoop {
  private static final int STARVING_PERIODS = 4;
  private static final long STEP_UP_NANOS = 100_000;
  private static final long STEP_DOWN_NANOS = 50_000;
  private static final long MOST_EXTRA_NANOS = 5_000_000;
  private static final int CALM_LOOPS = 50;

  private final Structure structure;
  private final int[] expected;
  private final int loop;
  private final long tickNanos;
  private final Waits waits;
  private long extraNanos;
  private int calmLoops;

  StretchingFirstFit(TaskSystem system) {
    super(system.structure());
    structure = system.structure();
    expected = FlightRule.expectedTimes(system);
    loop = FlightRule.loop(structure);
    tickNanos = FlightRule.FIRST_FIT.tickNanos(system);
    waits = new Waits(structure);
  }

  @Override
  int urgency(int task) {
    return 0;
  }

  @Override
  boolean fits(int task, long ticks) {
    return expected[task] <= ticks + extraNanos / tickNanos;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int action = super.act(state, allowed);
    waits.chose(state, action);
    return action;
  }

  @Override
  public void start(long seed) {
    waits.reset();
    extraNanos = 0;
    calmLoops = 0;
  }

  @Override
  public void observe(Tick tick, State next) {
    waits.pass(tick);
    if (!tick.arrived(loop)) {
      return;
    }
    if (anyStarves(next)) {
      extraNanos = Math.min(MOST_EXTRA_NANOS, extraNanos + STEP_UP_NANOS);
      calmLoops = 0;
    } else if (extraNanos > 0 && ++calmLoops > CALM_LOOPS) {
      extraNanos -= STEP_DOWN_NANOS;
      calmLoops = 0;
    }
  }

  private boolean anyStarves(State state) {
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (!structure.task(task).hard() && waits.longestPeriods(task) >= STARVING_PERIODS) {
        return true;
      }
    }
    return false;
  }
}
