package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.Distribution;
import org.safesched.env.Feature;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.TaskDraft;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.SupplyRule;
import org.safesched.testing.ChipSystems;

/** Drives exported libraries on a simulated chip, with late picks, stolen time and sections. */
class ChipTest {
  // The places of the numbers that device/tests/chip.c prints.
  private static final int TRUE_HARD_MISSES = 1;
  private static final int HARD_MISSES = 3;
  private static final int OVERRUNS = 5;
  private static final int EARLY_RELEASES = 6;
  private static final int LATE_CALLS = 8;
  private static final int BAD_CALLS = 9;

  @TempDir Path folder;

  private long[] play(int seed, int decisions, int overrunsPerThousand) {
    String printed =
        Tools.shell(folder, "./chip %s %s %s".formatted(seed, decisions, overrunsPerThousand));
    return Stream.of(printed.split(" ")).mapToLong(Long::parseLong).toArray();
  }

  /** Returns how many decisions kept every hard deadline, and broke no assumption. */
  private long keeps(TaskSystem system, DevicePolicy policy, int decisions, String options) {
    Tools.export(system, policy, folder);
    Tools.build(folder, "chip", options);
    long[] sound = play(1, decisions, 0);
    for (int count :
        List.of(TRUE_HARD_MISSES, HARD_MISSES, OVERRUNS, EARLY_RELEASES, LATE_CALLS, BAD_CALLS)) {
      assertEquals(0, sound[count], () -> "count " + count + " of\n" + TaskSystems.toYaml(system));
    }
    assertEquals(
        0, play(2, decisions / 5, 300)[TRUE_HARD_MISSES], () -> TaskSystems.toYaml(system));
    return sound[0];
  }

  private static TaskSystem draw(int seed) {
    for (long tried = seed * 1000L; ; tried++) {
      var system =
          ChipSystems.tight(
              tried,
              2 + seed % 4,
              30 + 40 * (seed % 4),
              200,
              one -> SupplyRule.of(one.structure()).admits(DemandRule.MOST_WORK));
      if (system.isPresent()) {
        return system.get();
      }
    }
  }

  @Test
  void theMotorControllerKeepsItsHardDeadlines() {
    keeps(ChipSystems.motor(), DevicePolicy.DENSITY, 100_000, "-O0");
  }

  /** The chip counts each deadline from the job's arrival, which the library is never told. */
  @ParameterizedTest
  @EnumSource(names = {"NONE", "EMBEDDED"})
  @Tag("slow")
  void aSporadicTaskWithJitterKeepsItsTrueDeadlines(DevicePolicy policy) {
    TaskSystem system = withJitterOnFault(Map.of(10, 0.5, 90, 0.5));
    keeps(system, policy, 100_000, Tools.SANITIZED);
    assertTrue(
        CExport.ofShield(system, CExport.PREFIX).warnings().stream()
            .anyMatch(warning -> warning.contains("due 110 ticks after its release")));
  }

  @Test
  void aSporadicTaskWhoseJitterCanReachItsDeadlineIsRefused() {
    TaskSystem system =
        TaskSystems.parse(
            """
            version: 3
            tasks:
              - {name: a, kind: hard, computation: 2, deadline: 8, interarrival: 20, jitter: {0: 0.5, 6: 0.5}, sporadic: true}
              - {name: b, kind: soft, computation: 2, deadline: 4, interarrival: 20, jitter: {0: 0.5, 4: 0.5}, sporadic: true, cost: 1}
            """,
            "two");
    var refusal =
        assertThrows(RefusedException.class, () -> CExport.ofShield(system, CExport.PREFIX));
    assertTrue(refusal.getMessage().contains("\"b\" is sporadic, and its jitter can reach"));
  }

  private static TaskSystem withJitterOnFault(Map<Integer, Double> jitter) {
    TaskSystem motor = ChipSystems.motor();
    return motor.withTasks(
        motor.tasks().stream()
            .map(
                task ->
                    task.sporadic()
                        ? new TaskDraft(task.structure())
                            .task(
                                task.computation(),
                                Distribution.fixed(300),
                                Distribution.of(jitter))
                        : task)
            .toList());
  }

  @Test
  void itMissesIfItsLibraryIsNotToldOfItsInterrupts() {
    Tools.exportUnaware(ChipSystems.motor(), DevicePolicy.DENSITY, folder);
    Tools.build(folder, "chip", "-O0");
    long[] counts = play(1, 100_000, 0);
    assertTrue(counts[TRUE_HARD_MISSES] > 100, counts[TRUE_HARD_MISSES] + " misses");
    assertTrue(counts[HARD_MISSES] >= counts[TRUE_HARD_MISSES], "the library counted too few");
  }

  /** With so great a burst, no scan is sure of the later slacks before its look-ahead ends. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  @Tag("slow")
  void aScanThatEndsEarlyChangesNoChoice(int seed) {
    Tools.export(seed == 0 ? ChipSystems.motor() : draw(seed), DevicePolicy.NONE, folder);
    Tools.build(folder, "chip", "-O2");
    long[] early = play(1, 200_000, 0);
    Tools.shell(
        folder,
        "printf '#undef SAFESCHED_BURST\\n#define SAFESCHED_BURST 0x20000000U\\n' >>safesched_config.h");
    Tools.build(folder, "chip", "-O0");
    assertArrayEquals(play(1, 200_000, 0), early);
  }

  @Test
  @Tag("slow")
  void randomSystemsKeepThemForTenMillionDecisionsUnderTheSanitizers() {
    Set<Feature> seen = EnumSet.noneOf(Feature.class);
    List<DevicePolicy> policies =
        List.of(
            DevicePolicy.NONE,
            DevicePolicy.DENSITY,
            DevicePolicy.NONE,
            DevicePolicy.ADMISSION,
            DevicePolicy.NONE);
    long decisions = 0;
    for (int seed = 0; seed < Integer.getInteger("safesched.systems", 12); seed++) {
      TaskSystem system = draw(seed);
      seen.addAll(system.structure().features());
      decisions += keeps(system, policies.get(seed % policies.size()), 850_000, Tools.SANITIZED);
    }
    assertEquals(Feature.VERSION_3, seen);
    assertTrue(decisions >= 10_000_000, decisions + " decisions");
  }
}
