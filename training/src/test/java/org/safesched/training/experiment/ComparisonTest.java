package org.safesched.training.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.Agent;
import org.safesched.agents.Agents;
import org.safesched.env.ActionFilter;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;

class ComparisonTest {
  /**
   * One of the two jobs fits, and the priorities pick the cheap one: 9 in 4 ticks, and at best 1.
   */
  private static final String MISRANKED =
      """
      name: misranked
      tick: 1ms
      tasks:
        - {name: control, kind: hard, computation: 1, deadline: 4, interarrival: 4, priority: 1}
        - {name: cheap, kind: soft, computation: 3, deadline: 4, interarrival: 4, cost: 1, priority: 2}
        - {name: dear, kind: soft, computation: 3, deadline: 4, interarrival: 4, cost: 9, priority: 3}
      """;

  private static final Agent IDLER = (state, allowed) -> allowed.idle();

  @TempDir Path dir;

  @Test
  void theVerdictLeadsWithTheGainOverTheCurrentSchedulerInRealUnits() {
    Report report = brief(system(MISRANKED), "density").run(dir);

    assertThat(report.verdict())
        .startsWith("density costs 88.89% ± 0.00% less than the current scheduler (fixed-priority)")
        .contains("saves 2000 ± 0 per second", "at 250.0 ± 0.0 per second");
    assertThat(report.standings())
        .extracting(it -> it.label() + " " + it.shield() + " " + it.cost().mean())
        .containsExactly("density mgs 0.25", "fixed-priority (current) none 2.25");
    JsonNode json = Json.parse(report.toJson());
    assertThat(json.at("/results/0/cost_per_second").asDouble()).isEqualTo(250);
    assertThat(json.at("/gain/saving").asDouble()).isEqualTo(2);
    assertThat(json.at("/results/1/tasks/1/max_response").asInt()).isEqualTo(4);
    assertThat(json.at("/results/1/tasks/2/longest_miss_run").asInt()).isEqualTo(1000);
    assertThat(report.toString()).containsPattern("control +hard +1,000 +0 +0.0% +0 +4 ms");
  }

  @Test
  void theVerdictSaysWhenThereIsNoGainAndWhenTheCurrentSchedulerIsUnsafe() {
    TaskSystem right = system(MISRANKED.replace("priority: 2", "priority: 4"));
    TaskSystem unsafe = system(MISRANKED.replace("priority: 1", "priority: 9"));

    assertThat(brief(right, "density").run(dir).verdict())
        .startsWith(
            "There is no gain in cost over the current scheduler (fixed-priority): density ties");
    assertThat(brief(right, "idle").run(dir).verdict())
        .contains("no gain", "idle costs 2250 ± 0 per second more");
    assertThat(brief(unsafe, "density").run(dir).verdict())
        .contains("The current scheduler is UNSAFE");
    assertThat(brief(right.withScheduler("first-fit"), "density").run(dir).verdict())
        .contains("(first-fit)");
  }

  @Test
  void aStarvedTaskIsNamedWithAGuaranteeThatTheShieldTakes() {
    assertThat(brief(system(MISRANKED), "density").run(dir).cautions())
        .singleElement()
        .asString()
        .contains(
            "density starves \"cheap\": 100% of its jobs miss, up to 1,000 in a row",
            "any guarantee");
    TaskSystem tight =
        system(
            MISRANKED.replace(
                "computation: 3, deadline: 4, interarrival: 4, cost: 9",
                "computation: 4, deadline: 4, interarrival: 4, cost: 9"));
    assertThat(brief(tight, "density").run(dir).cautions())
        .last()
        .asString()
        .contains("\"dear\"", "no guarantee");
    TaskSystem shared =
        system(
            MISRANKED
                .replace("cost: 9,", "cost: 9, guarantee: 1 of 1,")
                .replace(
                    "3, deadline: 4, interarrival: 4, cost: 9",
                    "4, deadline: 16, interarrival: 16, cost: 9"));
    assertThat(brief(shared, "idle").run(dir).cautions())
        .singleElement()
        .asString()
        .contains("up to \"guarantee: ");
  }

  @Test
  void caveatsStandBesideTheVerdictAndAnUnreadOneWithholdsIt() {
    TaskSystem system = system(MISRANKED);

    Report ignored =
        brief(system.withCaveats(List.of(new Caveat(Caveat.Kind.IGNORED, "Jitter."))), "edf")
            .run(dir);
    assertThat(ignored.safe()).isTrue();
    assertThat(ignored.toString()).contains("Ignored: Jitter.");
    assertThat(ignored.page()).content().contains("Ignored: Jitter.");

    Report unread =
        brief(system.withCaveats(List.of(new Caveat(Caveat.Kind.UNREAD, "Jitter."))), "edf")
            .run(dir);
    assertThat(unread.safe()).isFalse();
    assertThat(unread.verdict()).startsWith("No verdict on safety");
    assertThat(Json.parse(unread.toJson()).findValuesAsText("safety")).doesNotContain("safe");
  }

