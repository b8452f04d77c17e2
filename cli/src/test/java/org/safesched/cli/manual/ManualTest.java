package org.safesched.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

class ManualTest {
  private static final Pattern PROGRAM =
      Pattern.compile("```java\n(import [^`]*?public class (\\w+)[^`]*)```");

  @Test
  @Tag("slow")
  void everyProgramInTheManualCompilesAndRuns(@TempDir Path folder) throws Exception {
    List<Path> sources = new ArrayList<>();
    for (Path page : Manual.pages()) {
      for (Matcher program = PROGRAM.matcher(Files.readString(page)); program.find(); ) {
        sources.add(
            Files.writeString(folder.resolve(program.group(2) + ".java"), program.group(1)));
      }
    }
    assertThat(sources).hasSizeGreaterThanOrEqualTo(3).doesNotHaveDuplicates();
    Sources.compile(sources, folder);
    for (Path source : sources) {
      String name = source.getFileName().toString().replace(".java", "");
      assertThat(Sources.output(Sources.java(List.of(folder), name).directory(folder.toFile())))
          .isNotBlank();
    }
  }

  @Test
  void theReadmesTableIsTheOneThatItsStudyWrote() throws Exception {
    List<String> rows =
        Files.readAllLines(Checkout.root().resolve("results/headline/table.md")).stream()
            .filter(line -> line.startsWith("|"))
            .toList();
    assertThat(Files.readAllLines(Checkout.root().resolve("README.md"))).containsSequence(rows);
  }

  @Test
  void theTutorialsNetworkIsThatOfTheExampleProject() throws Exception {
    Path page = Checkout.root().resolve("docs/getting-started/custom-reward.md");
    assertThat(Checkout.root().resolve("examples/shapes/src/main/java/example/Normalised.java"))
        .content()
        .endsWith(Manual.blocks(page, "java").get(0));
  }

  @Test
  @Tag("slow")
  void aUsersOwnShapesShieldAndAgentWorkByNameInAnExperiment(@TempDir Path folder)
      throws Exception {
    Path project = Checkout.root().resolve("examples/shapes/src/main");
    Sources.compile(Manual.files(project, ".java"), folder);
    Path experiment =
        Files.writeString(
            folder.resolve("own.yaml"),
            """
            systems: [example1]
            agents:
              - dearest
              - {name: dqn, steps: 20000, observation: pressure, reward: throughput, network: normalised}
            shields: eager
            ticks: 30000
            """);
    List<Path> own = List.of(folder, project.resolve("resources"));
    Sources.output(
        Sources.java(
            own, "org.safesched.cli.Main", "run", experiment, "--out", folder.resolve("out")));
    List<String> rows = Files.readAllLines(folder.resolve("out/results.csv"));
    assertThat(rows).hasSize(3).anyMatch(row -> row.contains("dearest") && row.contains("eager"));
    assertThat(rows).anyMatch(row -> row.contains("pressure") && row.contains("throughput"));
    assertThat(rows).anyMatch(row -> row.contains("normalised"));
  }
}
