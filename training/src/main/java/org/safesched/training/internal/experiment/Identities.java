package org.safesched.training.internal.experiment;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.dqn.DqnFactory;
import org.safesched.agents.dqn.NetworkFactory;
import org.safesched.env.Observation;
import org.safesched.env.Reward;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Plugins;

/**
 * Gives systems and agents the digests by which a folder finds their results. Users' folders hold
 * these digests, so neither their parts nor the order of the parts may change.
 */
final class Identities {
  /** Parts of every digest since the first release. They stay, whatever this release is called. */
  private static final int FIRST_FORMAT = 1;

  private static final String FIRST_RELEASE = "0.1.0";

  private final Map<List<String>, Object> shapes = new HashMap<>();
  private final Map<String, String> digests = new HashMap<>();

  Identities() {
    Observation.all()
        .forEach(it -> shapes.put(List.of("observation", Names.canonical(it.name())), it));
    Reward.all().forEach(it -> shapes.put(List.of("reward", Names.canonical(it.name())), it));
  }

  static String ofSystem(TaskSystem system) {
    return Digest.of(FIRST_FORMAT, FIRST_RELEASE, TaskSystems.toJson(system));
  }

  String ofFolder(String folder) {
    return digests.computeIfAbsent(folder, key -> Digest.ofFiles(Path.of(key)));
  }

  /**
   * Covers whichever of an agent, its shapes, its network and its shield are a user's own, and any
   * files that it starts from.
   */
  String ofCode(AgentFactory factory, Map<String, Object> settings, Object shield) {
    StringBuilder code = new StringBuilder(ofCode(factory));
    for (String kind : List.of("observation", "reward")) {
      Object shape = shapes.get(List.of(kind, Names.canonical("" + settings.get(kind))));
      code.append(shape == null ? "" : ofCode(shape));
    }
    if (factory instanceof DqnFactory && !settings.getOrDefault("network", "mlp").equals("mlp")) {
      Plugins.all(NetworkFactory.class, List.of(), it -> it.name()).stream()
          .filter(
              it ->
                  Names.canonical(it.name()).equals(Names.canonical("" + settings.get("network"))))
          .forEach(it -> code.append(ofCode(it)));
    }
    for (String key : Entrant.sources(factory.name())) {
      String source = settings.getOrDefault(key, "").toString();
      if (!source.isEmpty() && Lineup.isFolder(source) && Files.exists(Path.of(source))) {
        code.append(ofFolder(source));
      }
    }
    return code + ofCode(shield);
  }

  /** A user's own code changes without a release, so its bytes stand in for a version. */
  String ofCode(Object plugin) {
    String type = plugin.getClass().getName();
    return type.startsWith("org.safesched.")
        ? ""
        : digests.computeIfAbsent(type, key -> Digest.ofCode(plugin.getClass()));
  }
}
