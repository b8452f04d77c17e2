package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.internal.Durations;
import org.safesched.testing.Checkout;

class FeatureKeysTest {
  private static final TaskSystem SAMPLE =
      TaskSystem.of(
              "wider",
              List.of(
                  Task.hard("gyro", Distribution.fixed(3), 20, Distribution.fixed(20))
                      .withPreemptive(false)
                      .withJitter(Distribution.of(Support.ofDelays(0, 1), 0.9, 0.1))
                      .withPriority(1),
                  Task.soft(
                          "video",
                          Distribution.of(Map.of(6, 0.8, 14, 0.2)),
                          330,
                          Distribution.fixed(330),
                          3)
                      .withGuarantee(new Guarantee(3, 5))
                      .withPriority(2)))
          .withTick(Duration.ofNanos(100_000))
          .withSwitchTime(1)
          .withScheduler("first-fit")
          .withCaveats(
              List.of(new Caveat(Caveat.Kind.IGNORED, "Column \"Settling\" was set aside.")));

  private static TaskSystem parse(String head, String task) {
    return TaskSystems.parse(head + "\ntasks:\n- {kind: hard, " + task + "}", "in.yaml");
  }

  @Test
  void writesAndReadsTheStoredSample() throws IOException {
    String stored =
        Files.readString(Checkout.root().resolve("env/src/test/resources/formats/system-2.yaml"));
    assertThat(TaskSystems.toYaml(SAMPLE)).isEqualTo(stored);
    assertThat(TaskSystems.parse(stored, "in.yaml")).isEqualTo(SAMPLE);
    assertThat(TaskSystems.parse(TaskSystems.toJson(SAMPLE), "in.json")).isEqualTo(SAMPLE);
  }

  @Test
  void roundsTimesWithUnitsOnTheSafeSide() {
    TaskSystem system =
        parse(
            "tick: 0.1 ms\nswitch_time: 1us\npreemptive: false",
            "computation: {0.21ms: 0.1, 0.30000000000000004 ms: 0.2, 4: 0.7}, deadline: 1.99 ms,"
                + " interarrival: 2090 \u00B5s, jitter: 10us");
    Task task = system.task(0);
    assertThat(task.computation()).isEqualTo(Distribution.of(Map.of(3, 0.3, 4, 0.7)));
    assertThat(task.deadline()).isEqualTo(19);
    assertThat(task.interarrival()).isEqualTo(Distribution.fixed(20));
    assertThat(task.jitter()).isEqualTo(Distribution.fixed(1));
    assertThat(task.preemptive()).isFalse();
    assertThat(system.structure().switchTime()).isEqualTo(1);
    assertThat(system.has(Caveat.Kind.ROUNDED)).isTrue();
    assertThat(
            parse("tick: 1ms", "computation: 10us, deadline: 1.5ms, interarrival: 2ms").caveats())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          name: a    | computation: 1ms                 | Add a line such as "tick: 100us"
          version: 1 | computation: 1, priority: 1      | Write "version: 2"
          tick: 100  | computation: 1                   | has no unit
          tick: 0.5ns | computation: 1                  | whole number of nanoseconds
          tick: 1ms  | computation: 0.5                 | as in 0.5 ms
          tick: 1ms  | computation: 1 mss               | Did you mean "ms"
          tick: 1ns  | computation: 1 s                 | lengthen the tick
          tick: 1ms  | computation: 1, jitter: -1us     | out of range
          tick: 1ms  | computation: {1ms: .5, 1: .5}    | listed twice
          name: a    | computation: 1, guarantee: often | as in "3 of 5"
          """)
  void namesTheFix(String head, String task, String message) {
    assertThatThrownBy(() -> parse(head, "deadline: 4, interarrival: 4, " + task))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("in.yaml:")
        .hasMessageContaining(message);
  }

  @Test
  void showsTimesInTheLargestUnitThatTheyFill() {
    Optional<Duration> tick = Optional.of(Durations.tick("100us"));
    assertThat(Durations.show(12345, tick)).isEqualTo("1.2345 s");
    assertThat(Durations.show(10 / 3.0, tick)).isEqualTo("333.3 us");
    assertThat(Durations.show(25, Optional.empty())).isEqualTo("25 ticks");
  }
}
