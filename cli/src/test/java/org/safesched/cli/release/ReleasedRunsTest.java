package org.safesched.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.Solution;
import org.safesched.agents.exact.Solver;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/** Seeds, baselines and saved agents give the runs that they gave in the first release. */
class ReleasedRunsTest {
  private static final List<ShieldKind> SHIELDS =
      List.of(ShieldKind.MGS, ShieldKind.EDF, ShieldKind.NONE);

  @Test
  void aSeedGivesTheSameJobs() throws IOException {
    List<String> facts = new ArrayList<>();
    for (String name : List.of("example1", "1H2S", "2H5S", "70-tasks", "sporadic-1us")) {
      for (long seed : new long[] {0, 1, -7, Long.MAX_VALUE}) {
        facts.add(name + " seed " + seed + ": " + jobs(Pins.FIRST.system(name), seed));
      }
    }
    Pins.FIRST.check("jobs.txt", facts);
  }

  @Test
  void theBaselinesMissTheSameJobs() throws IOException {
    List<String> facts = new ArrayList<>();
    for (String name : List.of("2H5S", "30-tasks", "drone-100us", "drone-1us")) {
      TaskSystem system = Pins.FIRST.system(name);
      for (String agent : List.of("idle", "edf", "rate-monotonic")) {
        for (ShieldKind shield : SHIELDS) {
          AgentContext context = AgentContext.of(system).withShield(shield);
          String run = run(system, shield, () -> Agents.create(agent, context), false);
          facts.add(String.join(" ", name, agent, shield + ":", run));
        }
      }
    }
    Pins.FIRST.check("misses.txt", facts);
  }

  @Test
  void savedAgentsMakeTheSameChoices() throws IOException {
    if (Pins.FIRST.writing()) {
      save("tables-coarse", "tables", drone(Map.of("steps", 400_000, "arity", 1)));
      save("tables-pairs", "tables", pairs());
      save("dqn-holding", "dqn", holdingDqn());
    }
    List<String> facts = new ArrayList<>();
    for (String name : List.of("tables-coarse", "tables-pairs", "dqn-holding")) {
      TaskSystem system = Agents.load(Pins.FIRST.file(name)).provenance().system();
      facts.add(
          name
              + ": "
              + run(system, ShieldKind.MGS, () -> Agents.load(Pins.FIRST.file(name)), true));
    }
    Pins.FIRST.check("agents.txt", facts);
  }

  @Test
  void aCheckpointResumesWhereItStopped(@TempDir Path folder) throws IOException {
    if (Pins.FIRST.writing()) {
      Path live = folder.resolve("live.bin");
      Agents.create(
          "dqn",
          holdingDqn()
              .withCheckpoint(live)
              .withListener((steps, metrics, agent) -> keepIfHalfway(live, steps)));
    }
    List<Long> reports = new ArrayList<>();
    AgentContext context =
        holdingDqn()
            .withCheckpoint(Pins.FIRST.copy("checkpoint.bin", folder))
            .withListener((steps, metrics, agent) -> reports.add(steps));

    TrainedAgent agent = (TrainedAgent) Agents.create("dqn", context);

    assertThat(agent.provenance().steps()).isGreaterThanOrEqualTo(40_000);
    Pins.FIRST.check("checkpoint.txt", List.of("first report after " + reports.get(0) + " ticks"));
  }

  @Test
  @Tag("slow")
  void theOptimumOf2H5SIsTheSame() {
    Solution solution = Solver.of(AgentContext.of(Pins.FIRST.system("2H5S"))).solve();

    assertThat(solution.lower()).isCloseTo(1.902826, within(2e-6));
    assertThat(solution.upper()).isCloseTo(1.902826, within(2e-6));
  }

  /** Serves the tasks in file order, since only a job's finish shows its computation time. */
  private static String jobs(TaskSystem system, long seed) {
    Simulator simulator = new Simulator(system, seed);
    List<String> events = new ArrayList<>();
    for (long now = 1, end = ticks(system); now <= end; now++) {
      int first = simulator.state().nextPending(0);
      Tick tick = simulator.step(first < 0 ? system.size() : first);
      if (tick.finished()) {
        events.add(now + ":" + tick.action() + "=" + tick.work());
      }
      for (int task = tick.nextArrived(0); task >= 0; task = tick.nextArrived(task + 1)) {
        events.add(now + ":+" + task);
      }
    }
    return "%s events, hash %08x, from %s"
        .formatted(events.size(), events.hashCode(), events.subList(0, 8));
  }

  /** Plays once tick by tick and once unwatched, when the evaluator is free to skip ahead. */
  private static String run(
      TaskSystem system, ShieldKind shield, Supplier<Agent> agent, boolean withActions) {
    Evaluator evaluator =
        Evaluator.of(system).withShield(shield).withSeed(3).withWarmUp(0).withTicks(ticks(system));
    long[] hash = {0};
    Evaluation watched =
        evaluator
            .withListener(
                (chosen, tick, next) -> {
                  hash[0] = 31 * hash[0] + (withActions ? tick.action() : 0);
                  for (int task = tick.nextMissed(0); task >= 0; task = tick.nextMissed(task + 1)) {
                    hash[0] = 31 * hash[0] + task + 1;
                  }
                })
            .evaluate(agent.get());
    return "misses %s, unwatched %s, hash %016x"
        .formatted(
            misses(system, watched), misses(system, evaluator.evaluate(agent.get())), hash[0]);
  }

  private static List<Long> misses(TaskSystem system, Evaluation run) {
    return IntStream.range(0, system.size()).mapToObj(run::misses).toList();
  }

  private static long ticks(TaskSystem system) {
    return system.name().endsWith("-1us") ? 600_000 : 30_000;
  }

  private static AgentContext drone(Map<String, ?> settings) {
    return AgentContext.of(Pins.FIRST.system("drone-100us")).withSettings(Settings.of(settings));
  }

  /** Three of the drone's tasks, as tables over all its pairs would be a large file. */
  private static AgentContext pairs() {
    AgentContext context = drone(Map.of("steps", 400_000, "arity", 2, "advised", false));
    TaskSystem drone = context.system();
    return context.withSystem(
        TaskSystem.of("part", List.of(drone.task(1), drone.task(3), drone.task(4))));
  }

  private static AgentContext holdingDqn() {
    return drone(Map.of("steps", 40_000, "width", 8, "environments", 4, "batch", 16, "replay", 64));
  }

  private static void save(String name, String agent, AgentContext context) {
    Agents.save((TrainedAgent) Agents.create(agent, context), Pins.FIRST.file(name));
  }

  private static void keepIfHalfway(Path live, long steps) {
    try {
      if (steps >= 30_000 && !Files.exists(Pins.FIRST.file("checkpoint.bin"))) {
        Files.copy(live, Pins.FIRST.file("checkpoint.bin"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
