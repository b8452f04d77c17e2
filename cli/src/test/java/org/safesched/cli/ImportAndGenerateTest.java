package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.testing.Checkout;

class ImportAndGenerateTest {
  @TempDir Path folder;

  private String run(int status, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), args))
        .as("%s", err)
        .isEqualTo(status);
    return status == Main.BAD_INPUT ? err.toString() : out.toString();
  }

  @Test
  void saysWhenRoundingAloneMadeASystemUnschedulable() throws IOException {
    String table =
        Files.writeString(folder.resolve("t.csv"), "c (ms),t (ms)\n1.1,3\n1.1,3").toString();
    JsonNode json = new ObjectMapper().readTree(run(1, "import", table, "--tick", "1ms", "--json"));
    assertThat(json.get("schedulable").booleanValue()).isFalse();
    assertThat(json.get("unschedulable_by_rounding").booleanValue()).isTrue();
    assertThat(json.get("tasks").get(1).get("computation").intValue()).isEqualTo(2);
    assertThat(
            run(1, "import", table, "--tick", "1ms", "--out", folder.resolve("t.yaml").toString()))
        .contains("0.7333", "1.3333", "only because of rounding", "--tick 500us");
  }

  private Path fault(String name) throws IOException {
    return Files.copy(
        Checkout.root().resolve("importers/src/test/resources/faults/" + name),
        folder.resolve(name));
  }

  @Test
  void aWithheldVerdictStaysWithheldInTheWrittenFile() throws IOException {
    String out = folder.resolve("out.yaml").toString();
    String table = fault("unknown-times.csv").toString();
    assertThat(run(1, "import", table, "--out", out))
        .contains("--ignore 'Settling (ms)'")
        .doesNotContain("Owner");
    assertThat(
            new ObjectMapper().readTree(run(1, "check", out, "--json")).get("schedulable").isNull())
        .isTrue();
    run(0, "import", table, "--ignore", "Settling (ms)", "--out", out, "--force");
    assertThat(run(0, "check", out)).contains("Schedulable", "Ignored:", "Settling");
  }

  @Test
  void writesASystemForEachCpu() throws IOException {
    String table = fault("processing-element.csv").toString();
    run(0, "import", table, "--cpu", "each", "--out", folder.resolve("x.yaml").toString());
    assertThat(TaskSystems.read(folder.resolve("x-cpu1.yaml")).task(0).name()).isEqualTo("b");
    String[] again = {
      "import", table, "--cpu", "each", "--json", "--out", folder.resolve("cpus").toString()
    };
    assertThat(new ObjectMapper().readTree(run(0, again)).get("systems")).hasSize(2);
    assertThat(run(2, again)).contains("--force");
  }

  @Test
  void checkTakesAnyFormatOrGivesACommandThatWorks() throws IOException {
    assertThat(run(0, "check", fault("rt-app.json").toString())).contains("audio", "Schedulable");
    for (String name : new String[] {"samples.txt", "processing-element.csv"}) {
      String advice = run(2, "check", fault(name).toString());
      String[] command =
          advice.substring(advice.lastIndexOf("safesched import") + 10).strip().split(" ");
      command[command.length - 1] = folder.resolve(command[command.length - 1]).toString();
      run(0, command);
    }
    assertThat(run(2, "check", fault("units.yaml").toString())).contains("--tick 100us");
  }

  @Test
  void generatedSystemsWithFeaturesAreSchedulable() {
    for (int seed = 0; seed < 12; seed++) {
      TaskSystem system =
          (seed % 4 == 0
                  ? SystemGenerator.of().with("profile", "automotive")
                  : SystemGenerator.of(3, 5).withPeriodRange(40, 4000))
              .with("non_preemptive", "" + seed % 3 / 2.0)
              .with("switch_time", "" + seed % 5 / 2)
              .with("jitter", "0.4")
              .with("guarantees", "0.5")
              .generate(seed);
      assertThat(Assessment.of(system).proven()).as(system.description()).isTrue();
    }
  }

  @Test
  void replacesAFileOnlyWhenAskedAndNeverItsInput() throws IOException {
    Path file = Files.writeString(folder.resolve("mine.csv"), "mine");
    assertThat(run(2, "generate", "--out", file.toString())).contains("--force");
    run(2, "import", file.toString(), "--out", file.toString(), "--force");
    assertThat(file).hasContent("mine");
    run(0, "generate", "--out", file.toString(), "--force");
    assertThat(TaskSystems.read(file).size()).isEqualTo(7);
  }

  @Test
  void aGeneratedSystemRecordsTheCommandThatMakesItAgain() {
    TaskSystem system =
        SystemGenerator.of(3, 4)
            .withHardUtilisation(0.6)
            .withSoftUtilisation(1.1)
            .withPeriods(SystemGenerator.Periods.AUTOMOTIVE)
            .withPeriodRange(20, 400)
            .withDeadlineRatio(0.5)
            .withComputationSpread(2)
            .withArrivalSpread(0.1)
            .withMaxCost(99)
            .generate(5);
    String[] command = system.description().replace("safesched ", "").split(" ");
    assertThat(TaskSystems.parse(run(0, command), "output")).isEqualTo(system);
  }

  @Test
  void aHardTaskThatIsLongerThanItsDeadlineIsHeadlinedAsHard() throws Exception {
    Path model =
        Files.writeString(
            folder.resolve("long.json"),
            """
        {"tasks": {"slow": {"policy": "SCHED_FIFO", "run": 12000, "timer": {"ref": "t", "period": 10000}}}}
        """);
    var result =
        Harness.call("import", model, "--tick", "1ms", "--out", folder.resolve("long.yaml"));
    assertThat(result.out()).contains("(1 hard, 0 soft)", "written as soft");
    assertThat(result.status()).isEqualTo(1);
  }
}
