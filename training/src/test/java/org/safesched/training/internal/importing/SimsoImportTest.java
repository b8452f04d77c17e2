package org.safesched.training.internal.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.safesched.training.internal.importing.Imports.tasks;
import static org.safesched.training.internal.importing.Imports.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
  void accountsForSpeedAndNamesOverheads() {
    String model = MODEL.replace("\"1.0\" cs_overhead=\"0\"", "\"0.5\" cs_overhead=\"9\"");
    Imported imported = Imports.of(folder, model, "--tick 0.1ms");
    assertThat(tasks(imported)).containsExactly("vid\u00E9o 24 35 40 @10");
    assertThat(warnings(imported)).contains("cs_overhead at", "speed, 0.5");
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
  }
}
