package org.safesched.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** Compiles and runs programs as a user of the library would. */
public final class Sources {
  private Sources() {}

  public static void compile(List<Path> files, Path classes) {
    List<String> words =
        new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-d", classes.toString()));
    words.addAll(List.of("-cp", System.getProperty("java.class.path")));
    files.forEach(file -> words.add(file.toString()));
    var messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, words.toArray(String[]::new));
    assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
  }

  /** Returns the command that runs a class in a new JVM, which is kept off the network. */
  public static ProcessBuilder java(List<Path> classes, String main, Object... args) {
    StringBuilder path = new StringBuilder(System.getProperty("java.class.path"));
    classes.forEach(folder -> path.append(File.pathSeparator).append(folder));
    List<String> words =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    words.addAll(List.of("-Dai.djl.offline=true", "-DOPT_OUT_TRACKING=true", "-XX:+UseSerialGC"));
    words.addAll(List.of("-cp", path.toString(), main));
    for (Object arg : args) {
      words.add(arg.toString());
    }
    return new ProcessBuilder(words);
  }

  /** Runs a command that must succeed, and returns all that it printed. */
  public static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
