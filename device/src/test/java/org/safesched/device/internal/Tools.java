package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.safesched.agents.embedded.internal.RandomTables;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

/** Exports systems, and runs compilers and other programs on them. */
final class Tools {
  static final String STRICT =
      "-Wall -Wextra -Wconversion -Wshadow -Wundef -Wcast-qual -pedantic -Werror";
  static final String SANITIZED = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all";

  private Tools() {}

  /** Skips the test if a program is missing. */
  static void need(String... programs) {
    for (String program : programs) {
      assumeTrue(
          Stream.of(System.getenv("PATH").split(File.pathSeparator))
              .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
          program + " is not installed: see .ci/run");
    }
  }

  static TaskSystem flight() {
    return TaskSystems.read(Checkout.root().resolve("examples/device/flight.yaml"));
  }

  static TaskSystem everyFeature() {
    return TaskSystems.read(Checkout.root().resolve("device/tests/every-feature.yaml"));
  }

  static void export(TaskSystem system, DevicePolicy policy, Path folder) {
    new CExport(system, policy, () -> RandomTables.agent(system, false), CExport.PREFIX)
        .write(folder, true);
  }

  /** Exports a system without its interrupts, beside examples that still have them. */
  static void exportUnaware(TaskSystem system, DevicePolicy policy, Path folder) {
    export(system, policy, folder);
    shell(folder, "mv examples/workload_config.c aware");
    export(system.withInterrupts(List.of()), policy, folder);
    shell(folder, "mv aware examples/workload_config.c");
  }

  /** Builds one of the programs in device/tests against an export, under its own name. */
  static void build(Path folder, String program, String options) {
    need("cc");
    shell(
        folder,
        "cc -std=c99 %s %s -I. -Iexamples *.c examples/*.c \"$TESTS/%3$s.c\" -o %3$s"
            .formatted(STRICT, options, program));
  }

  /** Runs a command that must succeed, and returns what it printed. $TESTS is device/tests. */
  static String shell(Path folder, String command) {
    try {
      Path log = Files.createTempFile(folder, "output", ".txt");
      ProcessBuilder builder = new ProcessBuilder("sh", "-c", command).directory(folder.toFile());
      builder.environment().put("TESTS", Checkout.root().resolve("device/tests").toString());
      // The library has no heap, and the leak checker cannot run in some containers.
      builder.environment().put("ASAN_OPTIONS", "detect_leaks=0");
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      boolean ended = process.waitFor(10, TimeUnit.MINUTES);
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      assertTrue(ended, command + " did not end:\n" + output);
      assertEquals(0, process.exitValue(), command + "\n" + output);
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
