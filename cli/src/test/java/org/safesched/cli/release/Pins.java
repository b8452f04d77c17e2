package org.safesched.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

/**
 * What each release wrote and did. Only {@code scripts/pin-release} writes these files, by running
 * the tests of this package on the release's own jars. A failing test therefore means a broken
 * promise, and is never mended by changing a file.
 */
public enum Pins {
  FIRST("a2a41b0"),
  SECOND("d7ac4b7");

  private final String commit;

  Pins(String commit) {
    this.commit = commit;
  }

  /** Returns whether the class path holds this release, whose behaviour is to be written down. */
  public boolean writing() {
    return commit.equals(System.getProperty("safesched.pin"));
  }

  public Path file(String name) {
    return Checkout.root().resolve("cli/src/test/resources/release-" + commit).resolve(name);
  }

  /** Returns a pinned system, or else the built-in one of that name. */
  TaskSystem system(String name) {
    Path file = file("systems/" + name + ".yaml");
    return Files.exists(file) ? TaskSystems.read(file, warning -> {}) : TaskSystems.builtIn(name);
  }

  /** Checks that each line that the release gave is still given. New lines are welcome. */
  public void check(String name, Collection<String> facts) throws IOException {
    Path file = file(name);
    if (writing()) {
      Files.write(file, facts);
    }
    List<String> released = Files.readAllLines(file);
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(fact -> !facts.contains(fact)))
        .as(
            "lines of %s that no longer hold (new lines: %s)",
            name, facts.stream().filter(fact -> !released.contains(fact)).limit(12).toList())
        .isEmpty();
  }

  /** Copies a pinned file or folder into a folder, and returns the copy. */
  public Path copy(String name, Path folder) throws IOException {
    Path source = file(name);
    Path target = folder.resolve(name);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path from : files.toList()) {
        Files.copy(from, target.resolve(source.relativize(from)));
      }
    }
    return target;
  }
}
