package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.internal.Release;

/** The versions and the machine that a result came from. */
public record Origin(
    String safesched,
    String java,
    List<String> libraries,
    String os,
    String cpu,
    int cores,
    String host) {

  private static final Pattern LIBRARY =
      Pattern.compile("((?:pytorch-engine|pytorch-jni|nd4j-api)-\\d[\\w.-]*)\\.jar");

  static Origin here() {
    return new Origin(
        Release.version(),
        Runtime.version().toString(),
        LIBRARY
            .matcher(System.getProperty("java.class.path", ""))
            .results()
            .map(match -> match.group(1))
            .toList(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        line("/proc/cpuinfo", "model name").orElse("unknown").replaceFirst(".*: ", ""),
        Runtime.getRuntime().availableProcessors(),
        // InetAddress would ask a name server.
        line("/proc/sys/kernel/hostname", "")
            .orElse(System.getenv().getOrDefault("COMPUTERNAME", "unknown")));
  }

  private static Optional<String> line(String file, String start) {
    try (Stream<String> lines = Files.lines(Path.of(file))) {
      return lines.filter(line -> line.startsWith(start)).findFirst();
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }
}
