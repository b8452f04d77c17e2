package org.safesched.shields.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Dynamics;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.internal.kernel.Outcomes;

/**
 * Asks the {@link SafetyGame} of a system's critical tasks, under {@link EventRules}, which actions
 * are safe in a state of the whole system. To those tasks, any other job is a stretch of idling.
 *
 * <p>An agent can reach states that lie between events, so the game is played on from each state
 * that is asked about. An answer depends on the state alone, and is remembered. Callers synchronise
 * on this object.
 *
 * <p><b>Why it is safe.</b> An action is allowed only if it leads to won states when every job is
 * at its worst. What really happens is ahead of that, so it is won too, and in a won state the
 * winning choice is allowed. The ticks of a hold lead through won states as well: the rest of the
 * same choice wins from them, or they are ahead of the state at its end.
 */
public final class CriticalGame {
  /** With so many states remembered, the game starts afresh. */
  private static final int STATES_KEPT = 500_000;

  /** One answer may take the game up to so many states. */
  private static final int MOST_STATES = 2_500_000;

  private final int[] tasks;
  private final Structure worst;
  private final EventRules rules;
  private final boolean exact;
  private final int idle;
  private final Dynamics now;
  private final Outcomes lister;

  /** The critical tasks in the order in which {@link #forgiven} gives them their misses back. */
  private final int[] precedence;

  private SafetyGame game;
  private @Nullable Position[] positions = new Position[0];

  /**
   * Creates the game of some tasks.
   *
   * @param tasks for each task of {@code worst}, its place in the whole system
   */
  CriticalGame(int[] tasks, Structure worst, int grain) {
    this.tasks = tasks;
    this.worst = worst;
    rules = new EventRules(worst, grain);
    exact = rules.exact();
    idle = tasks.length;
    now = new Dynamics(worst);
    lister = Outcomes.possible(worst);
    precedence =
        IntStream.range(0, idle)
            .boxed()
            .sorted(Comparator.comparing(k -> worst.task(k).preemptive()))
            .mapToInt(k -> k)
            .toArray();
    game =
        new SafetyGame(
            Outcomes.possible(worst), rules, new Precedents(worst), GameVerdict.MOST_STATES);
  }

  /**
   * Returns whether the game is won from tick 0, or was {@link #cut} before it was lost.
   *
   * @param whole whether to list every state, and not just those that the search for a win meets
   */
  boolean play(boolean whole) {
    if (whole) {
      game.listAll(done -> {});
    }
    boolean won = game.safe(SafetyGame.START);
    game.allow(MOST_STATES);
    return won;
  }

  boolean cut() {
    return game.cut();
  }

  /** Returns whether every safe action is allowed. */
  boolean exact() {
    return exact;
  }

  /**
   * Returns the answers for a state of the whole system in which the CPU is free. They hold until
   * the next call. There are none if the hard tasks are lost, whatever becomes of the guarantees.
   */
  public @Nullable Position at(State state) {
    if (game.table.size() > STATES_KEPT || game.cut()) {
      game = new SafetyGame(Outcomes.possible(worst), rules, new Precedents(worst), MOST_STATES);
      positions = new Position[0];
    }
    int loaded = idle;
    for (int k = 0; k < idle; k++) {
      int task = tasks[k];
      now.set(
          k, state.age(task), state.awaitsRelease(task) ? Dynamics.UNRELEASED : state.work(task));
      now.setHistory(k, state.history(task));
      loaded = task == state.loaded() ? k : loaded;
    }
    now.setCpu(loaded, 0, State.NO_JOB);
    int number = number(now.state());
    if (number >= positions.length) {
      positions = Arrays.copyOf(positions, 2 * game.table.size());
    }
    if (positions[number] == null) {
      int won = wins(number) ? number : forgiven();
      positions[number] = won < 0 ? null : new Position(won);
    }
    return positions[number];
  }

