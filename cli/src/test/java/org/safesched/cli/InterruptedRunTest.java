package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentFactory;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.shields.ShieldFactory;

/** Real processes, which also show that a sweep needs neither DJL nor ND4J. */
@Tag("slow")
class InterruptedRunTest {
  private static final int TRIALS = 180;

  @TempDir static Path shared;
  private static Path file;
  private static List<Map<String, String>> unbroken;

  @TempDir Path out;

  @BeforeAll
  static void runUnbroken() throws IOException {
    file =
        Files.writeString(
            shared.resolve("sweep.yaml"),
            """
            systems: {generate: {hard: 1, soft: 2}, seeds: 1..10}
            agents: [density, edf, random]
            shields: [mgs, edf]
            seeds: 1..3
            ticks: 30000
            optimum: false
            """);
    Harness.call("run", file, "--out", shared.resolve("unbroken"));
    unbroken = Harness.results(shared.resolve("unbroken"));
    assertThat(unbroken).hasSize(TRIALS);
  }

  @Test
  void twentyKillsLoseNothingAndDamageNothing() throws Exception {
    Random random = new Random(7);
    Map<Path, String> finished = Map.of();
    for (int kill = 0; kill < 20; kill++) {
      int target = finished.size() + 1 + random.nextInt(4);
      Process process = run().redirectErrorStream(true).start();
      if (kill % 5 == 0) {
        Thread.sleep(random.nextInt(500));
      } else {
        Harness.await(
            "a trial", () -> Harness.trialFiles(out).length >= target || !process.isAlive());
        Thread.sleep(random.nextInt(10));
      }
      assertThat(process.destroyForcibly().waitFor())
          .as("the status of a killed run")
          .isEqualTo(137);
      Map<Path, String> now = Harness.trials(out);
      assertThat(now.entrySet().containsAll(finished.entrySet()))
          .as("finished trials are kept")
          .isTrue();
      for (String trial : now.values()) {
        assertThat(new ObjectMapper().readTree(trial).has("mean_cost")).isTrue();
      }
      finished = now;
    }

    try (Stream<Path> files = Files.walk(out)) {
      files.forEach(path -> assertThat(path.toFile().setLastModified(0)).isTrue());
    }
    assertThat(Harness.finish(run()).status()).isZero();
    assertThat(Harness.trials(out)).containsAllEntriesOf(finished);
    assertThat(Harness.results(out)).isEqualTo(unbroken);
    try (Stream<Path> files = Files.walk(out)) {
      assertThat(files).noneMatch(path -> path.toString().endsWith(AtomicFiles.PARTIAL));
    }
  }

  @Test
  void twoRunsShareOneFolder() throws Exception {
    Process other = run().redirectErrorStream(true).start();
    Harness.await("a trial", () -> Harness.trialFiles(out).length > 0);

    assertThat(Harness.call("run", file, "--out", out).status()).isZero();

    Map<Path, String> whenOneEnded = Harness.trials(out);
    assertThat(other.waitFor()).isZero();
    assertThat(Harness.trials(out)).isEqualTo(whenOneEnded);
    assertThat(Harness.results(out)).isEqualTo(unbroken);
  }

  @Test
  void aWriteThatFailsStopsTheRunAndLosesNothing() throws Exception {
    // A limit on the size of files fails a write halfway, as a full disk does.
    ProcessBuilder limited = run();
    limited
        .command()
        .addAll(0, List.of(Harness.program("bash"), "-c", "ulimit -f 200; exec \"$@\"", "-"));

    var result = Harness.finish(limited);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("cannot write", "free space").doesNotContain("\tat ");
    assertThat(out.resolve("report.html")).doesNotExist();
    assertThat(Harness.call("run", file, "--out", out).err())
        .contains("180 of 180 trials are finished");
    assertThat(Harness.results(out)).isEqualTo(unbroken);
  }

  @Test
  void aUsersAgentMayFailAloneAndItsChangedCodeIsRunAgain(@TempDir Path plugin) throws Exception {
    Path experiment =
        Files.writeString(
            shared.resolve("own.yaml"),
            "{systems: simple, agents: [own, edf], seeds: 1..3, ticks: 3000, optimum: false}");
    ProcessBuilder run =
        Harness.process(List.of(plugin), "run", experiment, "--out", out, "--json");
    compile(
        plugin,
        "if (c.seed() == 2) throw new IllegalStateException(\"boom\"); return (s, a) -> a.idle();");

    var first = Harness.finish(run);

    assertThat(first.status()).isEqualTo(1);
    assertThat(first.json().get("completed").asInt()).isEqualTo(5);
    assertThat(first.err()).contains("own on simple, shield mgs, seed 2 failed", "boom");
    assertThat(Files.readString(out.resolve("ranking.md"))).contains("Incomplete", "boom");

    compile(plugin, "return Agents.create(\"density\", c);");
    assertThat(Harness.finish(run).status()).isZero();
    assertThat(Harness.results(out).subList(0, 3))
        .extracting(row -> row.get("mean_cost"))
        .containsOnly("0");
  }

  @Test
  void aUsersShieldGoesByNameAndAnAgentThatRefusesIsLeftOutWithItsReason(@TempDir Path plugin)
      throws Exception {
    Files.writeString(
        plugin.resolve("Own.java"),
        """
    import java.util.Optional;
    import org.safesched.agents.*;
    import org.safesched.env.*;
    import org.safesched.shields.*;
    public class Own implements AgentFactory, ShieldFactory {
      public String name() { return "own"; }
      public String description() { return ""; }
      public Agent create(AgentContext c) { throw new AssertionError(); }
      public Optional<String> refusal(AgentContext c) { return Optional.of("it is shy."); }
      public ActionFilter create(Structure s) { return ShieldKind.EDF.create(s); }
    }
    """);
    compile(plugin, AgentFactory.class, ShieldFactory.class);

    var result =
        Harness.finish(
            Harness.process(
                List.of(plugin),
                "compare",
                "1H2S",
                "--agents",
                "own,edf",
                "--shield",
                "OWN",
                "--quick",
                "--out",
                out,
                "--json"));

    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.json().get("results").findValuesAsText("shield")).containsExactly("own");
    assertThat(result.json().get("cautions").toString())
        .contains("own is left out on 1H2S: it is shy.");
  }

  private ProcessBuilder run() {
    return Harness.process(List.of(), "run", file, "--out", out, "--workers", 2, "--quiet");
  }

  private static void compile(Path folder, String body) throws IOException {
    Files.writeString(
        folder.resolve("Own.java"),
        """
            import org.safesched.agents.*;
            public class Own implements AgentFactory {
              public String name() { return "own"; }
              public String description() { return ""; }
              public Agent create(AgentContext c) { %s }
            }
            """
            .formatted(body));
    compile(folder, AgentFactory.class);
  }

  private static void compile(Path folder, Class<?>... types) throws IOException {
    Path source = folder.resolve("Own.java");
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    for (Class<?> type : types) {
      Files.writeString(services.resolve(type.getName()), "Own");
    }
    String[] args = {"-proc:none", "-cp", System.getProperty("java.class.path"), source.toString()};
    assertThat(javax.tools.ToolProvider.getSystemJavaCompiler().run(null, null, null, args))
        .isZero();
  }
}
