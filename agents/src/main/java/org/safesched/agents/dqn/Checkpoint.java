package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.CheckedFile;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;

/**
 * A training's whole state in one file: a magic number, a version, what is being trained, the
 * state, and a CRC-32C of all that.
 */
final class Checkpoint {
  private static final int MAGIC = 0x5353434b;
  private static final int VERSION = 2;
  private static final String ENGINE = "engine";

  /** Training goes on for this many times as long as a save took, before the next one. */
  private static final int WORK_PER_SAVE = 30;

  private static final String FIX = " Delete it to train from the start, or use another folder.";

  interface Reader {
    void read(DataInputStream in, int version) throws IOException;
  }

  private final @Nullable Path file;
  private final Map<String, String> identity = new LinkedHashMap<>();
  private long dueNanos = System.nanoTime();

  Checkpoint(AgentContext context) {
    file = context.checkpoint().orElse(null);
    if (file == null) {
      return;
    }
    CRC32C tasks = new CRC32C();
    context.trainingSystems().forEach(system -> digest(system, tasks));
    identity.put("a system of checksum", Long.toHexString(tasks.getValue()));
    identity.put("shield", context.shieldFactory().toString());
    identity.put("seed", Long.toString(context.seed()));
    context.settings().asMap().forEach((name, value) -> identity.put(name, value.toString()));
    // Either engine goes on from the other's checkpoint.
    identity.remove(ENGINE);
  }

  private static void digest(TaskSystem system, CRC32C tasks) {
    for (var task : system.tasks()) {
      String facts =
          String.join(
              "|",
              task.computation().toString(),
              task.interarrival().toString(),
              task.hard() + "|" + task.deadline() + "|" + task.cost() + "|" + task.firstArrival());
      if (!system.structure().basic()) {
        facts +=
            "|%s|%s|%s|%s"
                .formatted(
                    task.preemptive(),
                    task.jitter(),
                    task.guarantee(),
                    system.structure().switchTime());
      }
      if (!Feature.VERSION_2.containsAll(system.structure().features())) {
        facts +=
            "|%s|%s|%s|%s"
                .formatted(
                    task.criticalSection(),
                    task.sporadic(),
                    system.interrupts(),
                    system.structure().decisionTime());
      }
      tasks.update(facts.getBytes(StandardCharsets.UTF_8));
    }
  }

  /**
   * Returns the context with the hold of its checkpoint, unless the user gave one. Release 0.1 held
   * choices for some ticks where the default is now to decide on events, and all else follows from
   * the hold, so its trainings go on with the settings that they began with.
   */
  static AgentContext withStoredHold(AgentContext context) {
    Map<String, String> stored = new LinkedHashMap<>();
    open(context.checkpoint().orElse(null), stored, (in, version) -> {});
    String released = Integer.toString(Commitment.coarseness(context.system().structure()));
    return released.equals(stored.get("hold")) && !context.settings().asMap().containsKey("hold")
        ? context.withSetting("hold", released)
        : context;
  }

  /** Hands a stored state, if there is one, to the reader. */
  void resume(Reader reader) {
    Map<String, String> stored = new LinkedHashMap<>();
    open(
        file,
        stored,
        (in, version) -> {
          stored.forEach(
              (name, value) -> {
                if (!value.equals(identity.get(name))) {
                  throw new InputException(
                      "this checkpoint is of a training with %s %s, not %s.%s"
                          .formatted(name, value, identity.get(name), FIX));
                }
              });
          reader.read(in, version);
        });
  }

  /** Fills in what a file says is being trained, and hands the rest to the reader. */
  private static void open(@Nullable Path file, Map<String, String> facts, Reader reader) {
    if (file == null || !Files.exists(file)) {
      return;
    }
    try (DataInputStream in = CheckedFile.ENDS_IN_LONG.open(() -> Files.newInputStream(file))) {
      if (in.readInt() != MAGIC) {
        throw new InputException("this is not a safesched checkpoint." + FIX);
      }
      int version = in.readInt();
      if (version > VERSION) {
        throw new InputException("a later release wrote this checkpoint. Upgrade safesched.");
      }
      for (int left = in.readInt(); left > 0; left--) {
        facts.put(in.readUTF(), in.readUTF());
      }
      reader.read(in, version);
    } catch (CheckedFile.Damaged e) {
      throw new InputException(
          file + ": the file is damaged, or is not a safesched checkpoint." + FIX, e);
    } catch (EOFException e) {
      throw new InputException(file + ": the checkpoint is cut short." + FIX, e);
    } catch (IOException e) {
      throw new InputException(file + ": " + AtomicFiles.reason(e) + "." + FIX, e);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  /** Saves, unless that would take over a few percent of the time. Results never depend on it. */
  void saveIfDue(CheckedFile.Body writer) {
    long start = System.nanoTime();
    if (file == null || start - dueNanos < 0) {
      return;
    }
    CheckedFile.ENDS_IN_LONG.write(
        file,
        out -> {
          out.writeInt(MAGIC);
          out.writeInt(VERSION);
          out.writeInt(identity.size());
          for (var fact : identity.entrySet()) {
            out.writeUTF(fact.getKey());
            out.writeUTF(fact.getValue());
          }
          writer.write(out);
        });
    long end = System.nanoTime();
    dueNanos = end + WORK_PER_SAVE * (end - start);
  }
}
