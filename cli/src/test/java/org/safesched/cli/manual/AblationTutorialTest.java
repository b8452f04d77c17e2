package org.safesched.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

class AblationTutorialTest {
  private static final Path PAGE = Checkout.root().resolve("docs/getting-started/ablation.md");

  @Test
  void thePageShowsTheExamplesFile() throws IOException {
    assertThat(Manual.blocks(PAGE, "yaml"))
        .containsExactly(
            Files.readString(Checkout.root().resolve("examples/ablation/ablation.yaml")));
  }

  @Test
  @Tag("slow")
  void itsCommandsPrintTheTableAndWriteTheFilesThatItNames(@TempDir Path folder) throws Exception {
    Files.createSymbolicLink(folder.resolve("examples"), Checkout.root().resolve("examples"));
    StringBuilder printed = new StringBuilder();
    for (String command : Manual.commands(PAGE)) {
      Object[] words = Arrays.stream(command.split(" ")).skip(1).toArray();
      printed.append(
          Sources.output(
              Sources.java(List.of(), "org.safesched.cli.Main", words).directory(folder.toFile())));
    }

    for (String line : Manual.blocks(PAGE, "text").get(0).lines().toList()) {
      assertThat(shape(printed.toString())).contains(shape(line));
    }
    List<String> files =
        Pattern.compile("`((figures|tables)/[^`]+)`")
            .matcher(Files.readString(PAGE))
            .results()
            .map(it -> it.group(1))
            .toList();
    assertThat(files)
        .hasSize(5)
        .allMatch(file -> Files.exists(folder.resolve("runs/ablation").resolve(file)));
    assertThat(Files.readAllLines(folder.resolve("runs/ablation/results.csv")).stream().skip(1))
        .hasSize(84)
        .allMatch(row -> row.endsWith(",exact,"));
    assertThat(printed).contains("by kind of decision");
  }

  /** A network's digits depend on the platform. */
  private static String shape(String text) {
    return text.replaceAll("\\d+[.]\\d+( ± [\\d.]+)?", "#").replaceAll(" +", " ");
  }
}
