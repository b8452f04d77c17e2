package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.Conversion;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;
import org.safesched.training.Evaluator;

/** An imported task list under its controller's own rule. */
class FlightListsTest {
  @ParameterizedTest
  @CsvSource({
    "ardupilot-spike.txt, 400, AP_GPS::update",
    "betaflight-spike.txt, 8000, RX",
    "betaflight-spike.txt, 8000, SERIAL"
  })
  void aTaskWithARareLongTimeRuns(String list, String rate, String name) {
    TaskSystem system =
        Conversion.run(
                Checkout.root().resolve("importers/src/test/resources/misread-formats/" + list),
                ImportOptions.NONE.with("loop-rate", rate))
            .get(0)
            .system();
    assertThat(missedShare(system, "expected", name)).isLessThan(0.1);
    assertThat(missedShare(system, "longest", name)).isEqualTo(1);
  }

  private static double missedShare(TaskSystem system, String fit, String name) {
    AgentContext context = AgentContext.of(system).withSetting("fit", fit);
    var task =
        Evaluator.of(system)
            .withShield(ShieldKind.NONE)
            .withTicks(2_000_000)
            .evaluate(Agents.create(system.scheduler().orElseThrow(), context))
            .tasks()
            .stream()
            .filter(result -> result.name().equals(name))
            .findFirst()
            .orElseThrow();
    return (double) task.misses() / task.jobs();
  }
}
