package org.safesched.cli.manual;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.cli.CommandReference;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

/** Parses every command that the manual or the help shows, and runs the quick ones. */
class DocumentedCommandsTest {
  private static final String LAUNCHER = "./safesched ";
  private static final Path TUTORIAL = Checkout.root().resolve("docs/getting-started/tutorial.md");
  private static final Path INTERRUPTS = TUTORIAL.resolveSibling("interrupts.md");

  /** Commands that train, search or solve, and those that need what such a command makes. */
  private static final Pattern LONG =
      Pattern.compile(
          "safesched (train|pretrain|solve|bound|benchmark|partition|run|report|compare(?!.*--quick))"
              + "|(--agent|compare) runs/|--agent (search|mcts|adaptive)|measured.yaml");

  /** Needs the example project's classes, which {@link ManualTest} builds and runs. */
  private static final String OWN_SHIELD = "--shield eager";

  @TempDir Path folder;

  private static void assertParses(String command) {
    List<String> words =
        Pattern.compile("'([^']*)'|\\S+")
            .matcher(command.replaceFirst(".*?safesched ", "").replaceFirst("\\)\"$| [>|].*", ""))
            .results()
            .map(word -> word.group(1) == null ? word.group() : word.group(1))
            .toList();
    assertThatCode(() -> CommandReference.parse(words)).as(command).doesNotThrowAnyException();
  }

  @Test
  void everyCommandsHelpEndsWithAnExampleOfIt() {
    CommandReference.commands()
        .forEach(
            (name, command) -> {
              String[] footer = command.usageMessage().footer();
              List<String> examples =
                  String.join("\n", footer)
                      .replace("%n", "\n")
                      .lines()
                      .filter(line -> line.contains("safesched " + name))
                      .toList();
              assertThat(examples).as("examples of " + name).isNotEmpty();
              examples.forEach(DocumentedCommandsTest::assertParses);
            });
  }

  @Test
  void everyCommandInTheManualParses() throws IOException {
    List<String> commands = new ArrayList<>();
    for (Path page : Manual.pages()) {
      commands.addAll(Manual.commands(page));
    }
    commands.removeIf(command -> !command.startsWith(LAUNCHER) || command.contains(OWN_SHIELD));
    assertThat(commands).hasSizeGreaterThan(30).allSatisfy(DocumentedCommandsTest::assertParses);
  }

  @Test
  @Tag("slow")
  void theQuickCommandsSucceed() throws Exception {
    List<String> done = new ArrayList<>();
    for (Path page : Manual.pages()) {
      Path checkout = checkout();
      for (String command : Manual.commands(page)) {
        if (command.startsWith(LAUNCHER)
            && !LONG.matcher(command).find()
            && !command.contains(OWN_SHIELD)
            && !List.of(TUTORIAL, INTERRUPTS).contains(page)) {
          boolean showsAMiss = command.matches(".*(--shield none|--overrun).*");
          shell(checkout, showsAMiss ? command + " || test $? = 1" : command);
          done.add(command);
        }
      }
    }
    assertThat(done).hasSizeGreaterThan(10);
  }

  @Test
  @Tag("slow")
  void theTutorialPrintsWhatItShows() throws Exception {
    assertShowsFile(TUTORIAL, "csv", "drone.csv");
    assertPrintsWhatItShows(TUTORIAL);
  }

  @Test
  @Tag("slow")
  void theTutorialOnInterruptsPrintsWhatItShows() throws Exception {
    assertShowsFile(INTERRUPTS, "csv", "inverter.csv");
    assertShowsFile(INTERRUPTS, "c", "inverter.c");
    assertPrintsWhatItShows(INTERRUPTS);
  }

  private static void assertShowsFile(Path page, String language, String name) throws IOException {
    assertThat(Manual.blocks(page, language))
        .containsExactly(Files.readString(Checkout.root().resolve("examples/tutorial/" + name)));
  }

  /** A tutorial leaves out rows and columns, so each line that it shows is part of a real one. */
  private void assertPrintsWhatItShows(Path page) throws Exception {
    assumeTrue(installed("arm-none-eabi-gcc") && installed("qemu-system-arm"), "no QEMU or GCC");
    String printed = shell(checkout(), String.join("\n", Manual.commands(page)));
    List<String> shown = String.join("", Manual.blocks(page, "text")).lines().toList();
    assertThat(shown).isNotEmpty();
    for (String line : shown) {
      assertThat(printed)
          .containsPattern(
              Arrays.stream(line.split(" +")).map(Pattern::quote).collect(joining(".*")));
    }
  }

  private static boolean installed(String tool) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, tool)));
  }

  /** Returns a new folder with a launcher of the classes under test, the examples and a system. */
  private Path checkout() throws IOException {
    Path checkout = Files.createTempDirectory(folder, "checkout");
    String java =
        Sources.java(List.of(), "org.safesched.cli.Main").command().stream()
            .collect(joining("' '", "'", "'"));
    Path launcher = checkout.resolve("safesched");
    Files.writeString(launcher, "#!/bin/sh\nexec " + java + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(checkout.resolve("examples"), Checkout.root().resolve("examples"));
    TaskSystems.write(TaskSystems.builtIn("1H2S"), checkout.resolve("my-system.yaml"));
    return checkout;
  }

  private static String shell(Path checkout, String script) throws Exception {
    return Sources.output(new ProcessBuilder("bash", "-exc", script).directory(checkout.toFile()));
  }
}
