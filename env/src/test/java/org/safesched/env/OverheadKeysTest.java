package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.internal.format.NativeFormat;
import org.safesched.testing.Checkout;

/** Version 3 of the system format: interrupts, sections, decision time and sporadic tasks. */
class OverheadKeysTest {
  private static final String TASK = "{kind: hard, computation: 3, deadline: 9, interarrival: 9";

  private static TaskSystem parse(String text) {
    return NativeFormat.parse(text, "x.yaml", warning -> {}, Optional.empty());
  }

  @Test
  void theSampleOpensWholeAndIsWrittenBackAsItWas() throws IOException {
    Path file = Checkout.root().resolve("env/src/test/resources/formats/system-3.yaml");
    Distribution gaps = Distribution.of(Support.of(200, 10_000), 0.1, 0.9);
    TaskSystem expected =
        TaskSystem.of(
                "sample",
                List.of(
                    Task.hard("control", Distribution.fixed(35), 100, Distribution.fixed(100))
                        .withCriticalSection(2),
                    Task.soft("fault", Distribution.fixed(10), 200, gaps, 3).withSporadic(true)))
            .withTick(Duration.ofNanos(10_000))
            .withDecisionTime(2)
            .withInterrupts(
                List.of(
                    Interrupt.of("pwm", 0.4, 5),
                    Interrupt.of(
                            "uart", Map.of(0.1, 0.75, 0.25, 0.25), Map.of(100.0, 0.5, 250.5, 0.5))
                        .withBurst(16)));

    assertThat(TaskSystems.read(file)).isEqualTo(expected);
    assertThat(TaskSystems.toYaml(expected)).isEqualTo(Files.readString(file));
    assertThat(parse(TaskSystems.toJson(expected))).isEqualTo(expected);
    assertThat(expected.withTasks(expected.tasks()).withSwitchTime(1).withSwitchTime(0))
        .isEqualTo(expected);
    assertThat(expected.structure().interrupts().get(1))
        .isEqualTo(Interrupt.of("uart", 0.25, 100).withBurst(16));
    assertThat(expected.structure().features())
        .containsExactly(
            Feature.INTERRUPTS, Feature.CRITICAL_SECTION, Feature.DECISION_TIME, Feature.SPORADIC);
  }

  @Test
  void timesWithUnitsRoundToTheirSafeSide() {
    TaskSystem system =
        parse(
            "tick: 3us\ndecision_time: 4us\ninterrupts: [{computation: 1us, interarrival: 50us}]\n"
                + ("tasks: [" + TASK + ", critical_section: 1us}]"));

    assertThat(system.structure().decisionTime()).isEqualTo(2);
    assertThat(system.task(0).criticalSection()).isEqualTo(1);
    assertThat(system.interrupts())
        .containsExactly(Interrupt.of("interrupt1", 0.333334, 16.666666));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version: 2|, sporadic: true|\"sporadic\" is not in version 2 of the format",
        "decision_time: -1||decision_time",
        "name: x|, critical_section: 4|critical section 4 exceeds the longest computation time 3",
        "interrupts: [{computation: 0, interarrival: 5}]||computation 0 is out of range",
        "interrupts: [{computation: 1us, interarrival: 5}]||states no tick",
        "interrupts: [{computation: 1, interarrival: 1e-9}]||interarrival 0.0 is out of range",
        "interrupts: [{computation: 1, interarrival: 5, burst: 0}]||burst",
        "interrupts: [{computation: {1: 0.5}, interarrival: 5}]||sum to 0.5",
        "interrupts: [{computation: 1, interarrival: 5, deadline: 2}]||deadline",
        "interrupts: [{name: task1, computation: 1, interarrival: 5}]||is used twice"
      })
  void aMistakeIsNamedWithItsPlace(String head, String keys, String message) {
    String text = head + "\ntasks: [" + TASK + (keys == null ? "" : keys) + "}]";

    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("x.yaml:")
        .hasMessageContaining(message);
  }
}
