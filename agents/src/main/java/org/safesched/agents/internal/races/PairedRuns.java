package org.safesched.agents.internal.races;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.Student;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;

/** Plays whole agents on the same streams of jobs, so that a learner can choose between them. */
public final class PairedRuns {
  /** The mean of independent values, and the half-width of its 95% interval. */
  public record Mean(double value, double ci95) {
    /** Summarises some values. */
    public static Mean of(double[] values) {
      return new Mean(Arrays.stream(values).average().orElseThrow(), Student.ci95(values));
    }

    /** Summarises one agent's costs less another's, batch by batch. */
    public static Mean difference(double[] costs, double[] others) {
      double[] differences = new double[costs.length];
      Arrays.setAll(differences, run -> costs[run] - others[run]);
      return of(differences);
    }
  }

  /**
   * A set of runs, each of which is measured in batches. One more batch comes first and is not
   * counted. Otherwise an agent that puts its misses off would seem the better, as each run would
   * begin with no backlog and end with one.
   *
   * @param ticks the length of a batch
   * @param seed that of the jobs
   */
  public record Streams(int runs, int batches, long ticks, long seed) {
    /** Returns runs that take about so many ticks in all. */
    public static Streams within(long allTicks, int runs, int batches, long seed) {
      return new Streams(runs, batches, Math.max(1, allTicks / runs / (batches + 1)), seed);
    }
  }

  private final AgentContext context;
  private final ActionFilter shield;
  private long ticks;
  private long hardMisses;

  /** Takes a shield for the context's system, of which it makes copies. */
  public PairedRuns(AgentContext context, ActionFilter shield) {
    this.context = context;
    this.shield = shield;
  }

  /** Returns the cost per tick of each batch, with an agent from the supplier for each run. */
  public double[] costs(Streams streams, Supplier<? extends Agent> agents) {
    return costs(streams, agents, context.threads());
  }

  /** The same for a single agent, which plays the runs in turn. */
  public double[] costs(Streams streams, Agent agent) {
    return costs(streams, () -> agent, 1);
  }

  private double[] costs(Streams streams, Supplier<? extends Agent> agents, int threads) {
    double[] costs = new double[streams.runs() * streams.batches()];
    long[] missed = new long[streams.runs()];
    try (Workers workers = new Workers(threads)) {
      workers.forEach(missed.length, run -> missed[run] = play(agents.get(), streams, run, costs));
    }
    ticks += streams.runs() * (streams.batches() + 1L) * streams.ticks();
    hardMisses += Arrays.stream(missed).sum();
    return costs;
  }

  /**
   * Plays some entrants, and returns those that do not lose significantly to the cheapest, from the
   * cheapest up. Of those that cost the same in every batch, only the first is returned.
   */
  public <T> List<T> contenders(Streams streams, List<T> field, Function<T, Agent> agents) {
    if (field.size() == 1) {
      return field;
    }
    List<double[]> costs = field.stream().map(it -> costs(streams, agents.apply(it))).toList();
    List<Integer> order =
        IntStream.range(0, field.size())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> Mean.of(costs.get(k)).value()))
            .toList();
    List<T> close = new ArrayList<>();
    for (int k : order) {
      Mean lag = Mean.difference(costs.get(k), costs.get(order.get(0)));
      if (close.isEmpty() || lag.value() < lag.ci95()) {
        close.add(field.get(k));
      }
    }
    return close;
  }

  /** Fills in the costs of one run's batches, and returns its hard misses. */
  private long play(Agent agent, Streams streams, int run, double[] costs) {
    long seed = Rng.derive(streams.seed(), run);
    Runner runner =
        new Runner(new Simulator(context.system(), seed), shield.copy(), agent.placement(), seed);
    agent.start(Rng.derive(seed, "agent"));
    runner.play(agent, streams.ticks());
    double penalty = context.system().structure().hardMissPenalty();
    for (int batch = 0; batch < streams.batches(); batch++) {
      long missed = runner.hardMisses();
      runner.clearCounts();
      runner.play(agent, streams.ticks());
      double paid = runner.cost() + penalty * (double) (runner.hardMisses() - missed);
      costs[run * streams.batches() + batch] = paid / (double) streams.ticks();
    }
    return runner.hardMisses();
  }

  /** Returns the ticks, up to those wanted, that an agent plays for a budget of steps. */
  public long affordable(Agent agent, long wanted, long steps) {
    long seed = Rng.derive(context.seed(), "pilot");
    Runner runner = new Runner(new Simulator(context.system(), seed), shield.copy());
    long played = 0;
    while (played < wanted && runner.spent() < steps) {
      played += runner.advance(agent, Integer.MAX_VALUE).ticks();
    }
    return Math.min(played, wanted);
  }

  /** Returns the ticks played so far. */
  public long ticks() {
    return ticks;
  }

  /** Returns the hard misses so far. */
  public long hardMisses() {
    return hardMisses;
  }
}
