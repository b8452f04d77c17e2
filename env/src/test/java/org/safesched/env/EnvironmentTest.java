package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.VectorEnvironment.AutoReset;

class EnvironmentTest {
  private static final TaskSystem PAPER = TaskSystems.builtIn("2H5S");

  /** A job of 2 ticks, due at 3, every 5 ticks, that costs 10. */
  private static final TaskSystem LONE =
      TaskSystem.of(
          "lone", List.of(Task.soft("a", Distribution.fixed(2), 3, Distribution.fixed(5), 10)));

  private static double[] rewards(EnvironmentBuilder builder, int... actions) {
    Environment environment = builder.build();
    return Arrays.stream(actions)
        .mapToDouble(action -> environment.step(action).reward())
        .toArray();
  }

  @Test
  void eachChargeFallsInItsOwnTick() {
    int[] idling = {1, 1, 1, 1, 1};
    assertThat(rewards(Environment.builder(LONE).reward("early"), idling))
        .containsExactly(0, -10, 0, 0, 0);
    assertThat(rewards(Environment.builder(LONE).reward("deadline"), idling))
        .containsExactly(0, 0, -10, 0, 0);
    assertThat(rewards(Environment.builder(LONE).reward("arrival"), idling))
        .containsExactly(0, 0, 0, 0, -10);
  }

  @Test
  void shapingPaysForProgressAndCancelsOverAPeriod() {
    assertThat(rewards(Environment.builder(LONE).shaping(1), 0, 0, 1, 1, 1))
        .containsExactly(5, 5, 0, 0, -10);
  }

  @Test
  void rewardsAreCentredThenScaledWhileTheCostStaysTrue() {
    Environment environment =
        Environment.builder(LONE).reward("deadline").rewardCentre(2).rewardScale(0.5).build();
    environment.step(1);
    assertThat(environment.step(1).reward()).isEqualTo(1);
    Step miss = environment.step(1);
    assertThat(miss.reward()).isEqualTo(-4);
    assertThat(miss.info().cost()).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"arrival", "deadline", "early"})
  void everyChargeSumsToTheTrueCostButForTheJobsInFlight(String reward) {
    Environment environment =
        Environment.builder(PAPER).reward(reward).hardPenalty(0).shaping(0.5).build();
    Rng rng = new Rng(1);
    double sum = 0;
    double cost = 0;
    for (int t = 0; t < 100_000; t++) {
      sum += environment.advance(environment.actionMask().sample(rng));
      cost += environment.lastTick().cost();
    }
    assertThat(cost).isGreaterThan(200_000);
    assertThat(-sum).isCloseTo(cost, within(3.0 + 5 + 6 + 7 + 12));
  }

  @Test
  void aHardMissIsCountedAndPenalisedButEndsNothing() {
    Environment environment =
        Environment.builder(TaskSystems.builtIn("example1")).reward("deadline").build();
    environment.step(2);
    Step step = environment.step(2);
    assertThat(step.info().hardMisses()).isEqualTo(1);
    assertThat(step.reward()).isEqualTo(-10_010);
    assertThat(step.terminated() || step.truncated()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 99})
  void aMaskedActionIdlesAndSaysSo(int action) {
    Environment environment = Environment.builder(LONE).interventionPenalty(3).build();
    environment.step(0);
    environment.step(0);
    Step step = environment.step(action);
    assertThat(step.info().replaced()).isTrue();
    assertThat(step.info().action()).isEqualTo(1);
    assertThat(step.reward()).isEqualTo(-3);
  }

  @Test
  void rendersEachJobAndTheAllowedActions() {
    Environment environment = Environment.builder(LONE).build();
    environment.step(0);
    assertThat(environment.render())
        .isEqualTo(
            "tick 1 (* marks the allowed actions)\n* a     soft  ran 1 of at most 2, due in 2\n* idle\n");
  }

  @Test
  void aVectorEqualsItsCopiesAndKeepsTheTrueFinalObservation() {
    EnvironmentBuilder builder = Environment.builder(PAPER).observation("nn").timeLimit(7);
    VectorEnvironment vector = builder.buildVector(3, AutoReset.SAME_STEP);
    List<Environment> singles = Stream.generate(builder::build).limit(3).toList();
    Batch batch = new Batch(vector);
    vector.reset(40, batch);
    for (int i = 0; i < 3; i++) {
      assertThat(row(batch.observations, i)).isEqualTo(singles.get(i).reset(40 + i));
    }
    for (int t = 1; t <= 30; t++) {
      int[] actions = {t % 8, 2, 7};
      vector.step(actions, batch);
      for (int i = 0; i < 3; i++) {
        Step step = singles.get(i).step(actions[i]);
        assertThat(batch.truncated[i]).isEqualTo(t % 7 == 0).isEqualTo(step.truncated());
        assertThat(batch.rewards[i]).isEqualTo((float) step.reward());
        assertThat(batch.replaced[i]).isEqualTo(step.info().replaced());
        float[] next = step.observation();
        if (step.truncated()) {
          assertThat(row(batch.finalObservations, i)).isEqualTo(next);
          next = singles.get(i).reset();
        }
        assertThat(row(batch.observations, i)).isEqualTo(next);
        assertThat(Arrays.copyOfRange(batch.masks, 8 * i, 8 * i + 8))
            .isEqualTo(singles.get(i).actionMask().toArray());
      }
    }
  }

  @Test
  void resettingInTheNextStepIgnoresItsAction() {
    VectorEnvironment vector =
        Environment.builder(LONE)
            .observation("nn-dl")
            .timeLimit(2)
            .buildVector(1, AutoReset.NEXT_STEP);
    Batch batch = new Batch(vector);
    vector.step(new int[] {1}, batch);
    vector.step(new int[] {1}, batch);
    assertThat(List.of(batch.truncated[0], batch.observations[0], batch.rewards[0]))
        .containsExactly(true, 1f, -10f);
    vector.step(new int[] {0}, batch);
    assertThat(List.of(batch.truncated[0], batch.observations[0], batch.rewards[0]))
        .containsExactly(false, 3f, 0f);
    assertThat(batch.replaced[0]).isFalse();
  }

  @Test
  void anUnknownShapeIsRefusedWithTheNearestName() {
    assertThatThrownBy(() -> Environment.builder(LONE).reward("erly"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Did you mean \"early\"?");
  }

  private static float[] row(float[] rows, int index) {
    return Arrays.copyOfRange(rows, 21 * index, 21 * index + 21);
  }
}
