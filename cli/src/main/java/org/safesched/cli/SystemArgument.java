package org.safesched.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.importing.Importer;
import picocli.CommandLine.Parameters;

/** The system that a command works on. */
final class SystemArgument {
  @Parameters(
      index = "0",
      paramLabel = "SYSTEM",
      description =
          "A built-in system such as 2H5S (see 'safesched list'), a system file, or a file that import reads.")
  private String name;

  TaskSystem load(Output output) {
    return load(name, output);
  }

  /** Returns the bytes of the system's file, if it names a regular one that can be read again. */
  Optional<byte[]> bytes() {
    try {
      Path file = Path.of(name);
      boolean read = !TaskSystems.builtInNames().contains(name) && Files.isRegularFile(file);
      return read && Files.size(file) < 1 << 28
          ? Optional.of(Files.readAllBytes(file))
          : Optional.empty();
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  static TaskSystem load(String name, Output output) {
    TaskSystem system = Importer.load(name, output::warn);
    if (system.has(Caveat.Kind.UNREAD)) {
      output.warn(
          "part of this system's source was not read, so nothing here shows that the real system is safe.");
    }
    return system;
  }
}
