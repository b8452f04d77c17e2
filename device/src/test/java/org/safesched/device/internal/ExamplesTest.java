package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.TaskDraft;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;
import org.safesched.training.Evaluator;

/** Runs the examples. QEMU counts instructions, so its times are the same on any machine. */
@Tag("slow")
class ExamplesTest {
  @TempDir Path folder;

  private String make(String example, String options) {
    return Tools.shell(
        folder,
        "make -s -C examples/%s CFLAGS='-std=c99 -O2 %s' %s"
            .formatted(example, Tools.STRICT, options));
  }

  private String onTheBoard(TaskSystem system, DevicePolicy policy, String options) {
    Tools.need("make", "arm-none-eabi-gcc", "qemu-system-arm");
    Tools.export(system, policy, folder);
    return make("bare-metal", options);
  }

  /** Returns the numbers in the row of a table. */
  private static double[] row(String output, String label) {
    String line = output.lines().filter(it -> it.startsWith(label)).findFirst().orElseThrow();
    return Arrays.stream(line.substring(label.length()).trim().split(" +"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void theFlightControllerCostsWhatTheSimulatorPredicts() {
    TaskSystem system = Tools.flight();
    String output = onTheBoard(system, DevicePolicy.DENSITY, "JOBS=50000 PROMPT=0");
    double predicted =
        Evaluator.of(system)
            .withTicks(10_000_000)
            .evaluate(Agents.create("density", AgentContext.of(system)))
            .meanCost();
    double[] costs = row(output, "mean cost per tick");
    assertEquals(predicted, costs[1], 0.05 * predicted, output);
    assertEquals(0, row(output, "hard misses")[2], output);
    assertTrue(output.contains("covers that") && output.contains("0 overruns and 0 late"), output);
    assertMeasured(system);

    String prompt = make("bare-metal", "JOBS=50000");
    assertTrue(row(prompt, "mean cost per tick")[1] < 0.8 * costs[1], prompt);
    assertEquals(0, row(prompt, "hard misses")[2], prompt);
    assertTrue(prompt.contains("0 overruns and 0 late"), prompt);
    assertMeasured(system);
  }

  /** The dump must have the very times that the jobs were drawn from. */
  private void assertMeasured(TaskSystem system) {
    TaskSystem measured = TaskSystems.read(folder.resolve("examples/bare-metal/measured.yaml"));
    assertEquals(system.structure(), measured.structure());
  }

  @ParameterizedTest
  @CsvSource({
    "first-fit, extra_time, true, ''",
    "first-fit, extra_time, false, -DEXTRA_TIME=0",
    "first-fit, fit, longest, -DFIT_LONGEST=1",
    "aged-priority, fit, expected, ''",
    "inav, , , ''"
  })
  void theControllersOwnRuleCostsWhatItsAgentDoes(
      String rule, String setting, String value, String flag) {
    // On a fast CPU the loop's own decisions take next to no time.
    TaskSystem system = Tools.flight().withScheduler(rule);
    String output = onTheBoard(system, DevicePolicy.EDF, "-i JOBS=20000 SHIFT=3 RULE=" + flag);
    AgentContext context = AgentContext.of(system.withSwitchTime(0)).withShield(ShieldKind.NONE);
    var simulated =
        Evaluator.of(context.system())
            .withShield(ShieldKind.NONE)
            .withTicks(2_000_000)
            .evaluate(
                Agents.create(
                    rule, setting == null ? context : context.withSetting(setting, value)));
    double cost = simulated.meanCost();
    assertEquals(cost, row(output, "mean cost per tick")[0], 0.12 * cost, output);
    assertEquals(simulated.hardMisses() > 20, row(output, "hard misses")[1] > 5, output);
  }

  @Test
  void aUsersOwnSystemRunsUnderTheShieldAlone() {
    TaskSystem system = Tools.everyFeature().withScheduler("aged-priority");
    String output = onTheBoard(system, DevicePolicy.NONE, "JOBS=5000 SHIFT=4");
    assertTrue(
        output.contains("aged-priority") && output.contains("0 overruns and 0 late"), output);
    assertTrue(row(output, "log")[2] > 0, output);
  }

  @Test
  void itSaysWhenDecidingTakesLongerThanTheSwitchTime() {
    TaskSystem soft = Tools.flight().withTasks(Tools.flight().tasks().subList(3, 12));
    String output = onTheBoard(soft.withSwitchTime(1), DevicePolicy.EDF, "JOBS=500");
    assertTrue(output.contains("more than switch_time covers"), output);
  }

  private static TaskSystem motor() {
    Tools.need("make", "arm-none-eabi-gcc", "qemu-system-arm");
    return TaskSystems.read(Checkout.root().resolve("examples/device/motor.yaml"));
  }

  @Test
  void underRealInterruptsAndSectionsNoHardJobMissesAtItsWorst() {
    Tools.export(motor(), DevicePolicy.DENSITY, folder);
    String output = make("preemptive", "WORST=1 JOBS=10000");
    assertEquals(0, row(output, "hard misses")[1], output);
    assertTrue(output.contains("0 hard misses, 0 overruns and 0 late calls"), output);
  }

  @Test
  void exportedWithoutItsInterruptsItMissesAndDoesNotSayCovered() {
    Tools.exportUnaware(motor(), DevicePolicy.DENSITY, folder);
    String output = make("preemptive", "-i WORST=1 JOBS=2000");
    assertTrue(row(output, "hard misses")[1] > 0, output);
    assertTrue(output.contains("Hard jobs missed") && !output.contains("covers"), output);
  }

  @Test
  void theMotorControllerCostsWithinAFifthOfWhatTheSimulatorPredicts() {
    Tools.export(motor(), DevicePolicy.DENSITY, folder);
    String output = make("preemptive", "JOBS=20000");
    double predicted =
        Evaluator.of(motor())
            .withTicks(10_000_000)
            .evaluate(Agents.create("density", AgentContext.of(motor())))
            .meanCost();
    // The simulator charges every decision at its longest, and so short a run is uncertain by 4%.
    assertEquals(predicted, row(output, "mean cost per tick")[0], 0.2 * predicted, output);
  }

  @Test
  void theDispatcherRunsEveryFeatureUnderAPrefixAndTheShieldAlone() {
    Tools.need("make", "arm-none-eabi-gcc", "qemu-system-arm");
    TaskSystem system = Tools.everyFeature().withDecisionTime(1).withSwitchTime(0);
    Task control = TaskDraft.changed(system.task(0), task -> task.deadline = 16);
    system =
        system.withTasks(
            Stream.concat(Stream.of(control), system.tasks().stream().skip(1)).toList());
    new CExport(system, DevicePolicy.NONE, () -> null, "arm_2").write(folder, false);
    String output = make("preemptive", "JOBS=3000 SHIFT=4");
    assertTrue(output.contains("covers that") && output.contains("0 overruns and 0 late"), output);
    assertTrue(row(output, "log")[1] > 0 && row(output, "log")[1] < row(output, "log")[0], output);
  }

  @Test
  void theLinuxExampleRunsItsJobsAndSaysHowItWasScheduled() {
    Tools.need("make", "cc");
    assumeTrue(System.getProperty("os.name").equals("Linux"), "this is not Linux");
    Tools.export(Tools.everyFeature(), DevicePolicy.DENSITY, folder);
    String output = make("linux", "SECONDS=1");
    assertTrue(output.contains("SCHED_FIFO"), output);
    // How many jobs meet their deadlines depends on the machine, but some are run to their end.
    assertTrue(
        Stream.of("control", "sensor", "video", "log")
            .anyMatch(task -> row(output, task)[1] < row(output, task)[0]),
        output);
  }
}
