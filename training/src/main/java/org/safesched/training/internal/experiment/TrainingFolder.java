package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
      try (Claims claims = new Claims(folder.resolve(LOCK), () -> {})) {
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
    if (!force && (Agents.isSaved(folder) || TrainingLog.wouldReplaceAnother(folder))) {
      throw new InputException(
          folder + ": it already holds an agent or a log. Choose another --out, or add --force.");
    }
    Path checkpoint = folder.resolve(CHECKPOINT);
    boolean resumes = Files.exists(checkpoint);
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
          "agent %s has nothing to save. Train dqn, tables or generalist, or evaluate it by name."
              .formatted(Text.quote(name)));
    }
    Agents.save(agent, folder);
    Files.deleteIfExists(checkpoint);
    try (var partials = Files.newDirectoryStream(folder, ".*" + AtomicFiles.PARTIAL)) {
      for (Path partial : partials) {
        Files.deleteIfExists(partial);
      }
    }
    return agent.provenance();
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
