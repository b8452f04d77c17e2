package org.safesched.agents.learning;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Density;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;

/**
 * Plays the plan for its latest model, and counts hazards all the while. A plan may never run a job
 * that the model wrongly thinks long. So a job goes first if its next possible time has been tested
 * less often than the square root of its task's jobs. That share of the ticks falls to nothing.
 */
final class AdaptiveAgent implements Agent {
  /** One imagined sighting of each value keeps an early plan from ruling anything out. */
  private static final double PRIOR = 1;

  private final Structure structure;
  private final AdaptiveFactory.Options options;
  private final BiFunction<TaskSystem, Long, Agent> planner;

  /** Its own shield, so that it is safe where it is run without one. */
  private final ActionFilter shield;

  private final ActionMask safe;
  private final ActionMask scratch;

  /** The ticks that each task has been given against the plan. */
  private final long[] forced;

  private Evidence seen;
  private Explorer explorer;
  private Agent plan;
  private long seed;
  private long ticks;
  private long planAt;

  AdaptiveAgent(
      Structure structure,
      ShieldKind kind,
      AdaptiveFactory.Options options,
      BiFunction<TaskSystem, Long, Agent> planner) {
    this.structure = structure;
    this.options = options;
    this.planner = planner;
    shield = kind.create(structure);
    safe = new ActionMask(structure.size());
    scratch = new ActionMask(structure.size());
    forced = new long[structure.size()];
    start(0);
  }

  @Override
  public void start(long runSeed) {
    seed = runSeed;
    seen = new Evidence(structure);
    explorer = new Explorer(seen);
    plan = new Density(seen.model("prior"));
    ticks = 0;
    Arrays.fill(forced, 0);
    planAt = options.firstPlan();
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (ticks >= planAt) {
      replan();
    }
    shield.allowed(state, safe);
    for (int task = safe.next(0); task >= 0 && task < safe.idle(); task = safe.next(task + 1)) {
      if (neglected(task, state)) {
        forced[task]++;
        return task;
      }
    }
    scratch.copyFrom(safe);
    int action = plan.act(state, scratch);
    // Ticks that the plan leaves idle are free to learn from.
    return action != safe.idle() && safe.allows(action) ? action : explorer.act(state, safe);
  }

  /** The forced ticks are limited too, since the shield may cut every such test short. */
  private boolean neglected(int task, State state) {
    TaskStructure known = structure.task(task);
    int next = explorer.nextTest(task, state);
    if (next < 0 || known.hard()) {
      return false;
    }
    double jobs = (double) ticks / known.interarrival().max();
    double tests =
        Math.max(
            (double) seen.computations[task].reached(next),
            (double) forced[task] / known.computation().max());
    return tests * tests < jobs;
  }

  private void replan() {
    plan = planner.apply(seen.model("model", PRIOR), Rng.derive(seed, ticks));
    plan.start(Rng.derive(seed, "plan"));
    planAt = (long) Math.ceil(ticks * options.growth());
  }

  @Override
  public void observe(Tick tick, State next) {
    ticks++;
    seen.observe(tick);
    plan.observe(tick, next);
  }
}
