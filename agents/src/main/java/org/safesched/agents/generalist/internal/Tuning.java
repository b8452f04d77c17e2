package org.safesched.agents.generalist.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.races.PairedRuns;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;

/**
 * Tunes a network to one system by races, which the exact solver judges if the system is small. The
 * result replaces the start only if it wins a paired test on jobs that neither has seen.
 */
public final class Tuning {
  /** The last report's metric that is 1 if the tuned network won, and else 0. */
  public static final String KEPT_TUNED = "test/kept_tuned";

  private static final double SHARE_FOR_TEST = 0.12;
  private static final int TEST_RUNS = 32;

  /**
   * What learning from a race counts as, in decisions. It is most of the work if races are short.
   */
  private static final int STEPS_PER_RACE = 12;

  /** One system's races are soon learnt by heart, so fewer are replayed than in pretraining. */
  private static final RaceLearner.Method METHOD = new RaceLearner.Method(4, 128, 0);

  /** Regrets are a sound control variate before they have converged. */
  private static final int MOST_SWEEPS = 300;

  private static final int REPORTS = 20;
  private static final double TEMPERATURE = 0.015;

  private final long began = System.nanoTime();
  private final AgentContext context;
  private final Network start;
  private final ActionFilter shield;
  private final long seed;
  private long ticks;
  private long hardMisses;

  /** Prepares to tune a copy of a network, in a context whose settings are all spelled out. */
  public Tuning(AgentContext context, Network start) {
    this.context = context;
    this.start = start;
    shield = context.newShield();
    seed = Rng.derive(context.seed(), Generalist.NAME);
  }

  /** Spends about so many simulated decisions, and returns the better agent. */
  public Generalist run(long steps, double rate) {
    Regret regret =
        Solver.ifSmall(context.withSettings(Settings.NONE).withSetting("sweeps", MOST_SWEEPS))
            .map(Solver::regret)
            .orElse(null);
    try (Progress.Stage stage = context.progress().start("tuning the generalist", steps)) {
      Network tuned = learn((long) (steps * (1 - SHARE_FOR_TEST)), rate, regret, stage);
      // A job takes about two decisions, and each run is played twice.
      double jobs =
          Math.max(20.0 * context.system().size(), steps * SHARE_FOR_TEST / TEST_RUNS / 4);
      PairedRuns.Mean gain = gain(tuned, Pace.ticksFor(context.system(), jobs));
      boolean wins = gain.value() > gain.ci95();
      Generalist best = agent(wins ? tuned : start);
      stage.update(steps);
      stage.status(wins ? "better than untuned" : "no proven gain: kept the untuned weights");
      context
          .listener()
          .report(ticks, Map.of("test/gain", gain.value(), KEPT_TUNED, wins ? 1.0 : 0.0), best);
      return best;
    }
  }

  private Network learn(long steps, double rate, @Nullable Regret regret, Progress.Stage stage) {
    Network network = start.copy(context.system().size() + 1);
    List<Racetrack> tracks =
        IntStream.range(0, context.system().size() <= 30 ? 64 : 16)
            .mapToObj(
                k -> new Racetrack(context.system(), shield, network, regret, Rng.derive(seed, k)))
            .map(Racetrack::keepingOrders)
            .toList();
    try (RaceLearner learner = new RaceLearner(network, METHOD, context.threads())) {
      int reports = 0;
      for (long done = 0; done < steps; ) {
        double rest = 1 - (double) done / (double) steps;
        double stepSize = rate * rest * Math.min(1, (double) (learner.updates() + 1) / 30);
        learner.update(tracks, stepSize, TEMPERATURE * (1 + 5 * rest * rest));
        long races = learner.updates() * tracks.size() * Racetrack.RACES;
        done = tracks.stream().mapToLong(Racetrack::decisions).sum() + STEPS_PER_RACE * races;
        ticks = tracks.stream().mapToLong(Racetrack::ticks).sum();
        hardMisses = tracks.stream().mapToLong(Racetrack::hardMisses).sum();
        stage.update(Math.min(done, steps));
        if ((double) done * REPORTS >= (double) steps * (reports + 1) && done < steps) {
          reports++;
          context.listener().report(ticks, Map.of("train/learning_rate", stepSize), agent(network));
        }
      }
    }
    return network;
  }

  /** Returns how much less the tuned network costs per tick than the start. */
  private PairedRuns.Mean gain(Network tuned, long length) {
    SystemProfile system = new SystemProfile(context.system());
    PairedRuns runs = new PairedRuns(context, shield);
    var streams =
        PairedRuns.Streams.within(TEST_RUNS * length, TEST_RUNS / 8, 8, Rng.derive(seed, "test"));
    PairedRuns.Mean gain =
        PairedRuns.Mean.difference(
            runs.costs(streams, () -> new Ranker(system, start)),
            runs.costs(streams, () -> new Ranker(system, tuned)));
    ticks += runs.ticks();
    hardMisses += runs.hardMisses();
    return gain;
  }

  private Generalist agent(Network network) {
    double seconds = (double) (System.nanoTime() - began) / 1e9;
    return new Generalist(
        new Provenance(Generalist.NAME, context, ticks, seconds, hardMisses), network);
  }
}
