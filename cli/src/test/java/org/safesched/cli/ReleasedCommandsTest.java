package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.cli.release.Pins;
import org.safesched.testing.Checkout;

/** Scripts written for a release's command line, and what it stored, keep working. */
class ReleasedCommandsTest {
  private static final String COMMANDS =
      "compare check train evaluate record solve bound verify export learn import generate run"
          + " report list completion";
  private static final String SECOND_COMMANDS = " pretrain partition benchmark";

  /** An option in a help text, with its short name and its value's label, if it has them. */
  private static final Pattern OPTION =
      Pattern.compile("(?m)^ {1,6}(?:(-\\w), )?(--[\\w-]+)(\\[?=\\S+)?");

  /** In these, @ stands for a new folder. Each is run with --json. */
  private static final String CALLS =
      """
      check 1H2S
      check @/overloaded.yaml
      check no-such-system
      train 1H2S --agent tables --steps 2000 --out @/tables
      train 1H2S --agent dqn --steps 2000 --out @/dqn
      evaluate 1H2S --agent @/tables --ticks 20000
      evaluate 1H2S --agent idle --shield none --ticks 20000
      record 1H2S --agent edf --ticks 10 --out @/run.npz
      solve 1H2S --out @/optimal
      bound example1
      verify 1H2S --agent edf
      verify 1H2S --agent idle --shield none
      export 1H2S --format prism --out @/model.prism
      learn 1H2S --ticks 2000 --out @/learnt.yaml
      learn example1 --epsilon 0.2 --gamma 0.2 --out @/pac.yaml
      import @/drone.csv --tick 100us --out @/drone.yaml
      generate --hard 1 --soft 2 --seed 1 --out @/random.yaml
      compare 1H2S --agents edf,density,tables --set tables.steps=2000 --ticks 20000 --seeds 2 --out @/c
      report @/c
      run @/grid.yaml --out @/grid
      list
      completion
      """;

