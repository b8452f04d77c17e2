package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.env.ActionMask;
import org.safesched.env.JobSource;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Guard;
import org.safesched.shields.internal.DemandRule;
import org.safesched.testing.Checkout;
import org.safesched.testing.ChipSystems;

/** No overrun of preemptive soft jobs ever makes a hard task miss, whatever the agent. */
class OverrunTest {
  private static final SystemKinds[] KINDS = {
    SystemKinds.GUARANTEES, SystemKinds.MIXED, SystemKinds.MIXED, SystemKinds.PREEMPTED
  };

  @ParameterizedTest
  @EnumSource(names = {"MGS", "EDF"})
  void aBrokenGuaranteeCostsNoHardDeadline(ShieldKind kind) {
    TaskSystem system = TaskSystems.read(Checkout.system("soft-overrun.yaml"));
    for (int seed = 0; seed < 6; seed++) {
      assertThat(brokenGuarantees(system, kind, seed)).isPositive();
    }
  }

  @Test
  void thatHoldsWithEveryFeatureInTheMix() {
    assertThat(systemsThatBreak(0, 800)).isGreaterThan(30);
  }

  @Test
  @Tag("slow")
  void thatHoldsOnThousandsOfSystems() {
    assertThat(systemsThatBreak(10_000, 20_000)).isGreaterThan(700);
  }

  @Test
  void thatHoldsWithOverheadsToo() {
    int broken = 0;
    for (int seed = 0; seed < 150; seed++) {
      TaskSystem system =
          ChipSystems.tight(seed, 3, 30 + seed % 3 * 30, 60, SupplyShieldTest::admitted)
              .orElse(ChipSystems.motor());
      broken +=
          brokenGuarantees(system, seed % 3 == 0 ? ShieldKind.EDF : ShieldKind.MGS, seed) > 0
              ? 1
              : 0;
    }
    assertThat(broken).isGreaterThan(40);
  }

  @Test
  void withOverheadsAndNoOverrunEveryGuaranteeIsKept() {
    for (int seed = 0; seed < 300; seed++) {
      TaskSystem system =
          ChipSystems.tight(seed, 2 + seed % 3, 30 + seed % 4 * 20, 60, SupplyShieldTest::admitted)
              .orElse(ChipSystems.motor());
      assertThat(brokenGuarantees(system, ShieldKind.MGS, seed, 0))
          .as(() -> TaskSystems.toYaml(system))
          .isZero();
    }
  }

  /** Plays the systems that the demand rule admits. {@link GameShieldTest} has the others. */
  private static int systemsThatBreak(int firstSeed, int count) {
    int broken = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      TaskSystem system = KINDS[seed % 4].random(seed, 2 + seed % 3, 9 + seed % 17);
      Structure structure = system.structure();
      if (structure.tasks().stream().anyMatch(t -> t.preemptive() && t.guarantee().present())
          && DemandRule.of(structure).admits()) {
        long breaks =
            brokenGuarantees(system, ShieldKind.MGS, seed)
                + brokenGuarantees(system, ShieldKind.EDF, seed);
        broken += breaks > 0 ? 1 : 0;
      }
    }
    return broken;
  }

  private static long brokenGuarantees(TaskSystem system, ShieldKind kind, int seed) {
    return brokenGuarantees(system, kind, seed, 0.2 + 0.2 * (seed % 5));
  }

  /** Plays an agent that is random, or shuns hard jobs, for as long as the shield lets it. */
  private static long brokenGuarantees(TaskSystem system, ShieldKind kind, int seed, double share) {
    Structure structure = system.structure();
    Random random = new Random(seed);
    JobSource source =
        (index, job) -> {
          TaskStructure task = structure.task(index);
          boolean overruns = task.preemptive() && !task.hard() && random.nextDouble() < share;
          job.computation =
              random.nextInt(8) == 0
                  ? job.computation
                  : task.computation().max() + (overruns ? 1 : 0);
        };
    Simulator simulator = new Simulator(system, seed, source);
    State state = simulator.state();
    Guard guard = new Guard(system.size(), kind.create(structure), Placement.MASK, seed);
    Rng rng = new Rng(seed);
    boolean shuns = random.nextBoolean();
    long broken = 0;
    for (int step = 0; step < 1500; step++) {
      ActionMask allowed = guard.offer(state);
      int action = allowed.sample(rng);
      for (int tries = 0; shuns && tries < 4 && isHard(structure, action); tries++) {
        action = allowed.sample(rng);
      }
      int ticks = guard.span(state, action, random.nextBoolean() ? 1 : Integer.MAX_VALUE);
      broken += simulator.advance(action, Integer.MAX_VALUE, ticks).hardMisses();
    }
    for (int task : structure.hardTasks()) {
      assertThat(simulator.misses(task))
          .as(() -> kind + ", seed " + seed + "\n" + TaskSystems.toYaml(system))
          .isZero();
    }
    return broken;
  }

  private static boolean isHard(Structure structure, int action) {
    return action < structure.size() && structure.task(action).hard();
  }
}
