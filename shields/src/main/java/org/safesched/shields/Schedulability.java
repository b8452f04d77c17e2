package org.safesched.shields;

import java.lang.ref.SoftReference;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.internal.Features;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.GameVerdict;
import org.safesched.shields.internal.Load;
import org.safesched.shields.internal.SupplyRule;

/**
 * The verdict on whether some scheduler can keep every hard deadline and guarantee of a system,
 * whichever of their possible times the jobs take. A shield exists only for a system that is proven
 * schedulable.
 *
 * <pre>{@code
 * Schedulability answer = Schedulability.of(TaskSystems.load("2H5S").structure());
 * System.out.println(answer.verdict() + ": " + answer.explanation());
 * }</pre>
 */
public final class Schedulability {
  /** The margin is found to one part in so many. */
  private static final long PARTS = 10_000;

  /** Each of the margin's trials gets the test's budget divided by this. */
  private static final int TRIALS = 40;

  /** Whether a system is schedulable, is not, or is too large to tell. */
  public enum Verdict {
    /** No hard miss can be forced. */
    SCHEDULABLE,
    /** Some jobs force a hard miss on every scheduler. */
    UNSCHEDULABLE,
    /** The question is past the size that can be decided. */
    NOT_PROVEN
  }

  private record Decided(Structure structure, Schedulability answer) {}

  /** The latest game's answer. Each new shield of a system asks again, and a game takes a while. */
  private static volatile SoftReference<@Nullable Decided> latest = new SoftReference<>(null);

  private final Verdict verdict;
  private final String explanation;
  private @Nullable Overload overload;
  private @Nullable GameVerdict game;
  private boolean restsOnArrivals;

  private Schedulability(Verdict verdict, String explanation) {
    this.verdict = verdict;
    this.explanation = explanation;
  }

  /**
   * Decides it. The demand test with simultaneous releases settles most systems. Where it fails,
   * but first arrivals or a scheduler that idles may avoid its worst case, the reachable states
   * decide.
   */
  public static Schedulability of(Structure structure) {
    Optional<String> refusal = Features.refusal(Feature.VERSION_3, structure);
    if (refusal.isPresent()) {
      return notProven("the analysis cannot judge this system: " + refusal.get());
    }
    List<Load> loads = Load.of(structure);
    if (loads.isEmpty()) {
      return schedulable("there are no hard tasks.");
    }
    if (structure.hasOverheads()) {
      return OverheadVerdict.of(structure);
    }
    Schedulability answer = onAnIdealCpu(structure, loads);
    return holdsForSporadicTasks(answer, loads)
        ? answer
        : notProven(
            "the demand test fails, and the search that could decide does not cover sporadic tasks",
            "Lighten the hard tasks");
  }

  /**
   * The searches try only the listed gaps. A miss that they find is real, but safety may not be.
   */
  private static boolean holdsForSporadicTasks(Schedulability answer, List<Load> loads) {
    return !answer.restsOnArrivals || loads.stream().noneMatch(load -> load.task().sporadic());
  }

  private static Schedulability onAnIdealCpu(Structure structure, List<Load> loads) {
    if (loads.stream().allMatch(Load::plain)) {
      return withoutInterruptions(loads, DemandRule.MOST_WORK, WorstCaseRuns.MOST_WORK);
    }
    if (new DemandRule(loads, DemandRule.MOST_WORK).admits()) {
      return schedulable(
          "no window can hold more hard work than time, counting %s.".formatted(features(loads)));
    }
    Schedulability relaxed =
        withoutInterruptions(loads, DemandRule.MOST_WORK / 10, WorstCaseRuns.MOST_WORK / 10);
    return relaxed.verdict == Verdict.UNSCHEDULABLE
        ? relaxed
        : tooLongToFit(loads).orElseGet(() -> byGame(structure, loads));
  }

