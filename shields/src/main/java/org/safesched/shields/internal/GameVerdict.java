package org.safesched.shields.internal;

import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.kernel.StateTable;

/**
 * Decides whether a system's critical tasks are schedulable, by playing safety games. A win in any
 * game of {@link EventRules} is a safe scheduler. A loss counts only where it is shown to be every
 * scheduler's, so a system may be neither won nor lost.
 */
public final class GameVerdict {
  /** A game of more tasks takes too long to serve as a shield. */
  static final int MOST_TASKS = 10;

  /** The most states of one game. */
  static final int MOST_STATES = 200_000;

  private record Play(Structure structure, int grain) {}

  private final int[] tasks;

  /** The critical tasks, with each job at its longest time and jitter. */
  private final Structure worst;

  private @Nullable CriticalGame winner;
  private boolean lost;
  private boolean refined;

  GameVerdict(Structure structure) {
    tasks =
        IntStream.range(0, structure.size()).filter(i -> structure.task(i).critical()).toArray();
    worst =
        changed(
            structure.withTasks(IntStream.of(tasks).mapToObj(structure::task).toList()),
            task -> times(task, task.computation().max(), task.interarrival()));
  }

  /** Plays the games of a system that has critical tasks. */
  public static GameVerdict of(Structure structure) {
    GameVerdict verdict = new GameVerdict(structure);
    if (verdict.tasks.length <= MOST_TASKS && Feature.VERSION_2.containsAll(structure.features())) {
      verdict.decide();
    }
    return verdict;
  }

  /** Returns a new game of the critical tasks at their worst. */
  CriticalGame game(int grain) {
    return new CriticalGame(tasks, worst, grain);
  }

  /** Goes from the smallest game to the largest, until one settles the question. */
  private void decide() {
    // An adversary may keep to the shortest gaps, so a loss against that one is a loss.
    Structure periodic =
        changed(
            worst,
            task -> times(task, task.computation().max(), Support.of(task.interarrival().min())));
    Set<Play> plays = new LinkedHashSet<>();
    plays.add(new Play(worst, EventRules.NO_GRAIN));
    plays.add(new Play(withFreePreemption(periodic), EventRules.NO_GRAIN));
    if (!new EventRules(worst, EventRules.NO_GRAIN).exact()) {
      plays.add(new Play(worst, commonFactor(worst)));
      if (worst.switchTime() > 0) {
        plays.add(new Play(periodic, commonFactor(periodic)));
      }
      plays.add(new Play(worst, 1));
    }
    for (Play play : plays) {
      if (settles(play.structure, play.grain)) {
        return;
      }
    }
  }

  /**
   * Plays one game, and returns whether that settles the question.
   *
   * <p>With periodic arrivals, a loss at the grain of the times' common factor is a loss at every
   * tick. Fix the order of the stretches of work and idling in a safe schedule. Their lengths must
   * then give each job its work and switches, and their running sums must keep to the releases and
   * deadlines. Those are sums over two laminar families of sets, so the constraints are totally
   * unimodular, and have a solution in multiples of the factor if they have any.
   *
   * @param played the critical tasks at their worst, or an easier system, of which only a loss
   *     counts
   */
  private boolean settles(Structure played, int grain) {
    CriticalGame game = new CriticalGame(tasks, played, grain);
    // A grain multiplies the states that a shield may come to ask about, so all of them must fit.
    boolean won = game.play(grain != EventRules.NO_GRAIN);
    if (won && game.cut() && grain == EventRules.NO_GRAIN) {
      // Depth first finds a win soonest, but may pass by a loss in the first few steps.
      game = new CriticalGame(tasks, played, grain);
      won = game.play(true);
    }
    lost = !won && (game.exact() || (grain != EventRules.NO_GRAIN && EventRules.periodic(played)));
    winner = won && !game.cut() && played.equals(worst) ? game : null;
    return lost || winner != null;
  }

  /** Each job that is met pays for a switch at least once, so this system is no harder. */
  private static Structure withFreePreemption(Structure structure) {
    return changed(
            structure,
            task -> {
              int longest = task.hard() ? task.deadline() : Support.MAX_TICKS;
              int work = Math.min(longest, task.computation().max() + structure.switchTime());
              return times(task, work, task.interarrival());
            })
        .withSwitchTime(0);
  }

  private static Structure changed(Structure structure, UnaryOperator<TaskStructure> change) {
    return structure.withTasks(structure.tasks().stream().map(change).toList());
  }

  private static TaskStructure times(TaskStructure task, int work, Support gaps) {
    return new TaskDraft(task)
        .structure(Support.of(work), gaps, Support.ofDelays(task.jitter().max()));
  }

  private static int commonFactor(Structure structure) {
    return structure.tasks().stream()
        .flatMapToInt(
            task ->
                IntStream.of(
                    task.computation().max(),
                    task.deadline(),
                    task.interarrival().gcd(),
                    task.firstArrival(),
                    task.jitter().max()))
        .mapToObj(BigInteger::valueOf)
        .reduce(BigInteger.valueOf(structure.switchTime()), BigInteger::gcd)
        .intValue();
  }

  /** Returns whether some scheduler is proven never to have a hard miss. */
  public synchronized boolean won() {
    return winner != null;
  }

  /** Returns whether it is proven that some jobs force a hard miss on every scheduler. */
  public boolean lost() {
    return lost;
  }

  /**
   * Returns the game that serves as a won system's shield. Where choosing at events may withhold a
   * safe action, that is the game with a choice in every tick, if it is small enough.
   */
  public synchronized CriticalGame shield() {
    if (winner == null) {
      throw new IllegalStateException("no game was won");
    }
    if (!refined && !winner.exact() && StateTable.ageVectors(worst.tasks()) <= MOST_STATES) {
      CriticalGame perTick = game(1);
      winner = perTick.play(true) && !perTick.cut() ? perTick : winner;
    }
    refined = true;
    return winner;
  }
}
