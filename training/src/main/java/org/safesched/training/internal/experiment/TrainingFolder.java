package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.TrainingListener;
import org.safesched.agents.generalist.internal.Tuning;
import org.safesched.env.InputException;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Text;
import org.safesched.training.TrainingLog;

/** The folder that one agent is trained into, with its checkpoint and its logs. */
public final class TrainingFolder {
  private static final String CHECKPOINT = "checkpoint.bin";
  private static final String LOCK = ".lock";

  private TrainingFolder() {}

  /** Returns the files that saving an agent in a folder replaces. */
  public static List<Path> agentFiles(Path folder) {
    return Stream.of("agent.json", "weights.bin").map(folder::resolve).toList();
  }

  /** Returns the files that a training in a folder may replace. */
  public static List<Path> files(Path folder) {
    return Stream.concat(
            agentFiles(folder).stream(), Stream.of(CHECKPOINT, "progress.csv").map(folder::resolve))
        .toList();
  }

  /** Refuses a folder in which saving an agent would replace a file, unless it is forced. */
  public static void checkFree(Path folder, boolean force) {
    for (Path file : agentFiles(folder)) {
      if (!force && Files.exists(file)) {
        throw new InputException(
            "%s: it already holds %s. Choose another --out, or add --force."
                .formatted(
                    folder,
                    Agents.isSaved(folder) ? "an agent" : "a file named " + file.getFileName()));
      }
    }
  }

  /**
   * Trains an agent, or goes on from a checkpoint, and saves it. The folder is locked meanwhile,
   * since of two trainings that both found it free, the later would replace the other's agent.
   *
   * @param force whether an agent that is saved there may be replaced
   */
  public static Provenance train(
      String name, AgentContext context, Path folder, boolean force, Consumer<String> notes) {
    Agents.factory(name).settings(context);
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + ": this is a file. Give --out a folder.");
    }
    try {
      boolean fresh = !Files.exists(folder);
      if (fresh) {
        Files.createDirectories(folder);
      }
      try (Claims claims = new Claims(folder.resolve(LOCK), alone -> {})) {
        Claims.Claim claim =
            claims
                .claim(Digest.of(LOCK))
                .orElseThrow(
                    () ->
                        new InputException(
                            folder
                                + ": another training is writing there. Wait for it, or choose another --out."));
        try {
          return trainAlone(name, context, folder, force, notes);
        } finally {
          claim.close();
          if (fresh) {
            removeIfUnused(folder);
          }
        }
      }
    } catch (IOException e) {
      throw ResultFolder.unwritable(folder, e);
    }
  }

  private static Provenance trainAlone(
      String name, AgentContext context, Path folder, boolean force, Consumer<String> notes)
      throws IOException {
    checkFree(folder, force);
    if (!force && TrainingLog.wouldReplaceAnother(folder)) {
      throw new InputException(
          folder + ": it already holds an agent or a log. Choose another --out, or add --force.");
    }
    Path checkpoint = folder.resolve(CHECKPOINT);
    // The DQN refuses a checkpoint that is not its own. Another agent may never open the file.
    boolean reads = Agents.factory(name).name().equals("dqn");
    Optional<FileTime> found = modified(checkpoint);
    boolean resumes = found.isPresent() && (reads || hasOurLog(folder));
    if (resumes) {
      notes.accept("Resuming from " + checkpoint);
    }
    TrainingLog log = new TrainingLog(folder, context.system(), context.shieldFactory(), resumes);
    TrainingListener listener =
        (steps, metrics, current) -> {
          log.report(steps, metrics, current);
          if (metrics.getOrDefault(Tuning.KEPT_TUNED, 1.0) == 0) {
            notes.accept(
                "Tuning proved no gain, so the weights stay as they were. More --steps may help.");
          }
        };
    if (!(Agents.train(name, context.withListener(listener).withCheckpoint(checkpoint))
        instanceof TrainedAgent agent)) {
      throw new InputException(
          "agent %s has nothing to save. Train dqn, tables, generalist or embedded, or evaluate it by name."
              .formatted(Text.quote(name)));
    }
    Agents.save(agent, folder);
    if (reads || !modified(checkpoint).equals(found)) {
      Files.deleteIfExists(checkpoint);
    }
    try (var partials = Files.newDirectoryStream(folder, AtomicFiles::isPartial)) {
      for (Path partial : partials) {
        Files.deleteIfExists(partial);
      }
    }
    return agent.provenance();
  }

  private static Optional<FileTime> modified(Path file) throws IOException {
    return Files.exists(file) ? Optional.of(Files.getLastModifiedTime(file)) : Optional.empty();
  }

  private static boolean hasOurLog(Path folder) {
    return Files.exists(folder.resolve("progress.csv")) && !TrainingLog.wouldReplaceAnother(folder);
  }

  private static void removeIfUnused(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      if (files.allMatch(folder.resolve(LOCK)::equals)) {
        Files.deleteIfExists(folder.resolve(LOCK));
        Files.deleteIfExists(folder);
      }
    }
  }
}
