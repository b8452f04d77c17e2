package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportLibraryTest {
  @TempDir Path folder;

  private Harness.Result export(int status, Object system, Object... more) {
    Stream<Object> head = Stream.of("export", system, "--format", "c", "--out", out());
    Harness.Result result = Harness.call(Stream.concat(head, Stream.of(more)).toArray());
    assertThat(result.status()).as("%s", result).isEqualTo(status);
    return result;
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Path system(String text) throws IOException {
    return Files.writeString(folder.resolve("system.yaml"), text);
  }

  @Test
  void itListsItsFilesAndReplacesNoneUnasked() throws IOException {
    JsonNode json = export(0, "1H2S", "--agent", "density", "--json").json();
    assertThat(json.get("files")).allMatch(file -> Files.exists(Path.of(file.asText())));
    assertThat(json.get("files").toString()).contains("safesched.h", "safesched_policy.c");
    assertThat(json.get("warnings").toString()).contains("no switch_time");

    Path own = Files.writeString(out().resolve("own.c"), "");
    assertThat(export(2, "1H2S", "--agent", "none").err()).contains("--force");
    export(0, "1H2S", "--agent", "none", "--force");
    assertThat(own).exists();
    assertThat(out().resolve("safesched_policy.c")).doesNotExist();
  }

  @Test
  void otherRulesAreRefusedWithTheNearestThatWorks() {
    assertThat(export(2, "1H2S", "--agent", "rate-monotonic").err())
        .contains("--agent fixed-priority");
    assertThat(export(2, "1H2S", "--agent", "densty").err()).contains("density");
    assertThat(export(2, "1H2S").err()).contains("--agent none");
    assertThat(out()).doesNotExist();
  }

  @Test
  void anotherTrainedAgentIsDistilledAndTheLossIsTold() {
    Path solved = folder.resolve("solved");
    Harness.call("solve", "1H2S", "--out", solved);
    Object[] options = {"--agent", solved, "--set", "steps=100000", "--set", "lessons=2000"};
    assertThat(export(0, "1H2S", options).out())
        .contains("distilled from " + solved, "bytes of flash", "On fresh jobs");
    assertThat(out().resolve("safesched_policy.c")).content().contains("look-up tables");
    // With the usual steps, a refusal that came after the training would take many seconds.
    assertThat(export(2, "1H2S", "--agent", "tables").err())
        .contains("--force")
        .doesNotContain("training");
  }

  @Test
  void theGeneralistIsDistilledWithTheWeightsThatAreAskedFor() throws IOException {
    Path retired = Files.createFile(Files.createDirectories(out()).resolve("safesched_outlook.h"));
    String options = "--agent generalist --force --json --set steps=0 --set lessons=2000 --set ";
    JsonNode small = export(0, "1H3S", (Object[]) (options + "weights=small").split(" ")).json();
    assertThat(small.get("agent").asText()).isEqualTo("generalist");
    assertThat(small.get("distilled").asBoolean()).isTrue();
    assertThat(out().resolve("safesched_policy.c")).content().contains("look-up tables");
    assertThat(retired).doesNotExist();
    JsonNode usual =
        export(0, "1H3S", (Object[]) (options + "learning_rate=0.1").split(" ")).json();
    assertThat(usual.at("/start/mean_cost").asDouble())
        .isNotCloseTo(small.at("/start/mean_cost").asDouble(), within(1e-6));
    assertThat(export(2, "1H3S", (Object[]) (options + "weights=tiny").split(" ")).err())
        .contains("weights tiny");
  }

  @Test
  void badOptionsAreRefused() {
    for (String prefix : new String[] {"9x", "../x", "A", "uint32", "time", "count", ""}) {
      assertThat(export(2, "1H2S", "--agent", "edf", "--prefix", prefix).err()).contains("prefix");
    }
    assertThat(export(2, "1H2S", "--agent", "edf", "--shield", "none").err()).contains("mgs");
    assertThat(export(2, "1H2S", "--agent", "edf", "--set", "a=1").err()).contains("--set");
    assertThat(out()).doesNotExist();
  }

  @Test
  void whatIsNotProvenSafeIsRefused() throws IOException {
    String task = "  - {kind: hard, computation: %s, deadline: %s, interarrival: 10%s}\n";
    Path overloaded = system("tasks:\n" + task.formatted(2, 3, "").repeat(2));
    assertThat(export(1, overloaded, "--agent", "edf").err()).contains("proven schedulable");

    Path unread = system("caveats: [{unread: a column}]\ntasks:\n" + task.formatted(2, 3, ""));
    assertThat(export(1, unread, "--agent", "edf").err()).contains("no verdict");

    // Only a scheduler that knows the two never meet can run this.
    Path byGame =
        system(
            "preemptive: false\ntasks:\n"
                + task.formatted(2, 2, "")
                + task.formatted(2, 2, ", first_arrival: 5"));
    assertThat(Harness.call("check", byGame).status()).isZero();
    assertThat(export(1, byGame, "--agent", "edf").err()).contains("table of its states");
    assertThat(out()).doesNotExist();
  }

  @Test
  void itWarnsWhereAHardJobCannotWaitForADecisionToIdle() throws IOException {
    String text =
        "switch_time: 3\ntasks:\n  - {kind: hard, computation: 2, deadline: %s, interarrival: 10}\n";
    assertThat(export(0, system(text.formatted(6)), "--agent", "edf").err()).contains("to idle");
    assertThat(export(0, system(text.formatted(7)), "--agent", "edf", "--force").err()).isEmpty();
  }
}
