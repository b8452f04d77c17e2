package org.safesched.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;
import org.safesched.testing.MixedSystems;
import org.safesched.training.internal.experiment.ExperimentFile;
import org.yaml.snakeyaml.Yaml;

/** Holds the published JSON Schemas to the readers: the same keys, and the same verdicts. */
class SchemasTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String TASK = "kind: hard, computation: 1, deadline: 2, interarrival: 3";

  @TempDir Path folder;

  private static JsonNode tree(String kind) throws IOException {
    return JSON.readTree(Checkout.root().resolve("schemas/" + kind + ".json").toFile());
  }

  /** Expands anchors and merges as an editor does, which Jackson alone does not. */
  private static JsonNode yaml(String text) {
    return JSON.valueToTree(new Yaml().load(text));
  }

  private static JsonSchema schema(String kind) throws IOException {
    return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(tree(kind));
  }

  private Optional<String> readersError(String kind, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("file.yaml"), text.replace("TASK", TASK));
    try {
      if (kind.equals("system")) {
        TaskSystems.read(file, warning -> {});
      } else {
        ExperimentFile.read(file, warning -> {});
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e.getMessage());
    }
  }

  /** A reader lists all that it knows when it meets a word that is like none of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          system     | /properties                     | {qqqq: 1, tasks: [{TASK}]}
          system     | /definitions/task/properties    | {tasks: [{qqqq: 1}]}
          system     | /definitions/caveat/properties  | {caveats: [{qqqq: 1}], tasks: [{TASK}]}
          system     | /properties/scheduler/enum      | {scheduler: qqqq, tasks: [{TASK}]}
          experiment | /properties                     | {qqqq: 1}
          experiment | /definitions/generate/properties | {systems: {generate: {qqqq: 1}}}
          """)
  void aSchemaKnowsTheWordsThatItsReaderKnows(String kind, String pointer, String text)
      throws IOException {
    JsonNode node = tree(kind).at(pointer);
    List<String> words = new ArrayList<>();
    node.fieldNames().forEachRemaining(words::add);
    node.forEach(item -> words.addAll(item.isTextual() ? List.of(item.asText()) : List.of()));
    String error = readersError(kind, text).orElseThrow();
    String listed = error.substring(error.lastIndexOf(": ") + 2, error.length() - 1);
    assertThat(listed.replace('-', '_').split(", "))
        .as(error)
        .containsExactlyInAnyOrderElementsOf(words.stream().map(w -> w.replace('-', '_')).toList());
  }

  @Test
  void theExperimentSchemaOffersEveryAgent() throws IOException {
    assertThat(tree("experiment").at("/definitions/name/examples"))
        .map(JsonNode::asText)
        .containsExactlyInAnyOrderElementsOf(
            Agents.factories().stream().map(AgentFactory::name).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | system | {tasks: [{TASK, first_arrival: 0, jitter: {0: 1/2, 1: 50%}, priority: -1}]}
          true  | system | {tick: 1us, switch_time: 0.001 ms, preemptive: false, tasks: [{TASK}]}
          true  | system | {caveats: [{ignored: a column}], scheduler: edf, tasks: [{TASK}]}
          false | system | {tasks: []}
          false | system | {version: 4, tasks: [{TASK}]}
          false | system | {version: 2, decision_time: 1, tasks: [{TASK}]}
          false | system | {version: 2, tasks: [{TASK, sporadic: true}]}
          true | system | {version: 3, tasks: [{TASK, sporadic: true, critical_section: 1}]}
          true | system | {interrupts: [{computation: 0.1, interarrival: 2.5, burst: 2}], tasks: [{TASK}]}
          false | system | {interrupts: [{computation: 0, interarrival: 2}], tasks: [{TASK}]}
          false | system | {version: 1, tick: 1us, tasks: [{TASK}]}
          false | system | {version: 1, tasks: [{TASK, priority: 1}]}
          false | system | {tick: 100, tasks: [{TASK}]}
          false | system | {tick: 1us, switch_time: 2 miles, tasks: [{TASK}]}
          false | system | {tasks: [{TASK, first_arrival: -1}]}
          false | system | {tasks: [{TASK, jitter: [0, 1]}]}
          false | system | {tasks: [{TASK, jitter: {0: 2}}]}
          false | system | {tasks: [{TASK, guarantee: most}]}
          false | system | {tasks: [{TASK, period: 3}]}
          false | system | {tasks: [{kind: soft, computation: 1, deadline: 2, interarrival: 3}]}
          false | system | {tasks: [{kind: hard, computation: 0, deadline: 2, interarrival: 3}]}
          false | system | {tasks: [{kind: hard, computation: 1, deadline: 2.5, interarrival: 3}]}
          false | system | {tasks: [{kind: firm, computation: 1, deadline: 2, interarrival: 3}]}
          false | system | {tasks: [{kind: hard, computation: 1, interarrival: 3}]}
          true  | experiment | {systems: 1H2S, agents: edf, seeds: [1..3, 7], ticks: 1e6, optimum: 2}
          true  | experiment | {systems: {generate: {soft: [2, 3]}, seeds: 1..2}, agents: edf}
          true  | experiment | {systems: 4S, agents: [{name: dqn, steps: [1000, 2000], label: a}]}
          false | experiment | {systems: 1H2S}
          false | experiment | {systems: [], agents: edf}
          false | experiment | {systems: 1H2S, agents: edf, ticks: 0}
          false | experiment | {systems: 1H2S, agents: edf, seeds: many}
          false | experiment | {systems: 1H2S, agents: edf, version: 2}
          false | experiment | {systems: 1H2S, agents: [{steps: 1000}]}
          false | experiment | {systems: {generate: {jitter: 2}}, agents: edf}
          """)
  void aSchemaAndItsReaderAgree(boolean valid, String kind, String text) throws IOException {
    Optional<String> error = readersError(kind, text);
    assertThat(error.isEmpty()).as("the reader: %s", error).isEqualTo(valid);
    var faults = schema(kind).validate(yaml(text.replace("TASK", TASK)));
    assertThat(faults.isEmpty()).as("the schema: %s", faults).isEqualTo(valid);
  }

  @Test
  void everyFileThatWeShipShowOrWriteIsValid() throws IOException {
    List<String> texts = new ArrayList<>();
    for (String place : List.of("env/src/main", "training/src/main", "examples", "results")) {
      for (Path file : Manual.files(Checkout.root().resolve(place), ".yaml")) {
        texts.add(Files.readString(file));
      }
    }
    for (Path page : Manual.pages()) {
      texts.addAll(Manual.blocks(page, "yaml"));
    }
    for (int seed = 0; seed < 20; seed++) {
      Path file = folder.resolve(seed + (seed % 2 == 0 ? ".yaml" : ".json"));
      TaskSystems.write(MixedSystems.random(seed, 2, 3, 12, 1), file);
      texts.add(Files.readString(file));
    }
    JsonSchema system = schema("system");
    JsonSchema experiment = schema("experiment");
    int checked = 0;
    for (String text : texts) {
      JsonNode file = yaml(text);
      if (file.has("tasks") || file.has("systems")) {
        assertThat((file.has("tasks") ? system : experiment).validate(file)).as(text).isEmpty();
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(90);
  }
}
