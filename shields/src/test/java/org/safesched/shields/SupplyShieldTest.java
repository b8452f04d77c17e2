package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Feature;
import org.safesched.env.Interrupt;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.SystemGenerator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.shields.Adversary.Outcome;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Supply;
import org.safesched.shields.internal.SupplyRule;
import org.safesched.testing.ChipSystems;

/** Holds the verdict and the shields of systems with overheads to an exhaustive adversary. */
class SupplyShieldTest {
  private final Map<Feature, Integer> exhausted = new EnumMap<>(Feature.class);
  private int systems;
  private int complete;
  private int missedWithoutTheBound;
  private long states;

  @Test
  void noBehaviourOfASmallDeviceMakesABoundJobMiss() {
    search(0, 30, 20_000);

    assertThat(complete).isGreaterThan(5);
    assertThat(missedWithoutTheBound).isGreaterThan(systems * 3 / 4);
  }

  @Test
  @Tag("slow")
  void thatHoldsWithEveryFeatureInTheMix() {
    search(1000, 500, 150_000);

    System.out.printf(
        "%s systems, %s searched to the end %s, %s states; without the bound %s missed%n",
        systems, complete, exhausted, states, missedWithoutTheBound);
    assertThat(Feature.VERSION_3).allMatch(feature -> exhausted.getOrDefault(feature, 0) >= 15);
    assertThat(missedWithoutTheBound).isGreaterThan(systems * 3 / 4);
  }