  private static final String SECOND_CALLS =
      """
      check @/device.yaml
      check @/drone.yaml
      evaluate @/drone.yaml --agent density --ticks 20000 --overrun 0.01
      evaluate example1 --agent edf --replay @/trace.csv --unit ticks
      train @/mixed.yaml --agent generalist --steps 2000 --out @/tuned
      solve @/mixed.yaml
      bound @/drone.yaml --method fluid
      export @/device.yaml --format c --agent density --out @/firmware
      partition 2H5S --cpus 2 --jobs 20000 --out @/cpus
      pretrain --out @/weights --set rounds=1 --set updates=1 --set first=2 --set second=2
      benchmark --agents dasa --families small --out @/suite
      import @/cpus.csv --cpu each --tick 1ms --out @/each
      import @/unread.csv --tick 1ms --out @/unread.yaml
      generate --profile automotive --out @/engine.yaml
      compare @/drone.yaml --quick --ticks 20000 --optimum 0 --out @/quick
      list dqn
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyFlagIsStillOffered(Pins release) throws IOException {
    Set<String> facts = new TreeSet<>();
    for (String command : (COMMANDS + (release == Pins.FIRST ? "" : SECOND_COMMANDS)).split(" ")) {
      Matcher option = OPTION.matcher(Harness.call(command, "--help").out());
      while (option.find()) {
        String flag = command + " " + option.group(2);
        facts.add(option.group(3) == null ? flag : flag + " VALUE");
        if (option.group(1) != null) {
          facts.add(command + " " + option.group(1));
        }
      }
    }
    release.check("flags.txt", facts);
  }

  /** The second release's calls include the first's, so one run answers to both. */
  @Test
  void everyStatusJsonFieldAndColumnIsStillGiven() throws IOException {
    writeInputs();
    List<String> facts = new ArrayList<>();
    for (String call : (CALLS + SECOND_CALLS).lines().toList()) {
      Harness.Result result =
          Harness.call(
              Arrays.stream((call + " --json").split(" "))
                  .map(word -> word.replace("@", folder.toString()))
                  .toArray());
      String label = String.join(" ", Arrays.stream(call.split(" ")).limit(4).toList()) + ": ";
      Set<String> fields = new TreeSet<>(Set.of("status " + result.status()));
      addFields("", result.json(), call.startsWith("list"), fields);
      fields.forEach(field -> facts.add(label + field));
    }
    for (String column : Harness.csv(folder.resolve("grid/results.csv")).get(0).keySet()) {
      facts.add("results.csv: " + column);
    }
    Pins.FIRST.check("fields.txt", facts);
    Pins.SECOND.check("fields.txt", facts);
  }

  private void writeInputs() throws IOException {
    Files.copy(Checkout.root().resolve("examples/tutorial/drone.csv"), folder.resolve("drone.csv"));
    for (String system : List.of("device.yaml", "mixed.yaml")) {
      Files.copy(Pins.SECOND.file("systems/" + system), folder.resolve(system));
    }
    String task = "{kind: hard, computation: 2, deadline: 2, interarrival: 3}";
    write("overloaded.yaml", "tasks: [%s, %s]".formatted(task, task));
    write("grid.yaml", "{systems: [1H2S], agents: [edf], ticks: 20000}");
    write("cpus.csv", "name,wcet (ms),period (ms),cpu\na,1,4,0\nb,2,5,1\n");
    write("unread.csv", "name,wcet (ms),period (ms),gizmo\na,1,4,7\nb,2,5,3\n");
    write("trace.csv", "task,release,computation\nhard1,0,1\nsoft1,0,2\nhard1,3,1\nsoft1,3,1\n");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @EnumSource
  void aResultFolderIsCompleteAndOpens(Pins release) throws IOException {
    Path experiment = release.file("experiment.yaml");
    if (release.writing()) {
      Harness.call("run", experiment, "--out", release.file("results"));
    }
    Path results = release.copy("results", folder);
    Map<Path, String> stored = Harness.trials(results);

    for (Harness.Result result :
        List.of(
            Harness.call("report", results, "--json"),
            Harness.call("run", experiment, "--out", results, "--json"))) {
      assertThat(result.status()).as(result.err()).isZero();
      assertThat(result.json().get("completed").asInt()).isEqualTo(4);
      List<String> facts = new ArrayList<>();
      for (JsonNode row : result.json().get("results")) {
        facts.add(
            "%s costs %s, %s above the optimum"
                .formatted(row.get("agent"), rounded(row, "mean_cost"), rounded(row, "gap")));
      }
      release.check("results.txt", facts);
    }
    // A trial that was run again would hold other times.
    assertThat(Harness.trials(results)).hasSize(4).isEqualTo(stored);
    assertThat(results.resolve("report.html")).content().contains("1H2S");
  }

  @ParameterizedTest
  @EnumSource
  void aRecordingHoldsTheSameArrays(Pins release) throws IOException {
    Path file = release.writing() ? release.file("recording.npz") : folder.resolve("recording.npz");

    Object system = release == Pins.FIRST ? "2H5S" : release.file("systems/device.yaml");

    Harness.call("record", system, "--agent", "edf", "--ticks", 100, "--seed", 5, "--out", file);

    assertThat(arrays(file)).containsAllEntriesOf(arrays(release.file("recording.npz")));
  }

  private static double rounded(JsonNode row, String field) {
    return Math.round(row.get(field).asDouble() * 1e6) / 1e6;
  }

  /** Adds each field's path and type. With {@code named}, a list's items go by their names. */
  private static void addFields(String path, JsonNode node, boolean named, Set<String> fields) {
    fields.add(path.isEmpty() ? "." : path);
    if (node.isObject()) {
      node.properties()
          .forEach(
              field -> addFields(path + "." + field.getKey(), field.getValue(), named, fields));
    } else if (node.isArray()) {
      for (JsonNode item : node) {
        addFields(
            path + "[" + (named ? item.path("name").asText() : "") + "]", item, named, fields);
      }
    } else if (!node.isNull()) {
      fields.add(path + " " + node.getNodeType());
    }
  }

  /** Returns each array's header, without its padding, and its data. */
  private static Map<String, String> arrays(Path file) throws IOException {
    Map<String, String> arrays = new TreeMap<>();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        byte[] npy = zip.getInputStream(entry).readAllBytes();
        int length = Byte.toUnsignedInt(npy[8]);
        String header = new String(npy, 10, length, StandardCharsets.US_ASCII);
        arrays.put(
            entry.getName(),
            header.replaceAll("\\s", "") + HexFormat.of().formatHex(npy, 10 + length, npy.length));
      }
    }
    return arrays;
  }
}
