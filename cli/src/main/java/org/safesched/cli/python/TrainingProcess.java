package org.safesched.cli.python;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.shields.ShieldFactory;

/**
 * Trains an agent, or runs an experiment, for Python in a JVM of its own, since DJL's PyTorch and
 * Python's cannot share a process.
 *
 * <p>A message on standard output is a line with its kind and its length, and then so many bytes.
 * The kinds {@code progress}, {@code bad-input}, {@code refused} and {@code unwritable} hold text.
 * Those of {@link PythonFunctions.Line} are answered on standard input, with a big-endian length
 * and the bytes.
 */
final class TrainingProcess {
  private static final int FAILED = 1;
  private static final long REPORT_NANOS = 50_000_000;

  private final OutputStream out =
      new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16);
  private final BlockingQueue<byte[]> answers = new LinkedBlockingQueue<>();
  private final Object asking = new Object();
  private long due = System.nanoTime();

  private TrainingProcess() {}

  /**
   * Takes a folder that holds {@code order.json}, as {@code _training.py} writes it, and is to get
   * the agent, or an experiment's {@code found.json}.
   */
  static void run(String[] args) throws IOException {
    // What a user's class prints must not pass for a message.
    System.setOut(System.err);
    TrainingProcess process = new TrainingProcess();
    Thread reader = new Thread(process::readAnswers);
    reader.setDaemon(true);
    reader.start();
    // Halting spares the wait for the thread that reads.
    Runtime.getRuntime().halt(process.train(Path.of(args[0])));
  }

  private int train(Path folder) throws IOException {
    JsonNode order = Json.parse(Files.readString(folder.resolve("order.json")));
    if (order.has("out")) {
      return experiment(order, folder);
    }
    String name = order.path("agent").asText();
    var functions =
        new PythonFunctions(
            this::ask,
            order.path("observed").asInt(),
            order.path("rewards").asBoolean(),
            order.path("reports").asBoolean());
    try {
      if (!(functions.make(name, context(order), order.path("tunes").asBoolean())
          instanceof TrainedAgent agent)) {
        throw new RefusedException(
            "agent \"%s\" needs PyTorch, but cannot be saved. Use the command line for it."
                .formatted(name));
      }
      Agents.save(agent, folder);
      return 0;
    } catch (InputException | RefusedException e) {
      say(e instanceof InputException ? "bad-input" : "refused", String.valueOf(e.getMessage()));
      return FAILED;
    }
  }

  private int experiment(JsonNode order, Path folder) throws IOException {

    try {
      JsonNode found =
          new PythonExperiment(order, this::ask)
              .run((what, total) -> done -> report(what, done, total));
      Files.writeString(folder.resolve("found.json"), found.toString());
      return 0;
    } catch (InputException | RefusedException | UncheckedIOException e) {
      say(
          e instanceof InputException
              ? "bad-input"
              : e instanceof RefusedException ? "refused" : "unwritable",
          String.valueOf(e.getMessage()));
      return FAILED;
    }
  }

  private AgentContext context(JsonNode order) {
    List<TaskSystem> systems = new ArrayList<>();
    order
        .path("systems")
        .forEach(it -> systems.add(TaskSystems.parse(it.asText(), "system", warning -> {})));
    AgentContext context =
        AgentContext.of(systems.get(0))
            .withTrainingSystems(systems)
            .withShield(ShieldFactory.named(order.path("shield").asText()))
            .withSeed(order.path("seed").asLong())
            .withProgress((what, total) -> done -> report(what, done, total));
    for (var setting : order.path("settings").properties()) {
      context = context.withSetting(setting.getKey(), setting.getValue().asText());
    }
    return context;
  }

  private synchronized void report(String what, long done, long total) {
    if (System.nanoTime() - due >= 0 || done >= total) {
      due = System.nanoTime() + REPORT_NANOS;
      say("progress", done + " " + total + " " + what);
    }
  }

  private void say(String kind, String text) {
    send(kind, text.getBytes(StandardCharsets.UTF_8));
  }

  private synchronized void send(String kind, byte[] message) {
    try {
      out.write((kind + " " + message.length + "\n").getBytes(StandardCharsets.UTF_8));
      out.write(message);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] ask(String kind, byte[] question) {
    try {
      // An experiment asks from several threads, and an answer does not say what it is to.
      synchronized (asking) {
        send(kind, question);
        return answers.take();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Python holds standard input open, so its end means that Python is gone, even by SIGKILL. */
  private void readAnswers() {
    try (DataInputStream in = new DataInputStream(System.in)) {
      while (true) {
        byte[] answer = new byte[in.readInt()];
        in.readFully(answer);
        answers.add(answer);
      }
    } catch (IOException e) {
      Runtime.getRuntime().halt(FAILED);
    }
  }
}
