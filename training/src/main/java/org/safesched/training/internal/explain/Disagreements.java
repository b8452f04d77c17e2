package org.safesched.training.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.training.Estimate;
import org.safesched.training.internal.explain.Explanation.Choice;
import org.safesched.training.internal.explain.Explanation.Choices;
import org.safesched.training.internal.explain.Explanation.Use;

/**
 * Follows the player's run, asks the judge at each step, and prices where the two disagree. Here
 * the player is the first of each pair of choices.
 *
 * <p>Where there are too many disagreements to race them all, each is raced with a probability that
 * is fixed beforehand, and counts for its inverse (Horvitz and Thompson, 1952). That leaves the
 * sums unbiased. Kinds whose prices vary most, and whose races are shortest, get the highest
 * probabilities (Neyman's allocation).
 */
final class Disagreements {
  /** Until its races have shown their spread, a kind is taken to have had one dear race. */
  private static final double PRIOR_RACES = 1;

  /** The probabilities are set anew after so many disagreements, and then ever less often. */
  private static final int FIRST_PLAN = 16;

  private static final class Account {
    final double[] costs;
    long count;
    long priced;
    long raced;
    double squares;
    double steps;
    double chance = 1;

    /** The briefest race that the judge's choice won, and the briefest that it lost. */
    final Map<Boolean, Rematch.Sample> samples = new HashMap<>();

    Account(int batches) {
      costs = new double[batches];
    }
  }

  private final Explainer explainer;
  private final Runner runner;
  private final State state;
  private final Agent player;
  private final Agent judge;
  private final @Nullable Regret regrets;
  private final long[] ends;
  private final Guard guard;
  private final Rematch rematch;
  private final Rng rng;
  private final double usualCost;
  private final Map<Choices, Account> accounts = new LinkedHashMap<>();

  /** The run as it stood before the latest step, and before the disagreement that is under way. */
  private Simulator before;

  private Simulator start;
  private @Nullable Choices open;
  private int played;
  private int preferred;
  private int length;
  private int openedIn;
  private long now;
  private long seen;
  private long nextPlan = FIRST_PLAN;

  Disagreements(
      Explainer explainer,
      Runner runner,
      Agent player,
      Agent judge,
      @Nullable Regret regrets,
      long[] ends) {
    AgentContext context = explainer.context();
    this.explainer = explainer;
    this.runner = runner;
    this.player = player;
    this.judge = judge;
    this.regrets = regrets;
    this.ends = ends.clone();
    state = runner.simulator().state();
    guard = new Guard(state.size(), context.newShield(), Placement.MASK, 0);
    rematch = new Rematch(context, judge);
    rng = new Rng(Rng.derive(context.seed(), "races"));
    usualCost =
        context.system().tasks().stream()
            .filter(task -> !task.hard())
            .mapToDouble(Task::cost)
            .average()
            .orElse(1);
    before = new Simulator(context.system(), 0);
    start = new Simulator(context.system(), 0);
  }

  /** Lets the player take one step, which ends no later than the judge would think again. */
  Tick step(int batch, int mostTicks) {
    boolean held = state.held();
    int wanted = held ? state.holder() : guard.admit(state, judge.act(state, guard.offer(state)));
    int hold =
        held
            ? mostTicks
            : regrets != null ? 1 : guard.span(state, wanted, judge.holdFor(state, wanted));
    double[] losses = regrets == null || held ? null : regrets.in(state);
    before.copyFrom(runner.simulator());
    Tick tick = runner.advance(player, Math.min(mostTicks, hold));
    int action = tick.action();
    if (open != null && (action != played || wanted != preferred)) {
      close();
    }
    if (action != wanted) {
      if (open == null) {
        begin(batch, action, wanted);
      }
      length += tick.ticks();
      if (losses != null && Double.isFinite(losses[action])) {
        account(Objects.requireNonNull(open)).costs[batch] += losses[action];
      }
    }
    now += tick.ticks();
    if (open != null && (now == explainer.ticks() || ends(tick, action) || ends(tick, wanted))) {
      close();
    }
    return tick;
  }

  private boolean ends(Tick tick, int action) {
    return action < state.size()
        && (tick.missed(action) || (tick.action() == action && tick.finished()));
  }

  private void begin(int batch, int action, int wanted) {
    Simulator spare = start;
    start = before;
    before = spare;
    State then = start.state();
    Choice ours = choice(then, action);
    Choice theirs = choice(then, wanted);
    boolean timed =
        Stream.of(ours, theirs).allMatch(it -> it.use() == Use.SOFT || it.use() == Use.HARD);
    open =
        new Choices(
            ours,
            theirs,
            timed ? Integer.signum(then.timeLeft(action) - then.timeLeft(wanted)) : 0);
    played = action;
    preferred = wanted;
    length = 0;
    openedIn = batch;
  }

