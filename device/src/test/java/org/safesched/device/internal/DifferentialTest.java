package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.embedded.internal.RandomTables;
import org.safesched.device.internal.DeviceTrace.Overruns;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.shields.Schedulability;
import org.safesched.shields.internal.DemandRule;
import org.safesched.testing.Checkout;
import org.safesched.testing.MixedSystems;
import org.safesched.testing.SmallSystems;

/** Holds the C library to the Java shield and agents, event by event. */
class DifferentialTest {
  private static final Predicate<Structure> SWITCHES = system -> system.switchTime() > 0;
  private static final Predicate<Structure> SLICED =
      system -> {
        DemandRule rule = DemandRule.of(system);
        return IntStream.range(0, system.size()).anyMatch(rule::sliced);
      };
  private static final Predicate<Structure> JITTERS =
      any(task -> task.critical() && task.jitter().max() > 0);
  private static final Predicate<Structure> BLOCKS = any(task -> !task.preemptive());
  private static final Predicate<Structure> GUARANTEES = any(task -> task.guarantee().present());
  private static final Predicate<Structure> EVERYTHING =
      SWITCHES.and(JITTERS).and(BLOCKS).and(GUARANTEES);
  private static final List<Predicate<Structure>> KINDS =
      List.of(
          Structure::basic,
          EVERYTHING,
          SWITCHES.and(SLICED),
          JITTERS.and(SWITCHES.negate()),
          GUARANTEES.and(SWITCHES.negate()),
          BLOCKS.and(SWITCHES.negate()),
          SWITCHES.and(SLICED).and(GUARANTEES),
          SWITCHES.and(any(TaskStructure::preemptive).negate()));

  @TempDir Path folder;

  private static Predicate<Structure> any(Predicate<TaskStructure> test) {
    return system -> system.tasks().stream().anyMatch(test);
  }

  /** Draws systems until one of a kind can be exported. */
  private static TaskSystem draw(long seed, Predicate<Structure> kind) {
    Random random = new Random(seed * 1_000_003 + 17);
    while (true) {
      int hard = 1 + random.nextInt(3);
      int soft = 2 + random.nextInt(4);
      int gap = 8 + random.nextInt(30);
      TaskSystem system =
          random.nextInt(8) == 0
              ? SmallSystems.random(random.nextInt(), hard, soft, gap)
              : MixedSystems.random(random.nextInt(), hard, soft, gap, 1 + random.nextInt(4));
      if (random.nextInt(8) == 0) {
        List<Task> tasks = system.tasks().stream().map(task -> task.withPreemptive(false)).toList();
        system = system.withTasks(tasks);
      }
      if (kind.test(system.structure())
          && DemandRule.of(system.structure()).serves()
          && Assessment.of(system).proven()) {
        return system;
      }
    }
  }

  /** Returns how many decisions were compared. */
  private long compareShields(TaskSystem system, int seed, int length, String options) {
    Tools.export(system, DevicePolicy.NONE, folder);
    Tools.build(folder, "trace", options);
    var sound = new DeviceTrace(system, folder, seed, length, Overruns.NONE).replay(null, false);
    var ticked =
        new DeviceTrace(system, folder, seed + 1, length / 10, Overruns.NONE).replay(null, true);
    assertTrue(sound.forbidding() > 0, "the shield of " + system.name() + " had nothing to do");
    new DeviceTrace(system, folder, seed + 2, length / 5, Overruns.ANY).replay(null, false);
    new DeviceTrace(system, folder, seed + 3, length / 5, Overruns.STOPPABLE).replay(null, true);
    return sound.decisions() + ticked.decisions();
  }

  @Test
  void theShieldAgreesOnEveryKindOfSystem() {
    for (int kind = 0; kind < KINDS.size(); kind++) {
      compareShields(draw(kind, KINDS.get(kind)), kind, 10_000, "-O0");
    }
  }

  @Test
  void aGuaranteeThatAnOverrunBreaksCostsNoHardDeadline() {
    breakGuarantees(TaskSystems.read(Checkout.system("soft-overrun.yaml")), 0);
  }

  @Test
  @Tag("slow")
  void noOverrunOfPreemptiveSoftJobsMakesAHardTaskMiss() {
    Predicate<Structure> breakable =
        any(task -> task.preemptive() && task.guarantee().present())
            .and(system -> DemandRule.of(system).admits())
            .and(system -> Schedulability.margin(system).orElse(2) < 1.3);
    for (int seed = 0; seed < 14; seed++) {
      breakGuarantees(draw(200 + seed, KINDS.get(1 + seed % 6).and(breakable)), seed);
    }
  }

