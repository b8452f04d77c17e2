package org.safesched.device.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * What an exported library takes on a Cortex-M3, in bytes, as the installed compiler builds it. The
 * dump and the tasks' names are left out.
 *
 * @param flash its code and constants
 * @param ram one scheduler
 * @param stack the sum of all its functions' frames, which bounds any call since none is recursive
 */
record Footprint(long flash, long ram, long stack) {
  static final String COMPILER = "arm-none-eabi-gcc";
  static final String OPTIONS = "-mcpu=cortex-m3 -mthumb -std=c99 -O2";

  /** Compiles a library's files, by name. It is empty if there is no compiler or that fails. */
  static Optional<Footprint> of(Map<String, String> files, String prefix) {
    try {
      Path folder = Files.createTempDirectory("safesched");
      try {
        return Optional.of(measure(files, prefix, folder));
      } finally {
        for (Path file : list(folder)) {
          Files.delete(file);
        }
        Files.delete(folder);
      }
    } catch (IOException | NumberFormatException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private static Footprint measure(Map<String, String> files, String prefix, Path folder)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of((COMPILER + " " + OPTIONS).split(" ")));
    command.addAll(List.of("-fstack-usage", "-nostdlib", "-r", "-o", "library.o", "ram.c"));
    Files.writeString(
        folder.resolve("ram.c"), "#include \"%1$s.h\"\n%1$s_t one = {0};\n".formatted(prefix));
    for (Map.Entry<String, String> file : files.entrySet()) {
      String name = file.getKey();
      if (name.matches("\\w+\\.[ch]")
          && !name.equals(prefix + "_dump.c")
          && !name.equals(prefix + "_text.c")) {
        Files.writeString(folder.resolve(name), file.getValue());
        command.addAll(name.endsWith(".c") ? List.of(name) : List.of());
      }
    }
    run(command, folder);
    // The second line has the sizes of the text, the data and the zeroed data.
    String[] sizes =
        run(List.of("arm-none-eabi-size", "library.o"), folder)
            .lines()
            .skip(1)
            .findFirst()
            .orElse("")
            .strip()
            .split("\\s+", -1);
    long stack = 0;
    for (Path file : list(folder)) {
      for (String line :
          file.toString().endsWith(".su") ? Files.readAllLines(file) : List.<String>of()) {
        stack += Long.parseLong(line.replaceFirst("^.*\t(\\d+)\t.*$", "$1"));
      }
    }
    if (sizes.length < 3 || stack == 0) {
      throw new IOException("the compiler gave no sizes");
    }
    return new Footprint(
        Long.parseLong(sizes[0]), Long.parseLong(sizes[1]) + Long.parseLong(sizes[2]), stack);
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  private static String run(List<String> command, Path folder)
      throws IOException, InterruptedException {
    Path log = folder.resolve("output.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    if (!process.waitFor(1, TimeUnit.MINUTES) || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IOException(command.get(0) + " failed");
    }
    return Files.readString(log);
  }
}
