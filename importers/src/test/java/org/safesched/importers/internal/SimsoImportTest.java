package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.InputException;
import org.safesched.testing.Checkout;
import org.safesched.testing.Encodings;

class SimsoImportTest {
  static final String MODEL =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <simulation etm="wcet">
        <processors><processor id="1" speed="1.0" cs_overhead="0"/></processors>
        <tasks>
          <task name="vid\u00E9o" task_type="Periodic" period="4" deadline="3.5" WCET="1.2" activationDate="1"/>
        </tasks>
      </simulation>
      """;

  @TempDir Path folder;

  @Test
  void readsEveryEncodingAndLineEnd() {
    Encodings.of("\n" + MODEL)
        .forEach(
            (form, bytes) ->
                assertThat(tasks(Imports.of(folder, bytes, "--tick 0.1ms")))
                    .as(form)
                    .containsExactly("vid\u00E9o 12 35 40 @10"));
  }

  @Test
  void accountsForSpeedAndOverheads() {
    String model = MODEL.replace("\"1.0\" cs_overhead=\"0\"", "\"0.5\" cs_overhead=\"150000\"");
    Conversion.Converted imported = Imports.of(folder, model, "--tick 0.1ms");
    assertThat(tasks(imported)).containsExactly("vid\u00E9o 24 35 40 @10");
    assertThat(imported.system().structure().switchTime()).isEqualTo(2);
    assertThat(warnings(imported)).contains("cs_overhead", "speed, 0.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          etm="wcet" => etm="cache" => etm
          WCET= => followed_by="0" WCET= => followed_by
          WCET= => blocking="2" WCET= => blocking
          <tasks> => <resources/><tasks> => resources
          """)
  void withholdsTheVerdictForWhatItDoesNotRead(String old, String changed, String name) {
    String model = MODEL.replace(old, changed);
    Conversion.Converted imported = Imports.of(folder, model, "");
    assertThat(Imports.verdict(imported)).isEqualTo("none");
    assertThat(warnings(imported)).contains("--ignore " + name);
    assertThat(Imports.verdict(Imports.of(folder, model, "--ignore " + name))).isEqualTo("yes");
  }

  @Test
  void countsTheOverheadOfReleasesThatPreemptNothing() {
    // While the first task runs, each release of the others costs 0.4 ms, and 0.6 ms are spare.
    String others =
        "<task name=\"%s\" period=\"100\" deadline=\"100\" WCET=\"1\" activationDate=\"2\"/>";
    String model =
        MODEL
            .replace("WCET=\"1.2\"", "WCET=\"2.5\"")
            .replace(
                "</tasks>",
                others.formatted("b")
                    + others.formatted("c")
                    + "</tasks><sched overhead_activate=\"400000\"/>");
    assertThat(Imports.verdict(Imports.of(folder, model, "--tick 0.1ms"))).isEqualTo("none");
  }

  @Test
  void refusesSeveralProcessorsUnlessToldToMergeThem() {
    String model = MODEL.replace("<processors>", "<processors><processor id=\"2\"/>");
    assertThatThrownBy(() -> Imports.of(folder, model, "")).hasMessageContaining("2 processors");
    assertThat(warnings(Imports.of(folder, model, "--cpu all"))).contains("put on one CPU");
  }

  @Test
  void replacesListedReleasesByTheirShortestGapWhenAsked() {
    String model =
        MODEL.replace("\"Periodic\"", "\"Sporadic\" list_activation_dates=\"2, 20, 26\"");
    assertThatThrownBy(() -> Imports.of(folder, model, ""))
        .hasMessageContaining("3 listed releases");
    assertThat(tasks(Imports.of(folder, model, "--approximate --tick 0.1ms")))
        .containsExactly("vid\u00E9o 12 35 60 @20");
  }

  @Test
  void loadsNoEntityAndNoRunawayNesting() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "private");
    String doctype = "<!DOCTYPE simulation [<!ENTITY x SYSTEM \"%s\">]>".formatted(other.toUri());
    assertThatThrownBy(() -> Imports.of(folder, doctype + "<simulation>&x;</simulation>", ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a DOCTYPE is not read");
    assertThatThrownBy(() -> Imports.of(folder, "<simulation>".repeat(100_000), ""))
        .hasMessageContaining("limit of 32 levels");
  }

  @Test
  void readsRealModels() {
    assertThat(tasks(Imports.of(Checkout.shared("outside/simso_periodic.xml"), "--tick 0.1ms")))
        .containsExactly("TASK T1 5 20 20", "TASK T2 12 30 30", "TASK T3 5 60 60");
    Path sporadic = Checkout.shared("outside/simso_sporadic.xml");
    assertThatThrownBy(() -> Imports.of(sporadic, "--tick 0.1ms"))
        .hasMessageContainingAll("\"TASK T4\"", "1 listed release", "beyond its period", "--skip");
    assertThat(tasks(Imports.of(sporadic, "--tick 0.1ms --skip *T4"))).hasSize(3);
    Conversion.Converted approximate = Imports.of(sporadic, "--tick 0.1ms --approximate");
    assertThat(approximate.before().hard()).isCloseTo(0.5 / 3 + 1.5 / 4 + 1 / 7.0, within(1e-9));
    assertThat(approximate.byApproximation()).isTrue();
  }
}
