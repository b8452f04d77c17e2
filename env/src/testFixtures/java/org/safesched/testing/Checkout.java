package org.safesched.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Where tests find the project's own files, and reference files that only some checkouts have. */
public final class Checkout {
  private Checkout() {}

  public static Path root() {
    return Path.of(System.getProperty("safesched.root", "..")).toAbsolutePath().normalize();
  }

  /** Returns one of the systems whose right answers the tests know. */
  public static Path system(String name) {
    return root().resolve("env/src/testFixtures/systems").resolve(name);
  }

  /** Returns somebody else's file from beside the checkout, and skips the test if it is missing. */
  public static Path shared(String name) {
    Path file = root().resolveSibling("shared").resolve(name);
    assumeTrue(Files.exists(file), "no reference file " + name);
    return file;
  }

  /**
   * Returns the Python that scripts/test sets up, and skips the test if it, or one of the given
   * top-level packages, is missing.
   */
  public static Path python(String... packages) {
    Path python = root().resolve(".venv/bin/python");
    assumeTrue(Files.exists(python), "no .venv: run scripts/test");
    for (String name : packages) {
      File[] versions = root().resolve(".venv/lib").toFile().listFiles();
      assumeTrue(
          Arrays.stream(versions).anyMatch(lib -> new File(lib, "site-packages/" + name).exists()),
          name + " is not installed: see scripts/referees.txt");
    }
    return python;
  }
}
