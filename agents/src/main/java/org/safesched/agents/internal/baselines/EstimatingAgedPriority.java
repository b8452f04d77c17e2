package org.safesched.agents.internal.baselines;

import java.util.Arrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Betaflight's rule (scheduler.c, 2025.12): aged priorities, among the jobs whose estimated time
 * fits. An estimate jumps to any longer time that is seen, and decays with each shorter one.
 *
 * <p>Every eighth pass looks at the most urgent job even if it does not fit, as does every pass if
 * that job is SERIAL's. Straight after the hard jobs it then runs regardless. At any other time its
 * estimate shrinks by a tenth, if it has waited for more than a period.
 */
final class EstimatingAgedPriority extends AgedPriority {
  /** Estimates are in 128ths of a microsecond, and decay by one. */
  private static final long PARTS_PER_MICROSECOND = 128;

  private static final long GUARD_NANOS = 3_000;
  private static final int PASSES_PER_ROUND = 8;

  /** Our figure for a round of passes that find nothing to run. */
  private static final long ROUND_NANOS = 16_000;

  private final Structure structure;
  private final long[] estimates;
  private final long partsPerTick;
  private final long guardTicks;
  private final int roundTicks;
  private final int serial;
  private boolean testsFit;
  private boolean afterHardJob;
  private boolean shrinking;
  private long passes;

  EstimatingAgedPriority(TaskSystem system) {
    super(system.structure(), FlightRule.weights(system.structure()));
    structure = system.structure();
    estimates = new long[structure.size()];
    long tickNanos = FlightRule.AGED_PRIORITY.tickNanos(system);
    partsPerTick = Math.max(1, tickNanos * PARTS_PER_MICROSECOND / 1000);
    guardTicks = GUARD_NANOS / tickNanos;
    roundTicks = (int) Math.max(1, ROUND_NANOS / tickNanos);
    serial = FlightRule.serial(structure);
  }

  @Override
  boolean fits(int task, long ticks) {
    return !testsFit || estimates[task] / partsPerTick + guardTicks <= ticks;
  }

  @Override
  int choose(State state, ActionMask allowed) {
    shrinking = false;
    testsFit = false;
    int first = super.choose(state, allowed);
    testsFit = true;
    if (first == allowed.idle() || structure.task(first).hard() || state.work(first) > 0) {
      return first;
    }
    boolean looksAtFirst = passes++ % PASSES_PER_ROUND == 0 || first == serial;
    if (fits(first, roomFor(state, first)) || (looksAtFirst && afterHardJob)) {
      return first;
    }
    int fitting = super.choose(state, allowed);
    // An idle loop spins, so its eighth pass is never far off.
    if ((looksAtFirst || fitting == allowed.idle()) && age(first) > 1) {
      estimates[first] = estimates[first] * 9 / 10;
      shrinking = true;
    }
    return fitting;
  }

  @Override
  public int holdFor(State state, int action) {
    int hold = super.holdFor(state, action);
    return shrinking && action == state.size() ? Math.min(hold, roundTicks) : hold;
  }

  @Override
  public void start(long seed) {
    super.start(seed);
    Arrays.fill(estimates, 0);
    afterHardJob = false;
    passes = 0;
  }

  @Override
  public void observe(Tick tick, State next) {
    super.observe(tick, next);
    int task = tick.action();
    afterHardJob = task < structure.size() && structure.task(task).hard();
    if (task == structure.size()) {
      passes += tick.ticks();
    } else if (tick.finished()) {
      long took = tick.work() * partsPerTick;
      estimates[task] = Math.max(took, estimates[task] - 1);
    }
  }
}
