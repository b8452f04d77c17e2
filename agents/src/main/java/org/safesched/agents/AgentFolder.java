package org.safesched.agents;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.internal.CheckedFile;
import org.safesched.agents.internal.Portable;
import org.safesched.env.ActionFilter;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Release;
import org.safesched.env.internal.Text;
import org.safesched.shields.ShieldFactory;

/** A saved agent: its numbers in one file, and its provenance in another that is written last. */
final class AgentFolder {
  static final String MANIFEST = "agent.json";
  private static final String WEIGHTS = "weights.bin";
  private static final String SYSTEMS = "training_systems";
  private static final int VERSION = 1;
  private static final String FIX = " Copy the folder again, or train the agent anew.";

  private AgentFolder() {}

  static void save(TrainedAgent agent, Path folder) {
    long checksum = CheckedFile.APART.write(folder.resolve(WEIGHTS), agent::write);
    Provenance made = agent.provenance();
    ObjectNode manifest = Json.MAPPER.createObjectNode();
    manifest.put("format", "safesched-agent").put("version", VERSION);
    manifest.put("safesched", Release.version()).put("java", Runtime.version().toString());
    manifest.put("agent", made.agent()).put("shield", made.shieldFactory().id());
    manifest.put("seed", made.seed()).put("steps", made.steps());
    manifest.put("seconds", made.seconds()).put("hard_misses", made.hardMisses());
    manifest.set("settings", Json.tree(made.settings().asMap()));
    manifest.set("system", Json.parse(TaskSystems.toJson(made.system())));
    if (!made.context().trainingSystems().equals(List.of(made.system()))) {
      ArrayNode systems = manifest.putArray(SYSTEMS);
      made.context()
          .trainingSystems()
          .forEach(it -> systems.add(Json.parse(TaskSystems.toJson(it))));
    }
    manifest.put("weights_crc32c", checksum);
    AtomicFiles.write(folder.resolve(MANIFEST), manifest.toPrettyString() + "\n");
  }

  /**
   * Loads an agent.
   *
   * @param system the one to play, if the agent can play any; or null for its own
   * @param plugins adds to the stored context what no file can hold
   */
  static TrainedAgent load(
      Path folder, @Nullable TaskSystem system, UnaryOperator<AgentContext> plugins) {
    JsonNode manifest = manifest(folder.resolve(MANIFEST));
    Provenance provenance = provenance(manifest, folder.resolve(MANIFEST), plugins);
    AgentFactory factory = Agents.factory(provenance.agent());
    if (system != null) {
      provenance = Objects.requireNonNullElse(Portable.playing(provenance, system), provenance);
    }
    Path weights = folder.resolve(WEIGHTS);
    long checksum = manifest.path("weights_crc32c").asLong(-1);
    try (DataInputStream in =
        CheckedFile.APART.open(() -> Files.newInputStream(weights), checksum)) {
      TrainedAgent agent = factory.load(provenance, in);
      if (in.read() >= 0) {
        throw new EOFException();
      }
      return agent;
    } catch (CheckedFile.Damaged e) {
      throw new InputException(
          weights + ": the file is damaged, or belongs to another agent." + FIX, e);
    } catch (EOFException e) {
      throw new InputException(
          weights + ": it does not fit what " + MANIFEST + " describes." + FIX, e);
    } catch (IOException e) {
      throw new InputException(weights + ": " + AtomicFiles.reason(e) + "." + FIX, e);
    } catch (InputException e) {
      throw e.at(weights.toString());
    }
  }

  private static JsonNode manifest(Path file) {
    JsonNode manifest;
    try {
      manifest = Json.MAPPER.readTree(Files.readAllBytes(file));
    } catch (JsonProcessingException e) {
      throw new InputException(file + ": the file is damaged: it is not JSON." + FIX, e);
    } catch (IOException e) {
      throw new InputException(
          file + ": " + AtomicFiles.reason(e) + ". Name a folder that train or solve wrote.", e);
    }
    if (manifest.path("version").asInt() > VERSION) {
      throw new InputException(
          "%s: format version %s is newer than this release reads. Upgrade safesched."
              .formatted(file, manifest.get("version")));
    }
    for (String key : new String[] {"version", "agent", "shield", "seed", "settings", "system"}) {
      if (!manifest.hasNonNull(key)) {
        throw new InputException(file + ": the file is damaged: it lacks \"" + key + "\"." + FIX);
      }
    }
    if (!manifest.get("settings").isObject()) {
      throw new InputException(file + ": the file is damaged: its settings are unreadable." + FIX);
    }
    return manifest;
  }

  /**
   * An agent can run under another shield than its own, which need then not be on the class path.
   */
  private static ShieldFactory shield(String name) {
    return ShieldFactory.all().stream()
        .filter(it -> it.id().equals(name))
        .findFirst()
        .orElse(new AbsentShield(name));
  }

  private record AbsentShield(String name) implements ShieldFactory {
    @Override
    public ActionFilter create(Structure structure) {
      throw new InputException(
          "this agent needs the shield %s, which it was made for. Put that shield on the class path."
              .formatted(Text.quote(name)));
    }
  }

  private static Provenance provenance(
      JsonNode manifest, Path file, UnaryOperator<AgentContext> plugins) {
    var system = TaskSystems.parse(manifest.get("system").toString(), file.toString());
    try {
      Map<String, String> settings = new LinkedHashMap<>();
      for (var setting : manifest.get("settings").properties()) {
        if (!setting.getValue().isNull()) {
          settings.put(setting.getKey(), setting.getValue().asText());
        }
      }
      AgentFactory factory = Agents.factory(manifest.get("agent").asText());
      List<TaskSystem> systems = new ArrayList<>();
      manifest.path(SYSTEMS).forEach(it -> systems.add(TaskSystems.parse(it.toString(), SYSTEMS)));
      AgentContext context =
          plugins
              .apply(AgentContext.of(system))
              .withTrainingSystems(systems)
              .withShield(shield(manifest.get("shield").asText()))
              .withSeed(manifest.get("seed").asLong())
              .withSettings(Settings.of(settings));
      return new Provenance(
          factory.name(),
          context.withSettings(Settings.of(factory.settings(context))),
          manifest.path("steps").asLong(),
          manifest.path("seconds").asDouble(),
          manifest.path("hard_misses").asLong());
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }
}
