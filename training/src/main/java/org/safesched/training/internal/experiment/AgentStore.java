package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.safesched.agents.Agents;
import org.safesched.env.internal.AtomicFiles;

/**
 * The trained agents of a result folder. Each is kept for good under its digest, and those of the
 * latest plan also stand under a name that people can type, such as {@code agents/tables-seed1}.
 */
final class AgentStore {
  private static final String STORE = ".by-id";

  /** In a named folder, the name of the stored one that it mirrors. */
  private static final String MIRRORS = ".mirrors";

  /** With a system, a shield and a seed, a name stays within the 255 bytes that one may have. */
  private static final int LONGEST_LABEL = 100;

  private static final String MANIFEST = "agent.json";

  private final Path root;

  AgentStore(Path root) {
    this.root = root;
  }

  Path folder(Trial trial) {
    return stored(ResultFolder.plain(trial.agent()) + "-" + trial.agentId());
  }

  /**
   * A name is the label and the seed, with the system and the shield where those tell agents apart.
   */
  Map<String, Path> name(List<Trial> trials) throws IOException {
    Map<String, Path> named = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (List<Trial> namesakes :
        trials.stream()
            .collect(Collectors.groupingBy(Trial::label, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      List<Function<Trial, String>> parts = new ArrayList<>(List.of(Trial::system, Trial::shield));
      parts.removeIf(part -> namesakes.stream().map(part).distinct().count() == 1);

      parts.add(it -> "seed" + it.seed());
      for (Trial trial : namesakes) {
        if (trial.evaluationSeed().equals(namesakes.get(0).evaluationSeed())
            && Agents.isSaved(folder(trial))) {
          String stem =
              plain(trial.label())
                  + "-"
                  + parts.stream()
                      .map(part -> ResultFolder.plain(part.apply(trial)))
                      .collect(Collectors.joining("-"));
          String name = stem;
          for (int n = 2;
              !taken.add(name.toLowerCase(Locale.ROOT)) || !isOurs(root.resolve(name));
              n++) {
            name = stem + "-" + n;
          }
          mirror(folder(trial), root.resolve(name));
          named.put(trial.id(), root.resolve(name));
        }
      }
    }
    return named;
  }

  /**
   * A label that is too long for a folder loses its settings' names first, and their values last.
   */
  private static String plain(String label) {
    String whole = label.replaceAll("[^A-Za-z0-9_-]+", "_");
    String values = label.replaceAll(" \\w+=", "_").replaceAll("[^A-Za-z0-9_-]+", "_");
    if (values.length() > LONGEST_LABEL) {
      return values.substring(0, LONGEST_LABEL / 2)
          + "_"
          + values.substring(values.length() - LONGEST_LABEL / 2);
    }
    return whole.length() > LONGEST_LABEL ? values : whole;
  }

  /** The first release kept its agents in plain view. */
  private Path stored(String name) {
    return Files.isDirectory(root.resolve(name))
        ? root.resolve(name)
        : root.resolve(STORE).resolve(name);
  }

  /** An agent or weights that the user put there are never replaced. */
  private boolean isOurs(Path named) throws IOException {
    if (!Files.exists(named.resolve(MIRRORS))) {
      return !Files.exists(named)
          || (Files.isDirectory(named)
              && TrainingFolder.agentFiles(named).stream().noneMatch(Files::exists));
    }
    return !Agents.isSaved(named)
        || mirrors(named, stored(Files.readString(named.resolve(MIRRORS))));
  }

  private static boolean mirrors(Path named, Path stored) throws IOException {
    return Agents.isSaved(named)
        && Agents.isSaved(stored)
        && Files.mismatch(named.resolve(MANIFEST), stored.resolve(MANIFEST)) < 0;
  }

  /** The manifest goes first and comes last, so that the folder never holds half of two agents. */
  private static void mirror(Path stored, Path named) throws IOException {
    if (!mirrors(named, stored)) {
      Files.deleteIfExists(named.resolve(MANIFEST));
      AtomicFiles.write(named.resolve(MIRRORS), String.valueOf(stored.getFileName()));
      for (String file : List.of("weights.bin", MANIFEST)) {
        AtomicFiles.write(named.resolve(file), out -> Files.copy(stored.resolve(file), out));
      }
    }
  }
}
