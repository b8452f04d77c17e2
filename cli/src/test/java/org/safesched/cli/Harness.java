package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the experiment commands for tests, in this JVM or in one of their own. */
final class Harness {
  record Result(int status, String out, String err) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }
  }

  private Harness() {}

  static Result call(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Result(status, out.toString(), err.toString());
  }

  /** Returns a command whose class path has neither DJL nor ND4J, but has {@code more}. */
  static ProcessBuilder process(List<Path> more, Object... args) {
    String classPath =
        Stream.concat(
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(entry -> !entry.matches(".*(nd4j|djl|pytorch|bytedeco).*")),
                more.stream().map(Path::toString))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", classPath, Main.class.getName()));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    return new ProcessBuilder(command);
  }

  static Result finish(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.start();
    var err = CompletableFuture.supplyAsync(() -> drain(process.getErrorStream()));
    String out = drain(process.getInputStream());
    return new Result(process.waitFor(), out, err.join());
  }

  static List<Map<String, String>> csv(Path file) throws IOException {
    return new CsvMapper()
        .readerForMapOf(String.class)
        .with(CsvSchema.emptySchema().withHeader())
        .<Map<String, String>>readValues(file.toFile())
        .readAll();
  }

  /** Returns results.csv without its times. */
  static List<Map<String, String>> results(Path folder) throws IOException {
    var rows = csv(folder.resolve("results.csv"));
    rows.forEach(row -> row.keySet().removeIf(column -> column.endsWith("seconds")));
    return rows;
  }

  /** Returns the content of each finished trial's file. */
  static Map<Path, String> trials(Path folder) throws IOException {
    Map<Path, String> trials = new TreeMap<>();
    for (File file : trialFiles(folder)) {
      trials.put(file.toPath(), Files.readString(file.toPath()));
    }
    return trials;
  }

  static File[] trialFiles(Path folder) {
    File[] files =
        folder.resolve("trials").toFile().listFiles((dir, name) -> name.endsWith(".json"));
    return files == null ? new File[0] : files;
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + Duration.ofSeconds(120).toNanos();
    while (!condition.call()) {
      assertThat(System.nanoTime() - deadline).as("waiting for " + what).isNegative();
      Thread.sleep(10);
    }
  }

  /** Returns a program on the path or among the daemons, and skips the test without it. */
  static String program(String name) {
    Optional<Path> found =
        Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(":"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.orElseThrow().toString();
  }

  private static String drain(InputStream in) {
    try {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
