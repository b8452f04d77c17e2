package org.safesched.cli.manual;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

/** Compiles and runs the examples in the Javadoc of the public packages. */
class ApiExamplesTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\{@code\n(.*?)\\}</pre>");
  private static final String IMPORTS =
      Stream.of(
              "java.nio.file",
              "java.time",
              "java.util",
              "ai.djl.nn",
              "ai.djl.nn.core",
              "org.safesched.env",
              "org.safesched.shields",
              "org.safesched.agents",
              "org.safesched.agents.dqn",
              "org.safesched.agents.exact",
              "org.safesched.agents.learning",
              "org.safesched.training",
              "org.safesched.training.experiment",
              "org.safesched.training.importing")
          .map(name -> "import " + name + ".*;\n")
          .collect(joining());

  @TempDir Path folder;

  @Test
  void everyExampleCompiles() throws IOException {
    assertThat(compile()).hasSizeGreaterThan(20);
  }

  @Test
  @Tag("slow")
  void everyExampleRuns() throws Exception {
    List<String> examples = compile();
    Files.writeString(
        folder.resolve("tasks.csv"), "name,wcet (ms),period (ms)\ngyro,0.3,2\nvideo,9,33\n");
    Files.writeString(folder.resolve("study.yaml"), "{systems: 1H2S, agents: edf, ticks: 1000}");
    String printed =
        Sources.output(Sources.java(List.of(folder), "Examples").directory(folder.toFile()));
    assertThat(printed.lines().filter(line -> line.startsWith("ran "))).hasSameSizeAs(examples);
    assertThat(folder.resolve("tasks.yaml")).exists();
  }

  /** Builds one program that has a block for each example, and returns the blocks. */
  private List<String> compile() throws IOException {
    List<String> blocks = new ArrayList<>();
    for (String module : List.of("env", "shields", "agents", "importers", "training")) {
      Path sources = Checkout.root().resolve(module + "/src/main/java");
      for (Path file : Manual.files(sources, ".java")) {
        if (!sources.relativize(file).toString().contains("internal")) {
          EXAMPLE
              .matcher(Files.readString(file))
              .results()
              .map(example -> example.group(1).replaceAll("(?m)^ *\\*", ""))
              .map(
                  code ->
                      "{\n" + code + "System.out.println(\"ran " + file.getFileName() + "\");}\n")
              .forEach(blocks::add);
        }
      }
    }
    String program =
        IMPORTS
            + "public class Examples { public static void main(String[] args) throws Exception {\n"
            + String.join("", blocks)
            + "}}";
    Sources.compile(List.of(Files.writeString(folder.resolve("Examples.java"), program)), folder);
    return blocks;
  }
}
