package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.safesched.env.Distribution.fixed;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.JobSource;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.EventGame;
import org.safesched.shields.internal.GameVerdict;
import org.safesched.testing.Checkout;

/** Holds the game from event to event, and its shield, to the slow game of every tick. */
class GameShieldTest {
  private int won;
  private int lost;
  private int inexact;
  private long safePairs;
  private long withheld;

  /** Returns a crowded system of two or three critical tasks and a soft one, of any features. */
  static TaskSystem crowded(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int switchTime = random.nextInt(3) / 2;
    int base = 3 + 2 * switchTime + random.nextInt(3);
    int critical = 2 + random.nextInt(3) / 2;
    int preemptive = random.nextInt(4);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i <= critical; i++) {
      int period = base * (1 + random.nextInt(3));
      int deadline = period - random.nextInt(1 + random.nextInt(period - 1));
      int room = Math.max(1, deadline * 3 / 4 - switchTime);
      int longest = 1 + Math.max(random.nextInt(room), random.nextInt(room));
      Distribution work = either(1 + random.nextInt(longest), longest);
      int kind = random.nextInt(6);
      Distribution gaps = either(period, kind == 0 ? period + 1 + random.nextInt(base) : period);
      boolean hard = i < critical && random.nextBoolean();
      Task task =
          new Task("t" + i, hard, work, deadline, gaps, hard ? 0 : 1, random.nextInt(3) / 2 * i)
              .withPreemptive(random.nextInt(3) < preemptive);
      if (kind == 1) {
        task = task.withJitter(Distribution.of(Support.ofDelays(0, 1 + i % 2), 0.5, 0.5));
      }
      if (!hard && i < critical) {
        int of = 2 + random.nextInt(3);
        task = task.withGuarantee(new Guarantee(1 + random.nextInt(of - 1), of));
      }
      tasks.add(random.nextInt(i + 1), task);
    }
    return TaskSystem.of("crowded-" + seed, tasks).withSwitchTime(switchTime);
  }

  private static Distribution either(int one, int other) {
    return one == other ? fixed(one) : Distribution.of(Support.of(one, other), 0.5, 0.5);
  }

  /** Multiplies every time, and then takes some ticks off each computation. */
  static TaskSystem stretched(TaskSystem system, int factor, int off) {
    List<Task> tasks = new ArrayList<>();
    for (Task task : system.tasks()) {
      TaskDraft draft = new TaskDraft(task.structure());
      draft.deadline *= factor;
      draft.firstArrival *= factor;
      tasks.add(
          draft.task(
              mapped(task.computation(), time -> time * factor - off),
              mapped(task.interarrival(), time -> time * factor),
              mapped(task.jitter(), time -> time * factor)));
    }
    return system.withTasks(tasks).withSwitchTime(system.structure().switchTime() * factor);
  }

  private static Distribution mapped(Distribution time, IntUnaryOperator change) {
    int size = time.support().size();
    return Distribution.of(
        Support.ofDelays(IntStream.range(0, size).map(time.support()::value).map(change).toArray()),
        IntStream.range(0, size).mapToDouble(time::probabilityAt).toArray());
  }

  @Test
  void everyVerdictMaskAndHoldAgreesWithTheGameOfEveryTick() {
    compareAll(0, 300, 3000);
  }

  @Test
  @Tag("slow")
  void soTheyDoOnManyMoreSystems() {
    compareAll(1000, 3500, 15_000);
  }

  private void compareAll(int from, int to, int mostStates) {
    for (int seed = from; seed < to; seed++) {
      compare(stretched(crowded(seed), 1 + seed % 3 / 2, 0), mostStates);
    }
    System.out.printf(
        "%s won (%s by an inexact game, which withheld %s of %s safe pairs), %s lost%n",
        won, inexact, withheld, safePairs, lost);
    assertThat(List.of(won, lost, 5 * inexact)).allMatch(count -> count > (to - from) / 12);
    assertThat(withheld).isLessThan(safePairs / 20);
  }

  private void compare(TaskSystem system, int mostStates) {
    WholeGame slow = WholeGame.of(system.structure(), mostStates).orElse(null);
    if (slow == null) {
      return;
    }
    GameVerdict verdict = GameVerdict.of(system.structure());
    EventGame events = EventGame.of(system.structure());
    if (verdict.won() != slow.schedulable()
        || verdict.lost() == slow.schedulable()
        || (events.won() != slow.schedulable() && (events.exact() || events.won()))) {
      fail("the verdict should be %s on%n%s", slow.schedulable(), TaskSystems.toYaml(system));
    }
    lost += verdict.lost() ? 1 : 0;
    if (events.won()) {
      won++;
      inexact += events.exact() ? 0 : 1;
      follow(system, slow, new GameShield(events.game()), events.exact());
    }
    if (verdict.won() && !events.exact()) {
      follow(system, slow, new GameShield(verdict.shield()), true);
    }
  }

  /** Visits every state that the shield can reach. */
  private void follow(TaskSystem system, WholeGame slow, ActionFilter shield, boolean exact) {
    Deque<Integer> open = new ArrayDeque<>(slow.starts());
    BitSet seen = new BitSet();
    ActionMask mask = new ActionMask(system.size());
    Outcomes outcomes = new Outcomes(system);
    while (!open.isEmpty()) {
      int number = open.pop();
      State state = slow.state(number);
      shield.allowed(state, mask);
      boolean right = mask.count() > 0;
      for (int action = 0; action <= system.size(); action++) {
        boolean safe = slow.safe(number, action);
        right &= mask.allows(action) ? safe : !(exact && safe);
        safePairs += !exact && safe && !state.held() ? 1 : 0;
        withheld += safe && !mask.allows(action) ? 1 : 0;
        if (mask.allows(action)) {
          right &= state.held() || stands(outcomes, shield, state, action, mask, exact);
          for (int next : slow.successors(number, action)) {
            if (!seen.get(next)) {
              seen.set(next);
              open.push(next);
            }
          }
        }
      }
      if (!right) {
        fail("%s in %s of%n%s", mask, state, TaskSystems.toYaml(system));
      }
    }
  }

  /**
   * Checks the first tick of a hold. The rest of it must be a hold too, which is checked in turn.
   */
  private static boolean stands(
      Outcomes outcomes,
      ActionFilter shield,
      State state,
      int action,
      ActionMask mask,
      boolean exact) {
    int ticks = shield.safeFor(state, action);
    ActionMask later = new ActionMask(state.size());
    return ticks == 1
        || outcomes.forEach(
            state,
            action,
            (chance, tick, next) -> {
              if (outcomes.endedAtEvent() || next.held()) {
                return true;
              }
              shield.allowed(next, later);
              return later.allows(action)
                  && shield.safeFor(next, action) >= ticks - 1
                  && (!exact || (later.bits(0) & ~mask.bits(0)) == 0);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"common-factor.yaml", "loop-guarantee.yaml"})
  void tinySystemsWithGuaranteesAreSchedulableAtAnyTick(String file) {
    TaskSystem system = TaskSystems.read(Checkout.system(file), warning -> {});
    for (int factor : new int[] {1, 7, 10_000}) {
      TaskSystem fine = stretched(system, factor, factor / 7);
      assertThat(Schedulability.of(fine.structure()).verdict()).isEqualTo(Verdict.SCHEDULABLE);
      assertThat(play(fine, ShieldKind.MGS, null, 3000).hardMisses).isZero();
    }
  }

  @Test
  void aFinerTickChangesNoVerdictAndAddsNoDecisions() {
    int played = 0;
    int undecided = 0;
    for (int seed = 0; seed < 120; seed++) {
      Verdict coarse = Schedulability.of(crowded(seed).structure()).verdict();
      TaskSystem system = stretched(crowded(seed), 1000, 0);
      Verdict fine = Schedulability.of(system.structure()).verdict();
      undecided += fine == Verdict.NOT_PROVEN ? 1 : 0;
      assertThat(fine).as("seed %s", seed).isIn(coarse, Verdict.NOT_PROVEN);
      if (fine == Verdict.SCHEDULABLE && !DemandRule.of(system.structure()).serves()) {
        Run run = play(system, seed % 3 == 0 ? ShieldKind.EDF : ShieldKind.MGS, null, 300);
        assertThat(run.hardMisses).as("seed %s", seed).isZero();
        assertThat(run.ticks).as("seed %s", seed).isGreaterThan(300 * 100);
        played++;
      }
    }
    assertThat(played).isGreaterThan(8);
    assertThat(undecided).isLessThan(2);
  }

  @Test
  void noOverrunOfPreemptiveSoftJobsMakesAHardTaskMiss() {
    assertThat(playOverruns(0, 500)).isGreaterThan(100);
  }

  @Test
  @Tag("slow")
  void norDoesOneInManyMoreSystems() {
    assertThat(playOverruns(1000, 5000)).isGreaterThan(1000);
  }

  /** Returns how often a guarantee broke. */
  private static long playOverruns(int from, int to) {
    long broken = 0;
    for (int seed = from; seed < to; seed++) {
      TaskSystem system = stretched(crowded(seed), seed % 2 == 0 ? 1 : 500, 0);
      Structure structure = system.structure();
      if (structure.hardTasks().length == 0
          || system.tasks().stream().noneMatch(t -> t.guarantee().present() && t.preemptive())
          || DemandRule.of(structure).serves()
          || Schedulability.of(structure).verdict() != Verdict.SCHEDULABLE) {
        continue;
      }
      Rng rng = new Rng(seed);
      int percent = new int[] {5, 30, 100}[seed % 3];
      JobSource overruns =
          (index, job) -> {
            Task task = system.task(index);
            if (!task.hard() && task.preemptive() && rng.nextInt(100) < percent) {
              job.computation = task.computation().support().max() + 1 + rng.nextInt(3);
            }
          };
      Run run = play(system, seed % 5 == 0 ? ShieldKind.EDF : ShieldKind.MGS, overruns, 600);
      assertThat(run.missesOfHardTasks).as(() -> TaskSystems.toYaml(system)).isZero();
      broken += run.hardMisses;
    }
    return broken;
  }

  @Test
  void aBrokenGuaranteeIsKeptAgainOnceTheOverrunsEnd() {
    // "video" can never meet two jobs in a row, which its guarantee asks for after an overrun.
    TaskSystem system =
        TaskSystem.of(
            "recovers",
            List.of(
                Task.hard("control", fixed(900), 1000, fixed(2000)).withFirstArrival(1000),
                Task.soft("video", fixed(800), 1000, fixed(1000), 1)
                    .withGuarantee(new Guarantee(2, 4))));
    assertThat(DemandRule.of(system.structure()).serves()).isFalse();
    int[] jobs = {0};
    JobSource early = (task, job) -> job.computation += task == 1 && jobs[0]++ < 9 ? 1 : 0;
    Run run = play(system, ShieldKind.MGS, early, 2000);
    assertThat(run.missesOfHardTasks).isZero();
    assertThat(run.lastHardMiss).isBetween(9000L, 12_000L);
    assertThat(run.ticks).isGreaterThan(100_000);
  }

  private static final class Run {
    long ticks;
    long hardMisses;
    long missesOfHardTasks;
    long lastHardMiss;
  }

  /** Plays random allowed actions, mostly idling, and mostly for as long as they may stand. */
  private static Run play(TaskSystem system, ShieldKind kind, JobSource source, int steps) {
    ActionFilter shield = kind.create(system.structure());
    Simulator simulator = new Simulator(system, 1, source);
    State state = simulator.state();
    ActionMask mask = new ActionMask(system.size());
    Rng rng = new Rng(2);
    Run run = new Run();
    for (int step = 0; step < steps; step++) {
      shield.allowed(state, mask);
      int action = mask.allows(mask.idle()) && rng.nextInt(3) == 0 ? mask.idle() : mask.sample(rng);
      int hold = shield.safeFor(state, action);
      Tick tick = simulator.advance(action, rng.nextInt(4) == 0 ? 1 + rng.nextInt(hold) : hold);
      run.ticks += tick.ticks();
      run.hardMisses += tick.hardMisses();
      run.lastHardMiss = tick.hardMisses() > 0 ? run.ticks : run.lastHardMiss;
    }
    run.missesOfHardTasks =
        IntStream.of(system.structure().hardTasks()).mapToLong(simulator::misses).sum();
    return run;
  }
}