  /** The replay fails if a hard task misses. */
  private void breakGuarantees(TaskSystem system, int seed) {
    Tools.export(system, DevicePolicy.NONE, folder);
    Tools.build(folder, "trace", "-O0");
    var replay =
        new DeviceTrace(system, folder, seed, 30_000, Overruns.STOPPABLE).replay(null, true);
    assertTrue(replay.hardMisses() > 0, "no guarantee of " + system.name() + " broke");
  }

  @Test
  @Tag("slow")
  void theShieldAgreesForTenMillionDecisionsUnderTheSanitizers() {
    long decisions = compareShields(Tools.flight(), 1, 200_000, Tools.SANITIZED);
    for (int seed = 0; seed < 16; seed++) {
      TaskSystem system = draw(100 + seed, KINDS.get(seed % KINDS.size()));
      decisions += compareShields(system, seed, 600_000, Tools.SANITIZED);
    }
    assertTrue(decisions >= 10_000_000, decisions + " decisions");
  }

  @ParameterizedTest
  @EnumSource(names = {"EDF", "FIXED_PRIORITY", "DENSITY", "ADMISSION"})
  void aPolicyChoosesAsItsAgentDoes(DevicePolicy policy) {
    comparePolicies(draw(policy.ordinal(), EVERYTHING), policy, 20_000, "-O0");
  }

  /** Random tables make every row matter, in both widths. */
  @Test
  void theEmbeddedPolicyMakesTheVerySameChoicesOnEveryKindOfSystem() {
    for (int kind = 0; kind < KINDS.size(); kind++) {
      compareTables(draw(50 + kind, KINDS.get(kind)), kind % 2 == 1, 10_000, "-O0");
    }
  }

  @Test
  @Tag("slow")
  void theEmbeddedPolicyAgreesAtRealTimeScalesUnderTheSanitizers() {
    compareTables(Tools.flight(), false, 100_000, Tools.SANITIZED);
    for (String name : List.of("engine.txt", "20+80.txt")) {
      compareTables(TaskSystems.read(Checkout.system(name)), false, 50_000, Tools.SANITIZED);
    }
  }

  private void compareTables(TaskSystem system, boolean narrow, int length, String options) {
    Agent agent = RandomTables.agent(system, narrow);
    new CExport(system, DevicePolicy.EMBEDDED, () -> agent, CExport.PREFIX).write(folder, true);
    Tools.build(folder, "trace", options);
    var replay = new DeviceTrace(system, folder, 1, length, Overruns.NONE).replay(agent, false);
    assertTrue(replay.choices() > length / 20, replay::toString);
    assertEquals(0, replay.disagreements(), system.name());
  }

  @ParameterizedTest
  @EnumSource(names = {"DENSITY", "ADMISSION"})
  @Tag("slow")
  void wholeNumbersCostAtMostOnePercent(DevicePolicy policy) {
    for (TaskSystem system : List.of(Tools.flight(), TaskSystems.builtIn("2H5S"))) {
      comparePolicies(system, policy, 200_000, Tools.SANITIZED);
    }
  }

  @Test
  @Tag("slow")
  void theShieldAgreesAtAHundredTasks() {
    compareShields(TaskSystems.read(Checkout.system("20+80.txt")), 0, 100_000, Tools.SANITIZED);
  }

  private void comparePolicies(TaskSystem system, DevicePolicy policy, int length, String options) {
    Agent agent = Agents.create(policy.toString(), AgentContext.of(system));
    Tools.export(system, policy, folder);
    Tools.build(folder, "trace", options);
    DeviceTrace trace = new DeviceTrace(system, folder, 1, length, Overruns.NONE);
    DeviceTrace.Replay replay = trace.replay(agent, false);
    double cost = trace.costOf(agent);
    if (Boolean.getBoolean("safesched.figures")) {
      System.out.printf("%s on %s: %s; in Java it costs %s%n", policy, system.name(), replay, cost);
    }
    boolean exact = policy == DevicePolicy.EDF || policy == DevicePolicy.FIXED_PRIORITY;
    assertTrue(replay.choices() > length / 20 && cost > 0, replay::toString);
    assertTrue(replay.disagreements() <= (exact ? 0 : replay.choices() / 50), replay::toString);
    // The slack that a sporadic task adds wakes neither side, so each finds it at its own next
    // pick.
    exact &= !ShieldConstants.asExported(system).structure().features().contains(Feature.SPORADIC);
    assertEquals(cost, replay.cost(), cost * (exact ? 1e-9 : 0.01), system.name());
  }
}
