package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Headroom;

/** Verdicts, margins and headroom with each feature, worked out by hand. */
class SchedulabilityTest {
  private static Task hard(String name, int work, int deadline, int period) {
    return Task.hard(name, Distribution.fixed(work), deadline, Distribution.fixed(period));
  }

  private static Task soft(String name, int work, int period) {
    return Task.soft(name, Distribution.fixed(work), period, Distribution.fixed(period), 1);
  }

  private static Structure of(Task... tasks) {
    return TaskSystem.of("test", List.of(tasks)).structure();
  }

  private static Distribution upTo(int delay) {
    return Distribution.of(Support.ofDelays(0, delay), 0.5, 0.5);
  }

  @Test
  void aLateReleaseCanLeaveTooLittleTime() {
    Schedulability answer =
        Schedulability.of(of(hard("sample", 3000, 5000, 10_000).withJitter(upTo(4000))));
    assertThat(answer.overload()).contains(new Overload(1000, 3000, List.of("sample")));
    assertThat(answer.explanation()).contains("counting jitter");
  }

  @Test
  void aSchedulerThatIdlesCanAvoidBlockingAtAnyTick() {
    for (int m : new int[] {1, 100_000}) {
      Structure structure =
          of(hard("a", m, m, 4 * m), hard("b", 3 * m, 12 * m, 12 * m).withPreemptive(false));
      Schedulability answer = Schedulability.of(structure);
      assertThat(answer.verdict()).isEqualTo(Verdict.SCHEDULABLE);
      assertThat(answer.restsOnArrivals()).isTrue();
    }
  }

  @Test
  void aNonPreemptiveJobThatFitsNoGapIsUnschedulableAtAnyTick() {
    int m = 100_000;
    Structure structure =
        of(hard("a", m, m, 4 * m), hard("b", 3 * m + 1, 40 * m, 40 * m).withPreemptive(false));
    assertThatThrownBy(() -> ShieldKind.MGS.create(structure))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("not schedulable", "300001 ticks", "more than 300000");
  }

  @Test
  void onlyAJobThatCanPreemptALongOnePaysForASecondSwitch() {
    Task fast = hard("fast", 2, 8, 10);
    DemandRule whole = DemandRule.of(of(fast, hard("slow", 5, 50, 50)).withSwitchTime(1));
    assertThat(List.of(whole.charge(0), whole.charge(1))).containsExactly(3L, 6L);
    DemandRule sliced = DemandRule.of(of(fast, hard("slow", 6, 50, 50)).withSwitchTime(1));
    assertThat(List.of(sliced.charge(0), sliced.charge(1))).containsExactly(4L, 7L);
    assertThat(List.of(whole.admits(), sliced.admits())).containsOnly(true);
  }

  @Test
  void theMarginIsTheLeastRatioOfAWindowToItsDemand() {
    assertThat(Schedulability.margin(of(hard("a", 2, 7, 10), hard("b", 3, 7, 20)))).hasValue(1.4);
    assertThat(Schedulability.margin(of(hard("a", 1, 4, 4), hard("b", 3, 12, 12)))).hasValue(2);
    assertThat(Schedulability.margin(of(hard("a", 3, 4, 4), hard("b", 3, 4, 4)))).hasValue(0.6666);
    // Jitter, switches and guaranteed jobs take their part, and do not grow.
    Task late = hard("a", 2, 10, 10).withJitter(upTo(3));
    assertThat(Schedulability.margin(of(late).withSwitchTime(1))).hasValue(3);
    Task guaranteed = soft("s", 4, 10).withGuarantee(new Guarantee(1, 2));
    assertThat(Schedulability.margin(of(hard("a", 2, 10, 10), guaranteed))).hasValue(3);
    assertThat(Schedulability.margin(of(guaranteed))).isEmpty();
  }

  @Test
  void theStrongestAffordableGuaranteeIsFound() {
    // The hard task leaves 20 ticks in 40, which is two jobs in four. Three in a row do not fit.
    Structure structure = of(hard("a", 20, 40, 40), soft("s", 10, 10), soft("t", 30, 20));
    assertThat(Headroom.affordable(structure, 1)).contains(new Guarantee(1, 2));
    assertThat(Headroom.affordable(structure, 2)).isEmpty();
  }

  @Test
  void aSoftJobLongerThanAnyGapNeverStarts() {
    for (int m : new int[] {1, 100_000}) {
      Task fits = soft("fits", 7 * m, 50 * m).withPreemptive(false);
      Task never = soft("never", 7 * m + 1, 50 * m).withPreemptive(false);
      assertThat(Headroom.unstartable(of(hard("a", 2 * m, 3 * m, 8 * m), fits, never)))
          .containsExactly(new Headroom.Unstartable(2, 7 * m + 1, 7 * m));
    }
  }

  @Test
  void periodicHardTasksLeaveOnlyTheGapsThatTheirPhasesAllow() {
    for (int m : new int[] {1, 100_000}) {
      Task a = hard("a", 3 * m, 10 * m, 10 * m);
      Task b = hard("b", 4 * m, 10 * m, 10 * m);
      Task never = soft("never", 6 * m + 1, 50 * m).withPreemptive(false);
      Task fits = soft("fits", 6 * m, 50 * m).withPreemptive(false);
      // Both run at the start of one period, and at the end of the next.
      assertThat(Headroom.unstartable(of(a, b, fits, never)))
          .containsExactly(new Headroom.Unstartable(3, 6 * m + 1, 6 * m));
    }
  }

  @Test
  void shieldsAreFoundByName() {
    assertThat(ShieldFactory.named("Mgs")).isEqualTo(ShieldKind.MGS);
    assertThatThrownBy(() -> ShieldFactory.named("msg")).hasMessageContaining("mgs");
  }
}
