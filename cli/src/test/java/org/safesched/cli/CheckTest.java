package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safesched.cli.Harness.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  private static final String COOPERATIVE =
      """
      tick: 100us
      preemptive: false
      tasks:
        - {name: loop, kind: hard, computation: 2, deadline: 4, interarrival: 8, jitter: 1, priority: 1}
        - {name: flash, kind: soft, computation: 11, deadline: 20, interarrival: 20, cost: 1, priority: 2}
      """;

  private static final String STAGGERED =
      """
      tasks:
        - {name: a, kind: hard, computation: 2, deadline: 3, interarrival: 6}
        - {name: b, kind: hard, computation: 2, deadline: 3, interarrival: 6, first_arrival: 3}
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("system.yaml"), text);
  }

  @Test
  void aSoftJobThatNeverFitsIsNamedWithWhatWouldHelp() throws IOException {
    // The loop ends at 3, and its next job must start by 10.
    var result = call("check", file(COOPERATIVE));
    assertThat(result.status()).isZero();
    assertThat(result.out())
        .contains(
            "\"flash\" can never be started safely", "jobs of at most 700 us", "Margin: 1.5000")
        .containsPattern("loop +may exceed the deadline +400 us");
    JsonNode json = call("check", file(COOPERATIVE), "--json").json();
    assertThat(json.at("/never_started/0/room").asInt()).isEqualTo(7);
    assertThat(json.at("/response_times/loop").isNull()).isTrue();
    assertThat(json.at("/tasks/0/jitter").asInt()).isEqualTo(1);
    assertThat(json.at("/tasks/0/preemptive").asBoolean(true)).isFalse();
  }

  @Test
  void responseTimesCountJitterAndBlocking() throws IOException {
    JsonNode json = call("check", file(COOPERATIVE.replace("11", "2")), "--json").json();
    assertThat(json.at("/response_times/loop").asInt()).isEqualTo(1 + 1 + 2);
    assertThat(json.get("never_started")).isEmpty();
  }

  @Test
  void aVerdictAndAMarginThatRestOnFirstArrivalsSaySo() throws IOException {
    var result = call("check", file(STAGGERED));
    assertThat(result.status()).isZero();
    assertThat(result.out()).contains("rests on them alone", "Margin: 1.5000", "it is 0.7500 if");
  }

  @Test
  void roundedArrivalsWithholdSuchAVerdict() throws IOException {
    var result = call("check", file("caveats: [{rounded: Periods.}]\n" + STAGGERED), "--json");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.json().get("schedulable").isNull()).isTrue();
    assertThat(result.json().get("margin").isNull()).isTrue();
  }

  @Test
  void whatWasUnreadWithholdsEveryAnswerAndWhatWasIgnoredIsRepeated() throws IOException {
    String light = COOPERATIVE.replace("11", "2");
    var unread = call("check", file("caveats: [{unread: A column.}]\n" + light), "--json");
    assertThat(unread.status()).isEqualTo(1);
    for (String field : new String[] {"/schedulable", "/margin", "/response_times/loop"}) {
      assertThat(unread.json().at(field).isNull()).as(field).isTrue();
    }
    assertThat(unread.json().at("/caveats/0/kind").asText()).isEqualTo("unread");
    var ignored = call("check", file("caveats: [{ignored: A column.}]\n" + light));
    assertThat(ignored.status()).isZero();
    assertThat(ignored.out()).containsPattern("Schedulable: .*\\RIgnored: A column.");
  }
}