  private Choice choice(State then, int action) {
    if (action == then.size() || !then.pending(action)) {
      return new Choice(Use.IDLE, -1);
    }
    if (explainer.context().system().task(action).hard()) {
      return new Choice(Use.HARD, -1);
    }
    return then.canFinish(action) ? new Choice(Use.SOFT, action) : new Choice(Use.LOST, -1);
  }

  private void close() {
    Account account = account(Objects.requireNonNull(open));
    open = null;
    account.count++;
    // With regrets, a few races serve only to find an example.
    boolean races = regrets == null ? rng.nextDouble() < account.chance : account.raced < 200;
    account.priced += races || regrets != null ? 1 : 0;
    if (races) {
      long steps = rematch.steps();
      double excess = rematch.excess(start, played, length);
      account.raced++;
      account.steps += (double) (rematch.steps() - steps);
      account.squares += excess * excess;
      account.costs[openedIn] += regrets == null ? excess / account.chance : 0;
      Rematch.Sample shown = account.samples.get(excess > 0);
      if (Math.abs(excess) > 1e-6 * usualCost
          && rematch.met()
          && (shown == null || rematch.lasted() < shown.lasted())) {
        account.samples.put(
            excess > 0, rematch.keep(start, played, preferred, length, now, excess));
      }
    }
    if (++seen >= nextPlan) {
      nextPlan = seen + Math.max(FIRST_PLAN, seen / 8);
      plan();
    }
  }

  /** Shares the steps that are left among the kinds, as if they went on at their rates so far. */
  private void plan() {
    double ahead = (double) (explainer.ticks() - now) / (double) Math.max(1, now);
    double left =
        Math.max(
            (double) (explainer.steps() - rematch.steps()),
            0.1 * (double) explainer.steps() * ahead / (1 + ahead));
    double usualSteps =
        1
            + (double) rematch.steps()
                / Math.max(1, accounts.values().stream().mapToLong(it -> it.raced).sum());
    List<Account> rest = new ArrayList<>(accounts.values());
    ToDoubleFunction<Account> steps = it -> (it.steps + usualSteps) / (double) (it.raced + 1);
    ToDoubleFunction<Account> worth =
        it ->
            Math.sqrt(
                (it.squares + PRIOR_RACES * usualCost * usualCost)
                    / ((double) it.raced + PRIOR_RACES)
                    / steps.applyAsDouble(it));
    rest.sort(Comparator.comparingDouble(worth).reversed());
    double demand =
        rest.stream()
            .mapToDouble(
                it -> ahead * (double) it.count * steps.applyAsDouble(it) * worth.applyAsDouble(it))
            .sum();
    for (Account it : rest) {
      // What a kind cannot use, as all of it is raced, goes to those after it.
      double all = ahead * (double) it.count * steps.applyAsDouble(it);
      it.chance =
          demand > 0
              ? Math.max(1e-6, Math.min(1, worth.applyAsDouble(it) * left / demand))
              : it.chance;
      left -= it.chance * all;
      demand -= worth.applyAsDouble(it) * all;
    }
  }

  private Account account(Choices choices) {
    return accounts.computeIfAbsent(choices, key -> new Account(ends.length));
  }

  Explanation.Method method() {
    return regrets == null ? Explanation.Method.RACES : Explanation.Method.REGRETS;
  }

  /** Returns what all the disagreements cost the player. */
  Estimate total() {
    return explainer.rate(
        ends, batch -> accounts.values().stream().mapToDouble(it -> it.costs[batch]).sum());
  }

  /** Returns the kinds, with the player as the first agent or as the second. */
  List<Explanation.Kind> kinds(boolean playerFirst) {
    List<Explanation.Kind> kinds = new ArrayList<>();
    accounts.forEach(
        (choices, it) ->
            kinds.add(
                new Explanation.Kind(
                    playerFirst ? choices : choices.swapped(),
                    it.count,
                    it.priced,
                    explainer.rate(
                        ends, batch -> playerFirst ? it.costs[batch] : 0 - it.costs[batch]))));
    return kinds;
  }

  /** Returns an example of the kind that costs the player most, or with a sign of -1 least. */
  Optional<Explanation.Example> example(double sign, boolean playerFirst) {
    return accounts.entrySet().stream()
        .filter(it -> it.getValue().samples.containsKey(sign > 0))
        .max(Comparator.comparingDouble(it -> sign * Arrays.stream(it.getValue().costs).sum()))
        .map(
            it ->
                rematch.show(
                    it.getKey(),
                    Objects.requireNonNull(it.getValue().samples.get(sign > 0)),
                    playerFirst));
  }
}