  /**
   * Returns the lost state in {@link #now} with as many of its latest misses as leave it won, or
   * -1.
   *
   * <p>This puts hard tasks before guarantees. A preemptive soft job that overruns is stopped when
   * it would have ended at its worst, so the state differs from a won one only by a miss in a
   * history. With no misses at all it is ahead of that one, and won. Each allowed action keeps that
   * so, and no hard task misses. A miss that is left out ages until it leaves its history, and the
   * guarantee is then kept again.
   */
  private int forgiven() {
    int[] histories = IntStream.range(0, idle).map(now.state()::history).toArray();
    IntStream.range(0, idle).forEach(k -> now.setHistory(k, 0));
    if (!wins(number(now.state()))) {
      return -1;
    }
    for (int k : precedence) {
      for (int misses = histories[k]; misses != 0; misses &= misses - 1) {
        int kept = now.state().history(k);
        now.setHistory(k, kept | Integer.lowestOneBit(misses));
        if (!wins(number(now.state()))) {
          now.setHistory(k, kept);
          break;
        }
      }
    }
    return number(now.state());
  }

  private int number(State state) {
    return game.table.add(rules.merged(state));
  }

  private boolean wins(int state) {
    return proven(game.wins(state));
  }

  private boolean proven(boolean won) {
    if ((won && game.cut()) || game.table.size() > 2 * MOST_STATES) {
      throw new RefusedException(
          "the shield's safety game has over %,d states from a state of this run. Use a longer tick, or lighten the hard tasks."
              .formatted(MOST_STATES));
    }
    return won;
  }

  /** Returns whether playing an action for some ticks leads only to won states. */
  private boolean playsOut(int from, int action, int ticks) {
    record Point(int state, int left) {}
    ArrayDeque<Point> open = new ArrayDeque<>();
    Set<Point> seen = new HashSet<>();
    open.push(new Point(from, ticks));
    boolean safe = true;
    while (safe && !open.isEmpty()) {
      Point point = open.pop();
      if (point.left == 0) {
        safe = wins(point.state);
      } else if (seen.add(point)) {
        game.table.load(point.state, now);
        int step = Math.min(point.left, rules.untilEvent(now.state(), now.resolve(action)));
        Outcomes.Visitor follow =
            (probability, tick, next) -> {
              open.push(new Point(number(next), point.left - step));
              return tick.hardMisses() == 0;
            };
        safe = proven(lister.forEach(now.state(), action, step, follow));
      }
    }
    return safe;
  }

  /** A won state of the critical tasks, and what is known of its actions. */
  public final class Position {
    private final int state;

    /**
     * By action of the critical tasks: ticks that it can be played for, and ticks that it cannot.
     */
    private final int[] sure = new int[idle + 1];

    private final int[] tooLong = new int[idle + 1];

    private Position(int state) {
      this.state = state;
      Arrays.fill(tooLong, Integer.MAX_VALUE);
    }

    /**
     * Returns whether an action of the whole system is safe, if it holds the CPU for some ticks.
     */
    public boolean allows(int action, int hold) {
      int k = place(action);
      return exact ? lasts(k, hold) : winsToEvent(k) || lasts(idle, hold);
    }

    /** Returns the ticks for which an allowed action that holds the CPU for one can be played. */
    public int safeFor(int action) {
      int k = place(action);
      boolean toEvent = !exact && winsToEvent(k);
      game.table.load(state, now);
      if (toEvent || (exact && k < idle && worst.switchTime() > 0)) {
        return rules.ticks(now.state(), k);
      }
      int most = rules.untilEvent(now.state(), k);
      int played = exact ? k : idle;
      for (int ticks = most; sure[played] < Math.min(most, tooLong[played] - 1); ) {
        lasts(played, ticks);
        ticks = (sure[played] + Math.min(most + 1, tooLong[played])) / 2;
      }
      return Math.max(1, Math.min(most, sure[played]));
    }

    private int place(int action) {
      int k = Arrays.binarySearch(tasks, action);
      return k < 0 ? idle : k;
    }

    private boolean winsToEvent(int k) {
      return k < idle && proven(game.safe(state, k));
    }

    /** Fewer ticks are safe if more are: in an exact game for any action, and else for idling. */
    private boolean lasts(int k, int ticks) {
      if (ticks > sure[k] && ticks < tooLong[k]) {
        (playsOut(state, k, ticks) ? sure : tooLong)[k] = ticks;
      }
      return ticks <= sure[k];
    }
  }
}