  private void search(int firstSeed, int seeds, int mostStates) {
    for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
      int size = seed % 8 == 7 ? 3 : 2;
      TaskSystem system =
          ChipSystems.tight(seed, size, 10 + 2 * (seed % 7), 13, SupplyShieldTest::admitted)
              .orElse(null);
      if (system == null) {
        continue;
      }
      Structure structure = system.structure();
      ShieldKind kind = seed % 10 == 9 ? ShieldKind.EDF : ShieldKind.MGS;
      Adversary adversary = new Adversary(structure, structure, kind, seed % 2 == 0);
      Outcome outcome = adversary.search(mostStates);
      assertThat(outcome).as(() -> TaskSystems.toYaml(system)).isNotEqualTo(Outcome.MISS);
      systems++;
      states += adversary.states();
      if (outcome == Outcome.SAFE) {
        complete++;
        structure.features().forEach(feature -> exhausted.merge(feature, 1, Integer::sum));
      }
      Structure ideal = OverheadVerdict.withoutOverheads(structure);
      Outcome unaware = new Adversary(structure, ideal, ShieldKind.MGS, true).search(mostStates);
      missedWithoutTheBound += unaware == Outcome.MISS ? 1 : 0;
    }
  }

  static boolean admitted(TaskSystem system) {
    return SupplyRule.of(system.structure()).admits(DemandRule.MOST_WORK);
  }

  private static TaskSystem alone(int work) {
    return TaskSystem.of(
        "alone", List.of(Task.hard("h", Distribution.fixed(work), 100, Distribution.fixed(200))));
  }

  private static Verdict verdict(TaskSystem system) {
    return Schedulability.of(system.structure()).verdict();
  }

  @Test
  void theVerdictCountsInterruptsExactly() {
    // In 100 ticks, 20 handlers take 8 and a burst of 16 takes 3.2, which leaves 88.8.
    List<Interrupt> both = ChipSystems.motor().interrupts();

    assertThat(verdict(alone(88).withInterrupts(both))).isEqualTo(Verdict.SCHEDULABLE);
    assertThat(verdict(alone(89).withInterrupts(both))).isEqualTo(Verdict.UNSCHEDULABLE);
    assertThat(Schedulability.margin(alone(40).withInterrupts(both).structure())).hasValue(2.22);
    assertThat(verdict(alone(1).withInterrupts(List.of(Interrupt.of("storm", 1, 1)))))
        .isEqualTo(Verdict.UNSCHEDULABLE);
    assertThat(verdict(ChipSystems.motor())).isEqualTo(Verdict.SCHEDULABLE);
  }

  @Test
  void theGeneratorsSystemsHaveTheirOverheadsAndAreSchedulable() {
    for (int seed = 0; seed < 40; seed++) {
      SystemGenerator generator =
          SystemGenerator.of()
              .with("shortest_period", "200")
              .with("longest_period", "2000")
              .with("interrupts", "3")
              .with("critical_sections", "0.5")
              .with("decision_time", "1")
              .with("sporadic", "0.3");
      for (String feature : List.of("non_preemptive", "jitter", "guarantees")) {
        generator = generator.with(feature, seed % 2 == 0 ? "0.3" : "0");
      }
      TaskSystem system = generator.with("switch_time", "" + seed % 3).generate(seed);

      assertThat(system.structure().features())
          .contains(
              Feature.INTERRUPTS,
              Feature.CRITICAL_SECTION,
              Feature.DECISION_TIME,
              Feature.SPORADIC);
      assertThat(Supply.afterInterrupts(system.structure()).share()).isBetween(0.099, 0.101);
      assertThat(verdict(system))
          .as(() -> TaskSystems.toYaml(system))
          .isEqualTo(Verdict.SCHEDULABLE);
    }
  }

  @Test
  void whatTheShieldRemembersChangesNoAnswer() {
    int narrowed = 0;
    for (int seed = 0; seed < 40; seed++) {
      TaskSystem system =
          SystemGenerator.of(4, 3)
              .withPeriodRange(20, 1500)
              .withHardUtilisation(0.6)
              .with("interrupts", "1")
              .with("sporadic", "0.5")
              .with("guarantees", seed % 2 == 0 ? "0.7" : "0")
              .with("non_preemptive", seed % 4 == 0 ? "0.2" : "0")
              .generate(seed);
      SupplyRule rule = SupplyRule.of(system.structure());
      SupplyShield along = new SupplyShield(system.structure(), rule);
      Simulator simulator = new Simulator(system, seed);
      State state = simulator.state();
      ActionMask allowed = new ActionMask(system.size());
      ActionMask anew = new ActionMask(system.size());
      Rng rng = new Rng(seed);
      for (int step = 0; step < 3000; step++) {
        SupplyShield fresh = new SupplyShield(system.structure(), rule);
        along.allowed(state, allowed);
        fresh.allowed(state, anew);
        assertThat(allowed.bits(0)).isEqualTo(anew.bits(0));
        // Idling whenever it is allowed spends the slack of the long windows too.
        boolean idles = allowed.allows(allowed.idle()) && rng.nextInt(8) > 0;
        int action = idles ? allowed.idle() : allowed.sample(rng);
        int hold = along.safeFor(state, action);
        int other = fresh.safeFor(state, action);
        Tick tick = simulator.advance(action, Integer.MAX_VALUE, Math.min(hold, other));
        assertThat(hold == other || tick.endedAtEvent()).isTrue();
        assertThat(tick.hardMisses()).isZero();
        narrowed += allowed.allows(allowed.idle()) ? 0 : 1;
      }
    }
    assertThat(narrowed).isGreaterThan(10_000);
  }

  @Test
  void aSectionBlocksOnlyOtherTasks() {
    Task hard = alone(90).task(0).withCriticalSection(50);
    Task soft = Task.soft("s", Distribution.fixed(20), 200, Distribution.fixed(200), 1);

    assertThat(verdict(alone(1).withTasks(List.of(hard, soft.withCriticalSection(10)))))
        .isEqualTo(Verdict.SCHEDULABLE);
    assertThat(verdict(alone(1).withTasks(List.of(hard, soft.withCriticalSection(11)))))
        .isEqualTo(Verdict.NOT_PROVEN);
  }

  @Test
  void aVerdictNeverRestsOnTheArrivalsOfASporadicTask() {
    Task even = Task.hard("even", Distribution.fixed(1), 1, Distribution.fixed(2));
    Task odd = even.withName("odd").withFirstArrival(1);

    assertThat(verdict(alone(1).withTasks(List.of(even, odd)))).isEqualTo(Verdict.SCHEDULABLE);
    assertThat(verdict(alone(1).withTasks(List.of(even, odd.withSporadic(true)))))
        .isEqualTo(Verdict.UNSCHEDULABLE);
  }

  @Test
  void theDemandRuleIsSafeForSporadicTasks() {
    int searched = 0;
    for (int seed = 0; seed < 40; seed++) {
      TaskSystem drawn = ChipSystems.tight(seed, 2, 10, 4, system -> true).orElse(null);
      Structure ideal = drawn == null ? null : OverheadVerdict.withoutOverheads(drawn.structure());
      if (ideal != null
          && ideal.features().contains(Feature.SPORADIC)
          && DemandRule.of(ideal).admits()) {
        assertThat(new Adversary(ideal, ideal, ShieldKind.MGS, false).search(100_000))
            .as(() -> TaskSystems.toYaml(drawn))
            .isEqualTo(Outcome.SAFE);
        searched++;
      }
    }
    assertThat(searched).isGreaterThan(8);
  }
}
