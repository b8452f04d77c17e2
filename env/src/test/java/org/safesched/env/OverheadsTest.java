package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.safesched.testing.Checkout;
import org.safesched.testing.ChipSystems;

/** The simulator takes the time of interrupts and decisions from the jobs. */
class OverheadsTest {
  private static TaskSystem alone(int work, int period) {
    return TaskSystem.of(
        "alone",
        List.of(Task.soft("s", Distribution.fixed(work), period, Distribution.fixed(period), 1)));
  }

  @Test
  void aDecisionFollowsEachReleaseFinishAndChangeOfAction() {
    Simulator simulator = new Simulator(alone(5, 30).withDecisionTime(2), 1);

    assertThat(simulator.advance(0, 4).work()).isEqualTo(2);
    assertThat(simulator.advance(0, 1).work()).isEqualTo(3);
    assertThat(simulator.advance(1, 3).stolenTicks()).isEqualTo(2);
    Tick last = simulator.advance(0, 99);
    assertThat(List.of(last.ticks(), last.stolenTicks(), last.responseTime()))
        .containsExactly(4, 2, 12);
    assertThat(last.finished()).isTrue();
  }

  @Test
  void interruptsTakeTheirMeanShareAndNoWindowLosesMoreThanDeclared() {
    Interrupt varied =
        Interrupt.of("varied", Map.of(0.5, 0.5, 1.5, 0.5), Map.of(20.0, 0.5, 60.0, 0.5))
            .withBurst(3);
    Simulator simulator =
        new Simulator(
            alone(1, 1000).withInterrupts(List.of(Interrupt.of("fast", 0.04, 0.3), varied)), 7);
    int[] stolen = new int[40_001];
    for (int tick = 1; tick < stolen.length; tick++) {
      stolen[tick] = stolen[tick - 1] + simulator.step(1).stolenTicks();
    }

    assertThat(stolen[40_000] / 40_000.0).isCloseTo(0.04 / 0.3 + 3 / 40.0, within(0.005));
    for (int window : new int[] {3, 20, 21, 90}) {
      int most = 0;
      for (int from = 0; from + window < stolen.length; from++) {
        most = Math.max(most, stolen[from + window] - stolen[from]);
      }
      double declared = 0.04 * Math.ceil(window / 0.3) + 4.5 * Math.ceil(window / 20.0);
      assertThat(most).isBetween(3, (int) Math.ceil(declared));
    }
  }

  @Test
  void aRunIsTheSameHoweverItIsCut() {
    for (int seed = 0; seed < 60; seed++) {
      TaskSystem system =
          ChipSystems.tight(seed, 4, 60, 12, any -> true).orElse(ChipSystems.motor());
      Simulator ticked = new Simulator(system, seed);
      Simulator stepped = new Simulator(system, seed);
      Random random = new Random(seed);
      for (int step = 0; step < 300; step++) {
        int action = random.nextInt(system.size() + 1);
        Tick whole = stepped.advance(action, 1 + random.nextInt(40));
        int stolen = 0;
        for (int tick = 0; tick < whole.ticks(); tick++) {
          stolen += ticked.step(action).stolenTicks();
        }
        assertThat(ticked.state() + " " + stolen)
            .isEqualTo(stepped.state() + " " + whole.stolenTicks());
      }
    }
  }

  @Test
  void theJobsAreThoseOfTheSameSystemWithoutOverheads() {
    TaskSystem motor = ChipSystems.motor();
    assertThat(jobs(motor)).isEqualTo(jobs(motor.withInterrupts(List.of()).withDecisionTime(0)));
  }

  private static List<String> jobs(TaskSystem system) {
    List<String> jobs = new ArrayList<>();
    Simulator simulator =
        new Simulator(system, 3, (task, job) -> jobs.add(task + " " + job.computation));
    for (int tick = 0; tick < 5000; tick++) {
      simulator.step(tick / 50 % 6);
    }
    return jobs;
  }

  @Test
  void aSavedEnvironmentGoesOnAsItWouldHave() throws IOException {
    Environment played = Environment.builder(ChipSystems.motor()).build();
    played.reset(5);
    for (int tick = 0; tick < 137; tick++) {
      played.step(tick / 9 % 6);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    played.save(new DataOutputStream(bytes));
    byte[] sample =
        Files.readAllBytes(
            Checkout.root().resolve("env/src/test/resources/formats/environment-3.bin"));
    Environment restored = Environment.builder(ChipSystems.motor()).build();
    restored.restore(new DataInputStream(new ByteArrayInputStream(sample)));

    assertThat(bytes.toByteArray()).isEqualTo(sample);
    for (int tick = 0; tick < 2000; tick++) {
      played.step(tick / 20 % 6);
      restored.step(tick / 20 % 6);
      assertThat(restored.state().toString()).isEqualTo(played.state().toString());
    }
  }
}
