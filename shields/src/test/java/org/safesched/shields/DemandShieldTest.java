package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Headroom;

/** Holds admission and the shields of systems with features to the explicit game. */
class DemandShieldTest {
  private int byRule;
  private int byGame;
  private int unschedulable;
  private int sliced;
  private long safePairs;
  private long withheld;

  @ParameterizedTest
  @EnumSource(SystemKinds.class)
  void smallSystemsAgreeWithTheGame(SystemKinds kind) {
    for (int seed = 0; seed < 20; seed++) {
      boolean two = seed % 2 == 0 || kind == SystemKinds.PREEMPTED;
      compare(kind.random(seed, two ? 2 : 3, two ? 12 : 9), 2500);
    }
    assertThat(byRule).isPositive();
    assertThat(kind == SystemKinds.PREEMPTED ? sliced : unschedulable).isPositive();
    assertLittleIsWithheld(kind);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(SystemKinds.class)
  void systemsOfUpToFiveTasksAgreeWithTheGame(SystemKinds kind) {
    for (int seed = 1000; seed < 1000 + 200; seed++) {
      int tasks = new int[] {2, 3, 3, 3, 3, 4, 4, 5}[seed % 8];
      int gap = tasks < 4 ? 8 + seed % 13 : 12;
      compare(
          kind.random(seed, kind == SystemKinds.PREEMPTED ? Math.min(tasks, 3) : tasks, gap),
          40_000);
    }
    // Few systems with guarantees are both schedulable and small, so draw more of the smallest.
    boolean scarce = kind == SystemKinds.GUARANTEES || kind == SystemKinds.MIXED;
    for (int seed = 2000; scarce && seed < 2400; seed++) {
      compare(kind.random(seed, 2 + seed % 4 / 3, 9 + seed % 5), 4000);
    }
    System.out.printf(
        "%s: admitted %s by the rule (%s sliced) and %s by the game, %s unschedulable;"
            + " the rule withheld %s of %s safe pairs%n",
        kind, byRule, sliced, byGame, unschedulable, withheld, safePairs);
    assertThat(byRule).isGreaterThan(30);
    assertLittleIsWithheld(kind);
  }

  private void assertLittleIsWithheld(SystemKinds kind) {
    boolean exact = kind == SystemKinds.NON_PREEMPTIVE || kind == SystemKinds.JITTER;
    assertThat(withheld)
        .isLessThanOrEqualTo(exact ? 0 : safePairs / (kind == SystemKinds.PREEMPTED ? 5 : 50));
  }

  private void compare(TaskSystem system, int mostStates) {
    Structure structure = system.structure();
    WholeGame game = WholeGame.of(structure, mostStates).orElse(null);
    if (game == null) {
      return;
    }
    assertThat(Schedulability.of(structure).verdict())
        .as(() -> TaskSystems.toYaml(system))
        .isEqualTo(game.schedulable() ? Verdict.SCHEDULABLE : Verdict.UNSCHEDULABLE);
    if (!game.schedulable()) {
      unschedulable++;
      return;
    }
    DemandRule rule = DemandRule.of(structure);
    byRule += rule.serves() ? 1 : 0;
    byGame += rule.serves() ? 0 : 1;
    for (int i = 0; i < system.size(); i++) {
      if (rule.serves() && structure.switchTime() > 0 && rule.sliced(i)) {
        sliced++;
        break;
      }
    }
    followMgs(system, game, rule.serves());
  }

  /** Visits every state that MGS can reach. */
  private void followMgs(TaskSystem system, WholeGame game, boolean ruled) {
    Structure structure = system.structure();
    ActionFilter mgs = ShieldKind.MGS.create(structure);
    ActionFilter edf = ShieldKind.EDF.create(structure);
    PlainRule plain = new PlainRule(structure);
    Set<Integer> started = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>(game.starts());
    BitSet seen = new BitSet();
    while (!open.isEmpty()) {
      int number = open.pop();
      State state = game.state(number);
      boolean[] allowed = mask(mgs, state);
      boolean[] narrower = mask(edf, state);
      boolean right = !ruled || state.held() || Arrays.equals(allowed, plain.allowed(state));
      boolean begun = true;
      for (int task = 0; task < system.size(); task++) {
        begun &= state.age(task) >= 0;
      }
      boolean stuck = true;
      for (int action = 0; action < allowed.length; action++) {
        boolean safe = game.safe(number, action);
        right &= (safe || !allowed[action]) && (allowed[action] || !narrower[action]);
        right &= ruled || safe == allowed[action];
        stuck &= !narrower[action];
        safePairs += ruled && safe && !state.held() ? 1 : 0;
        withheld += safe && !allowed[action] ? 1 : 0;
        if (safe && begun && !state.held()) {
          started.add(action);
        }
        for (int next : allowed[action] ? game.successors(number, action) : new int[0]) {
          if (!seen.get(next)) {
            seen.set(next);
            open.push(next);
          }
        }
      }
      if (stuck || !right) {
        fail("%s in %s of%n%s", Arrays.toString(allowed), state, TaskSystems.toYaml(system));
      }
    }
    assertThat(Headroom.unstartable(structure))
        .as(() -> TaskSystems.toYaml(system))
        .noneMatch(job -> started.contains(job.task()) && !structure.task(job.task()).preemptive());
  }

  private static boolean[] mask(ActionFilter shield, State state) {
    ActionMask mask = new ActionMask(state.size());
    shield.allowed(state, mask);
    return mask.toArray();
  }
}
