package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.cli.Harness.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateTest {
  @TempDir Path folder;

  private Path system(String text) throws IOException {
    return Files.writeString(folder.resolve("system.yaml"), text);
  }

  @Test
  void eachTaskHasItsJobsMissesAndResponseTimes() throws IOException {
    // In each 40 ms, "bulk" fills 0-25. So "fast" misses twice, then ends after 7 ms and after 2.
    Path file =
        system(
            """
        tick: 1us
        tasks:
          - {name: bulk, kind: hard, computation: 25ms, deadline: 40ms, interarrival: 40ms, priority: 1}
          - {name: fast, kind: soft, computation: 2ms, deadline: 10ms, interarrival: 10ms, cost: 3, priority: 2}
          - {name: never, kind: soft, computation: 20ms, deadline: 40ms, interarrival: 40ms, cost: 1, priority: 3}
        """);
    JsonNode json =
        call("evaluate", file, "--agent", "fixed-priority", "--ticks", "4e6", "--json").json();
    assertThat(json.get("tasks").toString())
        .isEqualTo(
            """
        [{"name":"bulk","jobs":100,"misses":0,"longest_miss_run":0,"mean_response":25000.0,"p99_response":25000,"max_response":25000},\
        {"name":"fast","jobs":400,"misses":200,"longest_miss_run":2,"mean_response":4500.0,"p99_response":7000,"max_response":7000},\
        {"name":"never","jobs":100,"misses":100,"longest_miss_run":100,"mean_response":null,"p99_response":null,"max_response":null}]""");
    assertThat(json.get("jobs").asInt()).isEqualTo(600);
    assertThat(json.get("cost_per_second").asDouble()).isCloseTo(175, within(1e-9));
    assertThat(call("evaluate", file, "--agent", "fixed-priority").out())
        .contains("per second", "4.5 ms");
  }

  @Test
  void hardMissesOfTheWarmUpAreToldApartFromThoseInTheTable() throws IOException {
    // The warm-up is five periods long, and an idle CPU misses once in each period.
    Path file =
        system("tasks: [{name: a, kind: hard, computation: 1, deadline: 2, interarrival: 4}]");
    assertThat(call("evaluate", file, "--agent", "idle", "--shield", "none", "--ticks", 400).out())
        .contains("105  UNSAFE (5 in the warm-up")
        .containsPattern("a +100 +100 ");
  }

  @Test
  void aSearchTellsItsNodesAndWarnsOfTooSmallABudget() throws IOException {
    String search = "evaluate 2H5S --agent mcts --set prior=generalist --ticks 200 --json --set ";
    Harness.Result enough = call((Object[]) (search + "nodes=200").split(" "));
    assertThat(enough.json().get("nodes_per_decision").asDouble()).isBetween(20.0, 200.0);
    assertThat(enough.err()).doesNotContain("warning");
    assertThat(call((Object[]) (search + "milliseconds=1e-6").split(" ")).err())
        .contains("warning: the search's budget is too small to change any choice", "milliseconds");
    JsonNode rule = call("evaluate", "2H5S", "--agent", "edf", "--ticks", 200, "--json").json();
    assertThat(rule.get("nodes_per_decision").isNull()).isTrue();
  }

  @Test
  void aLateJobIsOneMissWithAResponseTime() throws IOException {
    Path file =
        system(
            "tasks: [{name: a, kind: soft, computation: 3, deadline: 2, interarrival: 5, cost: 1, preemptive: false}]");
    JsonNode json = call("evaluate", file, "--agent", "edf", "--ticks", "500", "--json").json();
    assertThat(json.at("/tasks/0").toString())
        .contains("\"jobs\":100,\"misses\":100,\"longest_miss_run\":100,\"mean_response\":3.0");
    assertThat(json.get("cost_per_second").isNull()).isTrue();
  }

  @Test
  void thePercentileLiesBetweenTheCommonTimeAndTheLongest() throws IOException {
    Path file =
        system(
            "tasks: [{kind: hard, computation: {5001: 0.995, 9000: 0.005}, deadline: 9000, interarrival: 9000}]");
    JsonNode task =
        call("evaluate", file, "--agent", "edf", "--ticks", "9e7", "--json").json().at("/tasks/0");
    assertThat(task.get("p99_response").asInt()).isBetween(5001, 5011);
    assertThat(task.get("max_response").asInt()).isEqualTo(9000);
  }

  @Test
  void aHardOverrunIsCountedAndMarkedUnsafe() throws IOException {
    Path file = system("tasks: [{kind: hard, computation: 4, deadline: 4, interarrival: 10}]");
    var result =
        call(
            "evaluate", file, "--agent", "density", "--overrun", "0.1", "--ticks", "1e5", "--json");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.json().get("overruns").asInt()).isBetween(900, 1100);
    assertThat(result.json().get("hard_misses").asInt()).isBetween(900, 1100);
  }

  @Test
  void aReplayKeepsTheOrderOfTheTrace() throws IOException {
    Path file =
        system(
            "{tick: 1ms, tasks: [{name: a, kind: soft, computation: {1: 0.5, 5: 0.5}, deadline: 4, interarrival: {10: 0.5, 20: 0.5}, cost: 1}]}");
    StringBuilder rows = new StringBuilder("task,release (ms),execution time (ms)\n");
    for (int job = 0; job < 40; job++) {
      rows.append(
          "a,%s,%s\n".formatted(job * 10 + (job > 30 ? 12 : 0), job >= 10 && job < 30 ? 5 : 0.5));
    }
    Path trace = Files.writeString(folder.resolve("trace.csv"), rows);
    JsonNode json = call("evaluate", file, "--agent", "edf", "--replay", trace, "--json").json();
    assertThat(json.at("/tasks/0").toString())
        .contains("\"jobs\":40,\"misses\":20,\"longest_miss_run\":20");
    assertThat(json.get("ticks").asInt()).as("the gap of 22 ms is played as 20").isEqualTo(404);
  }

  @Test
  void aReplayNamesWhatTheSystemDoesNotAllow() throws IOException {
    Path file =
        system(
            "{tick: 1ms, tasks: [{name: a, kind: hard, computation: 2, deadline: 4, interarrival: 10}, {name: b, kind: hard, computation: 1, deadline: 9, interarrival: 9}]}");
    Path trace =
        Files.writeString(
            folder.resolve("trace.csv"),
            "task,release (ms),execution time (ms)\na,0,2\nz,1,1\na,7,6\na,17,1\n");
    var result = call("evaluate", file, "--agent", "edf", "--replay", trace, "--json");
    assertThat(result.err())
        .contains("1 gaps below", "\"z\" are not played", "\"b\", so those are drawn");
    assertThat(result.json().get("overruns").asInt()).isOne();
    assertThat(result.status()).isOne();
    Files.writeString(trace, "task,release (ms),execution time (ms)\nz,1,1\nz,5,1\n");
    assertThat(call("evaluate", file, "--agent", "edf", "--replay", trace).err())
        .contains("same names");
  }

  @Test
  void aBadShareIsExplained() {
    assertThat(call("evaluate", "2H5S", "--agent", "edf", "--overrun", "5").err())
        .contains("5.0 is out of range", "0.01");
    assertThat(call("evaluate", "2H5S", "--agent", "edf", "--overrun-factor", "2").status())
        .isEqualTo(2);
  }
}
