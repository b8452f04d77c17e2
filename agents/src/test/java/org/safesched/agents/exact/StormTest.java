package org.safesched.agents.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentContext;
import org.safesched.env.Task;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;

class StormTest {
  @TempDir Path folder;

  private String export(AgentContext context) throws IOException {
    Path model = Files.createTempFile(folder, "model", ".prism");
    return Files.writeString(model, PrismExport.of(context.system(), context.shield())).toString();
  }

  private JsonNode storm(String mode, List<String> arguments)
      throws IOException, InterruptedException {
    String script = Checkout.root().resolve("results/benchmarks/storm.py").toString();
    List<String> command =
        new ArrayList<>(List.of(Checkout.python("stormpy").toString(), script, mode));
    command.addAll(arguments);
    Path log = folder.resolve("log");
    Process storm =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(storm.waitFor(180, TimeUnit.SECONDS)).as("Storm ends").isTrue();
    } finally {
      storm.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(log);
    assertThat(storm.exitValue()).as("%s", lines).isZero();
    return new ObjectMapper().readTree(lines.get(lines.size() - 1));
  }

  private List<JsonNode> storm(List<AgentContext> cases) throws IOException, InterruptedException {
    List<String> models = new ArrayList<>();
    for (AgentContext each : cases) {
      models.add(export(each));
    }
    return models.stream().map(storm("check", models)::get).toList();
  }

  @Test
  void stormAgreesOnATinySystemOfEachModel() throws IOException, InterruptedException {
    agreesOn(
        List.of(
            Cases.builtIn("example2"), Cases.withFeatures(1).get(0).withShield(ShieldKind.MGS)));
  }

  @Test
  @Tag("slow")
  void stormAgreesOnSystemsWithFeatures() throws IOException, InterruptedException {
    agreesOn(Cases.withFeatures(60).stream().map(each -> each.withShield(ShieldKind.MGS)).toList());
  }

  @Test
  @Tag("slow")
  void stormAgreesOnTheReferenceSystemOfEachFeature() throws IOException, InterruptedException {
    agreesOn(
        Stream.of("cooperative", "guarantee", "jitter", "mixed", "switching")
            .map(
                name ->
                    AgentContext.of(
                        TaskSystems.read(Checkout.system(name + ".yaml"), warning -> {})))
            .toList());
  }

  @Test
  @Tag("slow")
  void stormAgreesOnASystemWithALongPeriod() throws IOException, InterruptedException {
    AgentContext context = Cases.builtIn("5S");
    assertThat(storm("late", List.of(export(context), "560")).get("optimum").asDouble())
        .isCloseTo(Solver.of(context).solve().optimum(), within(1e-6));
  }

  @Test
  @Tag("slow")
  void stormFindsTheSameOptimaAndNoHardMiss() throws IOException, InterruptedException {
    List<AgentContext> cases = new ArrayList<>(Cases.random(30));
    for (String name : List.of("example1", "example2", "simple", "1H2S", "1H3S", "2H1S")) {
      cases.add(Cases.builtIn(name));
      cases.add(Cases.builtIn(name).withShield(ShieldKind.EDF));
    }
    cases.add(Cases.builtIn("4S"));
    cases.add(
        Cases.of(
            Task.hard("full\nendmodule", Cases.either(1, 0.5, 2), 4, fixed(4)),
            Task.hard("füll @ %s", fixed(3), 6, Cases.either(6, 1.0 / 3, 7)),
            Task.soft("tail", Cases.either(1, 0.5, 9), 3, fixed(3), 2.5)));
    agreesOn(cases);
  }

  private void agreesOn(List<AgentContext> cases) throws IOException, InterruptedException {
    List<JsonNode> answers = storm(cases);
    for (int k = 0; k < cases.size(); k++) {
      assertThat(answers.get(k).get("optimum").asDouble())
          .as("%s", cases.get(k).system())
          .isCloseTo(Solver.of(cases.get(k)).solve().optimum(), within(1e-6));
      assertThat(answers.get(k).get("hard_misses").asDouble()).isZero();
    }
  }

  @Test
  @Tag("slow")
  void withoutAShieldStormFindsHardMisses() throws IOException, InterruptedException {
    JsonNode answer = storm(List.of(Cases.builtIn("example1").withShield(ShieldKind.NONE))).get(0);
    assertThat(answer.get("optimum").asDouble()).isCloseTo(0, within(1e-6));
    assertThat(answer.get("hard_misses").asDouble()).isCloseTo(1.0 / 3, within(1e-6));
  }
}
