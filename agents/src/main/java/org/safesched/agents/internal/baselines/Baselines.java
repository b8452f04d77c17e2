package org.safesched.agents.internal.baselines;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Policy;
import org.safesched.agents.internal.Admission;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.Pace;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Feature;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/** Lists the baselines. */
public final class Baselines {
  private Baselines() {}

  /** One that goes from event to event, and so affords a run as long at any tick. */
  private record Simple(String name, String description, Function<TaskSystem, Agent> make)
      implements AgentFactory {
    @Override
    public Set<Feature> handledFeatures() {
      return Feature.VERSION_3;
    }

    @Override
    public Agent create(AgentContext context) {
      return make.apply(context.system());
    }

    @Override
    public long suggestedTicks(AgentContext context) {
      return Pace.evaluationTicks(context.system());
    }
  }

  private static final class RandomFactory implements AgentFactory {
    @Override
    public String name() {
      return "random";
    }

    @Override
    public String description() {
      return "Draws uniformly from the allowed actions, in every tick.";
    }

    @Override
    public Set<Feature> handledFeatures() {
      return Feature.VERSION_3;
    }

    @Override
    public Agent create(AgentContext context) {
      return new Uniform();
    }
  }

  /** Returns their factories. */
  public static List<AgentFactory> factories() {
    return List.of(
        new Simple(
            "idle", "Idles whenever that is allowed.", system -> new Idler(Pace.dense(system))),
        new RandomFactory(),
        new Simple(
            "edf",
            "Runs the job with the earliest deadline.",
            system -> new Ranked(system, State::timeLeft)),
        new Simple(
            "density",
            "Runs the soft job that saves the most expected cost per tick of work.",
            Density::new),
        new UrgentDensityFactory(),
        new Simple(
            "least-laxity",
            "Runs the job that can wait least, of those that can still finish.",
            LeastLaxity::new),
        new Simple(
            "rate-monotonic",
            "Runs the job of the task with the shortest inter-arrival time.",
            system ->
                new Ranked(
                    system, (state, task) -> state.structure().task(task).interarrival().min())),
        new Simple(
            "admission",
            "EDF over the hard jobs and the most valuable soft jobs that fit beside them.",
            system -> new Admission(system, Admission.Margins.PLAIN)),
        new Simple(
            "fixed-priority",
            "Runs the job of highest priority: the file's, or else deadline-monotonic.",
            Baselines::fixedPriority),
        FlightRule.FIRST_FIT.factory(),
        FlightRule.AGED_PRIORITY.factory(),
        FlightRule.INAV.factory(),
        new Simple(
            "d-over",
            "EDF, where a job at its latest start time takes over only if it is worth far more.",
            system -> new DeadlineOverload(system.structure())),
        new Simple(
            "robust-edf",
            "EDF that rejects the cheapest job in an overload, and takes it back if time is freed.",
            system -> new RobustEdf(system.structure())),
        new Simple(
            "dasa",
            "EDF over the jobs that fit, taken by falling cost per tick of worst-case work.",
            system -> new Dasa(system.size())),
        new Simple(
            "likely-dasa",
            "EDF over the jobs that fit at their likely times, taken by falling value density.",
            system -> new Dasa(system.size(), new LikelyTimes(system))),
        new Simple(
            "cbs",
            "EDF with a constant-bandwidth server for each soft task, which reclaims unused time.",
            BandwidthServers::new),
        new Simple(
            "distance-based",
            "Runs the job whose task is the fewest misses from breaking its guarantee.",
            system -> new DistanceBased(system)));
  }

  private static Agent fixedPriority(TaskSystem system) {
    int[] ranks = Priorities.ranks(system.structure());
    return new Ranked(system, (state, task) -> ranks[task]);
  }

  private record Idler(boolean dense) implements Policy {
    @Override
    public int act(State state, ActionMask allowed) {
      return ActionFilter.fallback(state, allowed);
    }

    @Override
    public int holdFor(State state, int action) {
      return dense ? 1 : UNTIL_EVENT;
    }
  }

  private static final class Uniform implements Policy {
    private final Rng rng = new Rng(0);

    @Override
    public void start(long seed) {
      rng.reseed(seed);
    }

    @Override
    public int act(State state, ActionMask allowed) {
      return allowed.sample(rng);
    }

    @Override
    public void probabilities(State state, ActionMask allowed, double[] out) {
      for (int action = 0; action < out.length; action++) {
        out[action] = allowed.allows(action) ? 1.0 / allowed.count() : 0;
      }
    }
  }
}
