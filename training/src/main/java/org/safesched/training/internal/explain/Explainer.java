package org.safesched.training.internal.explain;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.Progress;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.OptimalPolicy;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.Student;
import org.safesched.env.InputException;
import org.safesched.env.Placement;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.explain.Explanation.Method;
import org.safesched.training.internal.explain.Explanation.Side;

/**
 * Runs two agents on the same jobs, and splits the difference in their costs by task and by kind of
 * decision.
 *
 * <p>The split by decision rests on the performance difference lemma (Kakade and Langford, 2002):
 * the difference is the sum, along one agent's run, of what each of its choices costs more than the
 * other agent's, if that other takes over afterwards. The one who takes over is called the judge.
 * It is asked in states that it would not have reached, so it must decide from the state alone.
 *
 * @param context gives the system, the shield, the seed and the progress
 * @param ticks the length of both runs
 * @param steps about how many steps the races may take together. A learnt judge's step counts as
 *     several, and so does any step on a system of many tasks.
 */
public record Explainer(AgentContext context, long ticks, long steps) {
  /** The steps that take some seconds. */
  public static final long USUAL_STEPS = 3_000_000;

  private static final double USUAL_JOBS = 200_000;
  private static final double LEARNT_STEP = 5;
  private static final double FEW_TASKS = 20;
  private static final int MOST_BATCHES = 32;
  private static final int FEWEST_BATCHES = 8;

  /** The regrets of so many states take some seconds, and 4 bytes each. */
  private static final long MOST_SOLVED_STATES = 50_000_000;

  /** Checks the numbers. */
  public Explainer {
    Evaluator.of(context.system()).withTicks(ticks);
    if (steps < 1) {
      throw new InputException(steps + " steps are too few for the races. Use 1 or more.");
    }
  }

  /** Returns the length of the runs for a user who named none, with agents that are not slow. */
  public static long usualTicks(TaskSystem system) {
    return Pace.ticksFor(system, USUAL_JOBS / Math.max(1, system.size() / FEW_TASKS));
  }

  /** Explains the first agent's cost less the second's. They must be two objects. */
  public Explanation explain(Agent first, Agent second) {
    boolean alongFirst = merit(second) >= merit(first);
    Agent player = alongFirst ? first : second;
    Agent judge = alongFirst ? second : first;
    long[] ends = batchEnds();
    Books judged;
    Books played;
    Disagreements found = null;
    try (Progress.Stage stage = context.progress().start("explaining", 2 * ticks)) {
      Runner alone = runner(judge);
      judged = play(alone, ends, (batch, left) -> alone.advance(judge, left), stage::update);
      Runner runner = runner(player);
      Stepper stepper = (batch, left) -> runner.advance(player, left);
      if (merit(judge) > 0) {
        double dearness =
            (merit(judge) == 1 ? LEARNT_STEP : 1)
                * Math.max(1, Math.pow(context.system().size() / FEW_TASKS, 2));
        found =
            new Disagreements(
                new Explainer(context, ticks, (long) Math.ceil((double) steps / dearness)),
                runner,
                player,
                judge,
                regrets(judge),
                ends);
        stepper = found::step;
      }
      played = play(runner, ends, stepper, done -> stage.update(ticks + done));
    }
    Books ofFirst = alongFirst ? played : judged;
    Books ofSecond = alongFirst ? judged : played;
    int size = context.system().size();
    List<Estimate> tasks =
        IntStream.range(0, size)
            .mapToObj(i -> rate(ends, batch -> ofFirst.cost(batch, i) - ofSecond.cost(batch, i)))
            .toList();
    Estimate difference = rate(ends, batch -> ofFirst.cost(batch) - ofSecond.cost(batch));
    // The disagreements are priced as the player's loss, and listed by what they cost the dearer
    // agent.
    double sign = alongFirst ? 1 : -1;
    double loser = Math.copySign(1, difference.mean());
    return new Explanation(
        ticks,
        context.seed(),
        side(ofFirst, ends),
        side(ofSecond, ends),
        difference,
        tasks,
        found == null
            ? List.of()
            : found.kinds(alongFirst).stream()
                .sorted(Comparator.comparingDouble(it -> -loser * it.cost().mean()))
                .toList(),
        found == null
            ? new Estimate(0, 0)
            : new Estimate(sign * found.total().mean(), found.total().ci95()),
        found == null ? Method.NONE : found.method(),
        alongFirst,
        found == null ? List.of() : found.example(sign * loser, alongFirst).stream().toList());
  }

