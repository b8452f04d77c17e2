package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.TaskSystems;

class SlurmTest {
  @TempDir Path dir;
  @TempDir Path cluster;

  @Test
  @Tag("slow")
  void aCancelledArrayResumesToTheResultsOfALocalRun() throws Exception {
    Files.writeString(
        dir.resolve("odd.yaml"),
        TaskSystems.toYaml(TaskSystems.builtIn("1H2S"))
            .replace("soft1", "'$(x)'")
            .replace("1H2S", "<script>"));
    Path file =
        Files.writeString(
            dir.resolve("e.yaml"),
            """
            name: $(x)
            systems: odd.yaml
            agents: [density, edf, {name: random, label: =1+1}]
            shields: [mgs, edf]
            seeds: 1..3
            ticks: 1000000
            """);
    Path out = dir.resolve("it's $(touch pwned) a_b%a");
    try (LocalSlurm slurm = new LocalSlurm(cluster)) {
      slurm.start();
      ProcessBuilder submit =
          slurm.aim(
              Harness.process(
                  List.of(),
                  "run",
                  file,
                  "--out",
                  out,
                  "--slurm",
                  "--partition",
                  "main",
                  "--time",
                  5,
                  "--memory",
                  "1G",
                  "--json"));

      JsonNode first = Harness.finish(submit).json();
      assertThat(first.path("array_size").asInt())
          .as("%s", first)
          .isEqualTo(LocalSlurm.MAX_ARRAY_SIZE);
      String array = first.get("array_job").asText();
      assertThat(slurm.ask("squeue", "--noheader", "--jobs=" + array, "--format=%P %l %m"))
          .contains("main 5:00 1G");
      Harness.await("a trial", () -> Harness.trialFiles(out).length > 0);
      slurm.ask("scancel", array);
      Harness.await("the report job", () -> slurm.ask("squeue", "--noheader").isEmpty());
      var kept = Harness.trials(out);
      assertThat(kept).hasSizeLessThan(18);
      assertThat(Harness.results(out))
          .as("the report of the cancelled array")
          .hasSameSizeAs(kept.keySet());

      submit.command().add("--wait");
      var second = Harness.finish(submit);
      assertThat(second.status()).as(second.err()).isZero();
      assertThat(second.err()).contains("Submitted " + (18 - kept.size()) + " trials");
      assertThat(Harness.trials(out)).hasSize(18).containsAllEntriesOf(kept);
    }
    Harness.call("run", file, "--out", dir.resolve("local"));
    assertThat(Harness.results(out)).isEqualTo(Harness.results(dir.resolve("local")));
    Path submission = out.resolve("slurm/submission");
    assertThat(submission.resolve("trials-0.log")).exists();
    assertThat(submission.resolve("pwned")).doesNotExist();
    assertThat(Files.readString(submission.resolve("trials.sh")))
        .doesNotContain("$(x)", "<script>", "=1+1");
  }

  /** The scripts answer as squeue(1) and sbatch(1) of Slurm 22.05 say that those commands do. */
  @Test
  @Tag("slow")
  void waitingFollowsTheJobsIntoAHiddenPartitionOfAnotherCluster() throws Exception {
    Path bin = Files.createDirectory(dir.resolve("bin"));
    Map<String, String> scripts =
        Map.of(
            "scontrol", "echo 'MaxArraySize = 9'",
            "sbatch", "case \"$*\" in *--array*) echo '7;far';; *) echo '8;far';; esac",
            "squeue",
                """
                case "$*" in *--all*--clusters=far*) ;; *) exit 0;; esac
                [ -n "$SQUEUE_PARTITION" ] || [ -e "$0.asked" ] || { : > "$0.asked"; echo 7; }
                """);
    for (var script : scripts.entrySet()) {
      String text = "#!/bin/sh\necho \"$*\" >> \"$0.log\"\n" + script.getValue();
      Files.writeString(bin.resolve(script.getKey()), text).toFile().setExecutable(true);
    }
    Path file = Files.writeString(dir.resolve("e.yaml"), "{systems: simple, agents: edf}");
    ProcessBuilder run =
        Harness.process(
            List.of(),
            "run",
            file,
            "--out",
            dir.resolve("out"),
            "--slurm",
            "--wait",
            "--sbatch=--clusters=near,far");
    run.environment().put("PATH", bin.toString()); // The real commands are out of reach.
    run.environment().put("SQUEUE_PARTITION", "another");

    var result = Harness.finish(run);

    assertThat(result.err()).contains("Job 8 then builds the report");

    assertThat(Files.readAllLines(bin.resolve("squeue.log"))).hasSize(2);
    assertThat(Files.readAllLines(bin.resolve("sbatch.log")).get(1))
        .contains("--clusters=far --dependency=afterany:7");
    assertThat(bin.resolve("scontrol.log")).content().contains("=near show", "=far show");
  }
}