  @Test
  void aPartitionIsSummedPerSecondWhateverEachCpusTick() {
    TaskSystem slow = system(MISRANKED.replace("1ms", "2ms")).withName("slow");

    Report report =
        Comparison.ofPartition("both", List.of(system(MISRANKED), slow))
            .withAgents(List.of("idle", "density"))
            .withTicks(4000)
            .withOptimumEffort(0)
            .run(dir);

    JsonNode results = Json.parse(report.toJson()).get("results");
    assertThat(results.findValuesAsText("agent"))
        .containsExactly("density", "idle", "fixed-priority");
    assertThat(results.findValuesAsText("cost_per_second"))
        .containsExactly("375.0", "3750.0", "3375.0");
    assertThat(report.verdict()).contains("saves 3000 ± 0 per second", "Summed over 2 CPUs");
  }

  @Test
  void anAgentGivenAsAnObjectRunsOnTheCallersThreadAndItsExceptionsPass() {
    Set<Thread> threads = new HashSet<>();
    Agent watched =
        (state, allowed) -> {
          threads.add(Thread.currentThread());
          return allowed.idle();
        };
    Comparison comparison = brief(TaskSystems.builtIn("1H2S"), "idle").withSeeds(List.of(1L, 2L));

    List<Standing> standings = comparison.withAgent("mine", watched).run(dir).standings();

    assertThat(threads).containsExactly(Thread.currentThread());
    assertThat(standings).extracting(Standing::label).containsExactlyInAnyOrder("idle", "mine");
    assertThat(standings.get(0).cost()).isEqualTo(standings.get(1).cost());
    Agent broken =
        (state, allowed) -> {
          throw new IllegalStateException("boom");
        };
    assertThatThrownBy(() -> comparison.withAgent("mine", broken).run(dir)).hasMessage("boom");
    assertThatThrownBy(() -> comparison.withAgent("idle", IDLER).run(dir))
        .hasMessageContaining("another label");
  }

  @Test
  void anAgentThatIsAskedEveryTickGetsAPrefixOfALongRun() {
    TaskSystem fine =
        system(
            "tasks: [{kind: soft, cost: 1, computation: 9000, deadline: 40000, interarrival: 40000}]");

    Report report =
        Comparison.of(fine)
            .withAgents(List.of("edf"))
            .withAgent("mine", IDLER)
            .withQuick(true)
            .run(dir);

    JsonNode results = Json.parse(report.toJson()).get("results");
    assertThat(results.at("/0/ticks").asLong()).isGreaterThan(10_000_000);
    assertThat(results.at("/1/ticks").asLong()).isBetween(2_000_000L, 2_070_000L);
  }

  @Test
  void aShieldGivenAsAnObjectIsUsedAndStaysWithTheSavedAgent() {
    ShieldFactory own =
        new ShieldFactory() {
          @Override
          public String name() {
            return "Strict";
          }

          @Override
          public ActionFilter create(Structure structure) {
            return ShieldKind.EDF.create(structure);
          }
        };
    Comparison comparison =
        brief(TaskSystems.builtIn("1H2S"), "tables").withSetting("tables.steps", 2000);

    Standing standing = comparison.withShield(own).run(dir).standings().get(0);

    assertThat(standing.shield()).isEqualTo("strict");
    assertThat(Agents.load(dir.resolve("agents/tables-seed1")).provenance().shieldFactory().id())
        .isEqualTo("strict");
    assertThat(standing.cost())
        .isEqualTo(comparison.withShield(ShieldKind.EDF).run(dir).standings().get(0).cost());
    assertThat(Report.write(dir).complete()).isTrue();
  }

  @Test
  void anExceptionFromTheProgressEndsTheRunAndIsNoTrialsFailure() {
    Comparison comparison = brief(TaskSystems.builtIn("1H2S"), "edf", "idle", "density");

    assertThatThrownBy(
            () ->
                comparison
                    .withProgress(
                        (what, total) ->
                            done -> {
                              throw new CancellationException("stop");
                            })
                    .run(dir))
        .hasMessage("stop");

    assertThat(Report.write(dir).failures()).isEmpty();
    assertThat(comparison.run(dir).complete()).isTrue();
  }

  private static TaskSystem system(String text) {
    return TaskSystems.parse(text, "test", warning -> {});
  }

  private static Comparison brief(TaskSystem system, String... agents) {
    return Comparison.of(system).withAgents(List.of(agents)).withTicks(4000).withOptimumEffort(0);
  }

  @Test
  void aControllersOwnLoopDoesNotPayForOurDecisions() {
    TaskSystem flight = TaskSystems.read(Checkout.root().resolve("examples/device/flight.yaml"));

    String verdict = brief(flight, "density").withTicks(400_000).run(dir).verdict();

    assertThat(verdict)
        .startsWith("There is no gain in cost over the current scheduler (first-fit)")
        .contains("is charged no switch or decision time");
  }

  @Test
  void theReportSaysWhenItsRunsAreTooShortForSlowTasks() {
    TaskSystem system = TaskSystems.read(Checkout.system("one-slow-task.json"));

    Report report = brief(system, "density").run(dir);

    assertThat(report.toString()).contains("The runs of density are too short for the slow tasks");
  }
}