  /**
   * Ranks agents as judges: the optimum knows the regrets, and a rule is quicker than a network.
   */
  private static int merit(Agent agent) {
    if (!(agent instanceof Policy) || agent.placement() != Placement.MASK) {
      return 0;
    }
    return agent instanceof OptimalPolicy ? 3 : agent instanceof TrainedAgent ? 1 : 2;
  }

  /** Returns the regrets, if the judge is the optimum of this very system and shield. */
  private @Nullable Regret regrets(Agent judge) {
    if (!(judge instanceof OptimalPolicy optimal)
        || context.shieldFactory() == ShieldKind.NONE
        || !optimal.provenance().shieldFactory().equals(context.shieldFactory())
        || !optimal.provenance().system().tasks().equals(context.system().tasks())
        || optimal.solution().states() > MOST_SOLVED_STATES) {
      return null;
    }
    try {
      return Solver.of(context.withSettings(optimal.provenance().settings())).regret();
    } catch (RefusedException tooLarge) {
      return null;
    }
  }

  /** Starts a run as the evaluator does, so that a seed gives the same costs. */
  private Runner runner(Agent agent) {
    Runner runner =
        new Runner(
            new Simulator(context.system(), context.seed()),
            context.newShield(),
            agent.placement(),
            context.seed());
    agent.start(Rng.derive(context.seed(), "agent"));
    runner.play(agent, Pace.warmUp(context.system()));
    runner.clearCounts();
    return runner;
  }

  /** Takes one step of at most so many ticks. */
  private interface Stepper {
    Tick step(int batch, int mostTicks);
  }

  /** One agent's misses, by batch and task. */
  private static final class Books {
    final TaskSystem system;
    final Runner runner;
    final long[][] misses;

    Books(TaskSystem system, Runner runner, int batches) {
      this.system = system;
      this.runner = runner;
      misses = new long[batches][system.size()];
    }

    double cost(int batch, int task) {
      return system.task(task).cost() * (double) misses[batch][task];
    }

    double cost(int batch) {
      return IntStream.range(0, system.size()).mapToDouble(task -> cost(batch, task)).sum();
    }
  }

  private Books play(Runner runner, long[] ends, Stepper stepper, LongConsumer progress) {
    Books books = new Books(context.system(), runner, ends.length);
    long now = 0;
    for (int batch = 0; batch < ends.length; batch++) {
      while (now < ends[batch]) {
        Tick tick = stepper.step(batch, (int) Math.min(Integer.MAX_VALUE, ends[batch] - now));
        now += tick.ticks();
        for (int task = tick.nextMissed(0); task >= 0; task = tick.nextMissed(task + 1)) {
          books.misses[batch][task]++;
        }
      }
      progress.accept(now);
    }
    return books;
  }

  private Side side(Books books, long[] ends) {
    return new Side(
        rate(ends, books::cost),
        books.runner.hardMisses(),
        books.runner.interventions(),
        IntStream.range(0, context.system().size())
            .mapToObj(task -> Arrays.stream(books.misses).mapToLong(batch -> batch[task]).sum())
            .toList());
  }

  private long[] batchEnds() {
    long scales = ticks / context.system().structure().timeScale();
    long count = Math.min(ticks, Math.max(FEWEST_BATCHES, Math.min(MOST_BATCHES, scales / 8)));
    return LongStream.rangeClosed(1, count).map(k -> ticks * k / count).toArray();
  }

  /** Returns a total per tick, with its interval by batch means if the batches are long enough. */
  Estimate rate(long[] ends, IntToDoubleFunction total) {
    double[] rates =
        IntStream.range(0, ends.length)
            .mapToDouble(k -> total.applyAsDouble(k) * ends.length / (double) ticks)
            .toArray();
    boolean enough =
        ends.length >= FEWEST_BATCHES && ends[0] >= context.system().structure().timeScale();
    return new Estimate(
        Arrays.stream(rates).average().orElseThrow(),
        enough ? Student.ci95(rates) : Double.POSITIVE_INFINITY);
  }
}
