package org.safesched.agents;

import java.util.List;
import java.util.function.Function;
import org.safesched.agents.internal.Admission;
import org.safesched.agents.internal.Density;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/** The schedulers that neither learn nor search. */
final class Heuristics {
  private Heuristics() {}

  private record Simple(String name, String description, Function<TaskSystem, Policy> make)
      implements AgentFactory {
    @Override
    public Agent create(AgentContext context) {
      return make.apply(context.system());
    }
  }

  /** Ranks pending jobs: the least runs. */
  private interface Priority {
    long of(State state, int task);
  }

  static List<AgentFactory> factories() {
    return List.of(
        new Simple("idle", "Idles whenever that is allowed.", system -> ActionFilter::fallback),
        new Simple("random", "Draws uniformly from the allowed actions.", system -> new Uniform()),
        new Simple(
            "edf", "Runs the job with the earliest deadline.", system -> by(State::timeLeft)),
        new Simple(
            "density",
            "Runs the soft job that saves the most expected cost per tick of work.",
            Density::new),
        new Simple(
            "least-laxity",
            "Runs the job that can wait least, of those that can still finish.",
            system -> by(Heuristics::laxity)),
        new Simple(
            "rate-monotonic",
            "Runs the job of the task with the shortest inter-arrival time.",
            system -> by((state, task) -> state.structure().task(task).interarrival().min())),
        new Simple(
            "admission",
            "EDF over the hard jobs and the most valuable soft jobs that fit beside them.",
            system -> new Admission(system, Admission.Margins.PLAIN)));
  }

  private static long laxity(State state, int task) {
    return state.canFinish(task)
        ? state.timeLeft(task) - state.maxRemaining(task)
        : Integer.MAX_VALUE;
  }

  /** Ties go to the task listed first, and the CPU idles only when no job is allowed. */
  private static Policy by(Priority priority) {
    return (state, allowed) -> {
      int idle = allowed.idle();
      int best = idle;
      long least = Long.MAX_VALUE;
      for (int task = allowed.next(0); task >= 0 && task < idle; task = allowed.next(task + 1)) {
        long rank = priority.of(state, task);
        if (rank < least) {
          least = rank;
          best = task;
        }
      }
      return best;
    };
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