  /**
   * Returns the factor by which every hard task's longest computation time can grow while the
   * system stays proven schedulable, rounded down to four decimals. Below 1, it is how far they
   * must shrink. It is empty if there is no hard task, or no factor is small enough.
   *
   * <p>Where hard tasks are non-preemptive, or there is a guarantee, a switch time or overheads,
   * the true factor may be greater.
   */
  public static OptionalDouble margin(Structure structure) {
    List<Load> loads = Load.of(structure);
    long fails =
        1
            + loads.stream()
                .filter(load -> load.task().hard())
                .mapToLong(load -> (load.window() - load.dispatch()) * PARTS / load.work())
                .min()
                .orElse(0);
    boolean schedulable = of(structure).verdict == Verdict.SCHEDULABLE;
    long holds = schedulable && fails > 1 ? PARTS : 0;
    fails = schedulable ? fails : Math.min(fails, PARTS);
    while (fails - holds > 1) {
      long growth = (holds + fails) / 2;
      if (provenQuickly(structure, growth)) {
        holds = growth;
      } else {
        fails = growth;
      }
    }
    return holds == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) holds / PARTS);
  }

  private static boolean provenQuickly(Structure structure, long growth) {
    long budget = DemandRule.MOST_WORK / TRIALS;
    if (structure.hasOverheads()) {
      return new SupplyRule(structure, growth, PARTS).admits(budget);
    }
    List<Load> loads = Load.of(structure, growth, PARTS);
    if (!loads.stream().allMatch(Load::plain)) {
      return new DemandRule(loads, budget).admits();
    }
    Schedulability answer = withoutInterruptions(loads, budget, WorstCaseRuns.MOST_WORK / TRIALS);
    return answer.verdict == Verdict.SCHEDULABLE && holdsForSporadicTasks(answer, loads);
  }

  /** Returns the answer. */
  public Verdict verdict() {
    return verdict;
  }

  /** Returns the window that makes the system unschedulable, if one was found. */
  public Optional<Overload> overload() {
    return Optional.ofNullable(overload);
  }

  /** Returns the answer and its reason, for a user to read. */
  public String explanation() {
    return explanation;
  }

  /**
   * Returns whether the system is proven schedulable only for exactly its first arrivals and
   * inter-arrival times. Other verdicts also hold if tasks start at other times, or arrive late.
   */
  public boolean restsOnArrivals() {
    return restsOnArrivals;
  }

  /** Returns the game that proved the system schedulable, if it took one. */
  @Nullable GameVerdict game() {
    return game;
  }

  /**
   * Decides the system as if no job were ever blocked or loaded twice. That is exact for {@link
   * Load#plain} tasks. For others only "unschedulable" carries over.
   */
  private static Schedulability withoutInterruptions(List<Load> loads, long budget, int states) {
    for (Load load : loads) {
      if (load.cost() > load.window()) {
        return overloaded(Math.max(0, load.window()), load.cost(), List.of(load));
      }
    }
    Demand demand = new Demand(loads);
    demand.fromCleanHistory(Load::window);
    demand.allow(budget);
    long window = demand.overloadedWindow();
    if (window == 0) {
      return schedulable("no window can hold more hard work than time.");
    }
    if (window < 0) {
      return demand.overload() > 0
          ? unschedulable("the hard tasks' utilisation exceeds 1" + counting(loads) + ".")
          : notProven("the hard tasks fill the CPU so nearly that the demand test does not end");
    }
    List<Load> involved = demand.dueWithin(window);
    if (canArriveTogether(involved)) {
      return overloaded(window, demand.within(window), involved);
    }
    Schedulability explored = new WorstCaseRuns(loads, states).decide();
    return explored.verdict != Verdict.UNSCHEDULABLE && demand.overload() > 0
        ? overloadedAtAnyOffsets(loads, demand)
        : explored;
  }

  /** Above utilisation 1, a long enough window is overloaded even with a job less of each task. */
  private static Schedulability overloadedAtAnyOffsets(List<Load> loads, Demand demand) {
    long oneEach = loads.stream().mapToLong(Load::cost).sum();
    long window = loads.stream().mapToLong(Load::deadline).max().orElse(1);
    while (window < Demand.ENDLESS && demand.within(window) - oneEach <= window) {
      window *= 2;
    }
    return overloaded(window, demand.within(window) - oneEach, loads);
  }

  /**
   * In the long run a task can be released at its first release plus any multiple of the gcd of its
   * gaps. By the Chinese remainder theorem, such times meet if they do for each pair of tasks.
   */
  static boolean canArriveTogether(List<Load> loads) {
    List<BigInteger> steps =
        loads.stream()
            .map(
                load ->
                    load.tick() * (load.task().sporadic() ? 1 : load.task().interarrival().gcd()))
            .map(BigInteger::valueOf)
            .toList();
    for (int i = 0; i < loads.size(); i++) {
      for (int j = 0; j < i; j++) {
        long apart = loads.get(i).firstRelease() - loads.get(j).firstRelease();
        if (apart != 0 && apart % steps.get(i).gcd(steps.get(j)).longValue() != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** A non-preemptive job must fit between one hard job at its soonest and the next at its last. */
  private static Optional<Schedulability> tooLongToFit(List<Load> loads) {
    for (Load job : loads) {
      for (Load other : loads) {
        long gap = other.period() + other.window() - 2 * other.cost();
        if (!job.interruptible()
            && other.task().hard()
            && other.index() != job.index()
            && job.cost() > gap) {
          return Optional.of(
              unschedulable(
                  ("a job of %s can hold the CPU for %s ticks, and %s may never leave it for more"
                          + " than %s. Make that job preemptive, or split it.")
                      .formatted(names(List.of(job)), job.cost(), names(List.of(other)), gap)));
        }
      }
    }
    return Optional.empty();
  }

  private static Schedulability byGame(Structure structure, List<Load> loads) {
    Decided known = latest.get();
    if (known == null || !known.structure.equals(structure)) {
      known = new Decided(structure, play(structure, loads));
      latest = new SoftReference<>(known);
    }
    return known.answer;
  }

  private static Schedulability play(Structure structure, List<Load> loads) {
    GameVerdict played = GameVerdict.of(structure);
    String features = features(loads);
    if (!played.won() && !played.lost()) {
      return notProven(
          ("the demand test fails when it counts %s, and the system has too many states to decide"
                  + " whether a scheduler can avoid that worst case")
              .formatted(features));
    }
    return played.won()
        ? byArrivals(
            ("the demand test fails when it counts %s, but a search of the states finds a"
                    + " scheduler that avoids that worst case. The verdict rests on the first"
                    + " arrivals and inter-arrival times being exactly as declared.")
                .formatted(features),
            played)
        : unschedulable(
            ("with %s, a search of the states finds jobs that force a hard miss on every"
                    + " scheduler. Shorten a computation time, or lengthen a deadline.")
                .formatted(features));
  }

  static Schedulability schedulable(String reason) {
    return new Schedulability(Verdict.SCHEDULABLE, "schedulable: " + reason);
  }

  static Schedulability byArrivals(String reason, @Nullable GameVerdict game) {
    Schedulability answer = schedulable(reason);
    answer.restsOnArrivals = true;
    answer.game = game;
    return answer;
  }

  static Schedulability notProven(String reason) {
    return notProven(reason, "Use a longer tick, or lighten the hard tasks");
  }

  static Schedulability notProven(String reason, String advice) {
    return new Schedulability(
        Verdict.NOT_PROVEN, "schedulability is not proven: " + reason + ". " + advice + ".");
  }

  private static Schedulability unschedulable(String reason) {
    return new Schedulability(Verdict.UNSCHEDULABLE, "not schedulable: " + reason);
  }

  static Schedulability overloaded(long window, long demand, List<Load> loads) {
    return overloaded(window, demand, loads, "");
  }

  static Schedulability overloaded(long window, long demand, List<Load> loads, String besides) {
    boolean hard = loads.stream().allMatch(load -> load.task().hard());
    Schedulability answer =
        unschedulable(
            ("the %s %s can need %s ticks of CPU in a window of %s%s. Shorten a computation time,"
                    + " lengthen a deadline or inter-arrival time, or %s.")
                .formatted(
                    (hard ? "hard task" : "task") + (loads.size() == 1 ? "" : "s"),
                    names(loads),
                    demand,
                    window,
                    counting(loads) + besides,
                    hard ? "make one soft" : "weaken a guarantee"));
    answer.overload =
        new Overload(window, demand, loads.stream().map(load -> load.task().name()).toList());
    return answer;
  }

  private static String names(List<Load> loads) {
    return loads.stream()
        .map(load -> '"' + load.task().name() + '"')
        .collect(Collectors.joining(", "));
  }

  private static String counting(List<Load> loads) {
    String features = features(loads, false);
    return features.isEmpty() ? "" : ", counting " + features;
  }

  private static String features(List<Load> loads) {
    return features(loads, true);
  }

  /** Names what these tasks have beyond the paper's model. */
  private static String features(List<Load> loads, boolean blocking) {
    return String.join(
            ", ",
            Stream.of(
                    blocking && !loads.stream().allMatch(Load::interruptible) ? "blocking" : "",
                    loads.stream().anyMatch(load -> load.window() < load.deadline())
                        ? "jitter"
                        : "",
                    loads.stream().anyMatch(load -> !load.task().hard()) ? "guarantees" : "",
                    loads.get(0).dispatch() > 0 ? "switch time" : "")
                .filter(word -> !word.isEmpty())
                .toList())
        .replaceFirst(", (?=[^,]*$)", " and ");
  }
}
