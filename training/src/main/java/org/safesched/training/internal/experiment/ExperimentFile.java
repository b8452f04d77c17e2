package org.safesched.training.internal.experiment;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Text;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/** Reads an experiment file, in YAML or JSON, into a grid. */
public final class ExperimentFile {
  private static final int VERSION = 1;
  static final long MOST_TICKS = 1_000_000_000_000L;

  private static final List<String> KEYS =
      List.of(
          "version",
          "name",
          "description",
          "systems",
          "agents",
          "shields",
          "observations",
          "rewards",
          "seeds",
          "evaluation",
          "evaluation_seeds",
          "ticks",
          "curve_ticks",
          "optimum",
          "save_agents");

  /** Settings that may be given once for every agent that has them, under their plural. */
  private static final List<String> SHARED_SETTINGS = List.of("observation", "reward");

  private final TrialGrid grid = new TrialGrid();
  private final Node root;
  private final Path folder;
  private final SystemList systems;
  private final List<Draft> drafts = new ArrayList<>();
  private final Set<String> sharedInUse = new HashSet<>();
  private double trials;

  /** An entrant before its label is known. Its values include its ticks and learn_ticks. */
  private record Draft(Entrant entrant, Map<String, String> values) {}

  private ExperimentFile(Node root, Path folder, Consumer<String> warnings) {
    this.root = root;
    this.folder = folder;
    systems = new SystemList(root.require("systems"), folder, warnings);
  }

  /** Reads a file. The agents' settings are checked when the grid is expanded. */
  public static TrialGrid read(Path file, Consumer<String> warnings) {
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    return read(Documents.read(file, warnings), folder, Text.stem(file.toString()), warnings);
  }

  /** Reads an experiment that a program wrote, whose paths are relative to the working folder. */
  public static TrialGrid parse(String text, GivenShapes shapes, Consumer<String> warnings) {
    TrialGrid grid = read(Documents.parse(text, "experiment"), Path.of(""), "experiment", warnings);
    grid.shapes = shapes;
    return grid;
  }

  private static TrialGrid read(Node root, Path folder, String name, Consumer<String> warnings) {
    root.entries("an experiment");
    root.allowVersion(VERSION);
    if (root.find("tasks").isPresent()) {
      throw root.error(
          "this is a task system, not an experiment. Give it to 'safesched compare', or list it"
              + " under \"systems\" in an experiment.");
    }
    root.allowKeys("an experiment", KEYS);
    return new ExperimentFile(root, folder, warnings).fill(name);
  }

  static Path resolve(Path folder, String typed) {
    try {
      return folder.resolve(typed);
    } catch (InvalidPathException e) {
      throw new InputException(Text.quote(typed) + " is not a valid path. Check it.", e);
    }
  }

  private TrialGrid fill(String stem) {
    grid.name = root.find("name").map(node -> node.text("name")).orElse(stem);
    grid.description = root.find("description").map(node -> node.text("description")).orElse("");
    grid.systems.addAll(systems.all());
    root.find("curve_ticks")
        .ifPresent(n -> grid.curveTicks = OptionalLong.of(n.whole("curve_ticks", 0, MOST_TICKS)));
    root.find("save_agents").ifPresent(node -> grid.keepAgents = node.bool("save_agents"));
    root.find("optimum").ifPresent(node -> grid.optimumEffort = effort(node));
    root.find("evaluation").ifPresent(node -> grid.exact = exact(node));
    root.find("evaluation_seeds").ifPresent(node -> grid.evaluationSeeds = Axes.seeds(node));
    Axes.items(root.require("agents"), "agents").forEach(this::readAgent);
    for (String setting : SHARED_SETTINGS) {
      Optional<Node> axis = root.find(setting + "s");
      if (axis.isPresent() && !sharedInUse.contains(setting)) {
        throw axis.get()
            .error(
                "no agent takes its %s from this list. Add dqn, or remove it.".formatted(setting));
      }
    }
    label();
    return grid;
  }

  private static boolean exact(Node node) {
    String typed = node.text("evaluation");
    List<String> kinds = List.of("simulated", "exact");
    if (!kinds.contains(Names.canonical(typed))) {
      throw Names.unknown("evaluation", typed, kinds).at(node.place());
    }
    return Names.canonical(typed).equals("exact");
  }

  private static double effort(Node node) {
    return node.text("optimum").matches("[\\d.]+")
        ? node.whole("optimum", 0, Lineup.MOST_EFFORT)
        : (node.bool("optimum") ? 1 : 0);
  }

  private void readAgent(Node item) {
    Node nameNode = item.isMap() ? item.require("name") : item;
    String typed = nameNode.text("an agent");
    boolean saved = typed.contains("/");
    String agent = nameNode.placing(() -> saved ? path(typed) : grid.factory(typed).name());
    Map<String, Node> axes = item.isMap() ? Axes.fields(item, "an agent") : new LinkedHashMap<>();
    axes.keySet().removeAll(List.of("name", "label", "systems", "shields", "seeds"));
    if (saved && !Set.of("ticks").containsAll(axes.keySet())) {
      throw item.error("a saved agent keeps its own settings and model. Give it ticks at most.");
    }
    if (!saved) {
      addSharedSettings(agent, axes);
    }
    root.find("ticks").ifPresent(ticks -> axes.putIfAbsent("ticks", ticks));
    String label = item.find("label").map(n -> n.text("label")).orElse(saved ? typed : agent);
    List<String> names =
        item.find("systems")
            .map(systems::select)
            .orElseGet(() -> systems.all().stream().map(TaskSystem::name).toList());
    List<ShieldFactory> shields =
        inherited(item, "shields").map(Axes::shields).orElse(List.of(ShieldKind.MGS));
    List<Long> seeds = inherited(item, "seeds").map(Axes::seeds).orElse(List.of(1L));
    List<Map<String, Node>> choices = Axes.cross(item, axes);
    trials +=
        (double) choices.size()
            * names.size()
            * shields.size()
            * seeds.size()
            * Math.max(1, grid.evaluationSeeds.size());
    Axes.limit(item, trials);
    for (Map<String, Node> choice : choices) {
      Map<String, String> values = new LinkedHashMap<>();
      choice.forEach((key, value) -> values.put(key, value.text(key)));
      Map<String, String> settings = new LinkedHashMap<>(values);
      settings.keySet().removeAll(List.of("ticks", "learn_ticks"));
      Entrant entrant =
          new Entrant(
              item.place() + ": ",
              agent,
              saved ? Entrant.Kind.SAVED : Entrant.Kind.NAMED,
              label,
              Settings.of(settings),
              count(choice, "ticks", 1),
              count(choice, "learn_ticks", 0),
              names,
              shields,
              seeds);
      drafts.add(new Draft(entrant, values));
    }
  }

  private void addSharedSettings(String agent, Map<String, Node> axes) {
    Record defaults = grid.factory(agent).settings(AgentContext.of(grid.systems.get(0)));
    for (String setting : SHARED_SETTINGS) {
      Optional<Node> axis = root.find(setting + "s");
      if (axis.isPresent()
          && Settings.of(defaults).asMap().containsKey(setting)
          && axes.putIfAbsent(setting, axis.get()) == null) {
        sharedInUse.add(setting);
      }
    }
  }

  /** Extends each label by the values in which the agents that share it differ. */
  private void label() {
    Map<String, List<Draft>> namesakes =
        drafts.stream().collect(Collectors.groupingBy(draft -> draft.entrant.label()));
    Map<String, Set<String>> varied = new HashMap<>();
    namesakes.forEach((label, group) -> varied.put(label, varied(group)));
    List<String> labels = new ArrayList<>();
    for (Draft draft : drafts) {
      Set<String> keys = varied.getOrDefault(draft.entrant.label(), Set.of());
      StringBuilder label = new StringBuilder(draft.entrant.label());
      draft.values.forEach(
          (key, value) -> label.append(keys.contains(key) ? " " + key + "=" + value : ""));
      labels.add(label.toString());
    }
    Set<String> known = new HashSet<>(labels);
    for (int i = 0; i < drafts.size(); i++) {
      Entrant it = drafts.get(i).entrant;
      Settings settings = it.settings();
      if (!it.guide().isEmpty() && !known.contains(it.guide())) {
        if (!Agents.isSaved(resolve(folder, it.guide()))) {
          throw new InputException(
              "%sguide %s is neither an agent's label nor the folder of a saved agent. Use one."
                  .formatted(it.place(), Text.quote(it.guide())));
        }
        settings = settings.with(Entrant.GUIDE, path(it.guide()));
      }
      for (String key : Entrant.sources(it.agent())) {
        String source = settings.asMap().getOrDefault(key, "").toString();
        if (!source.isEmpty() && Lineup.isFolder(source)) {
          settings = settings.with(key, path(source));
        }
      }
      grid.entrants.add(
          new Entrant(
              it.place(),
              it.agent(),
              it.kind(),
              labels.get(i),
              settings,
              it.ticks(),
              it.learnTicks(),
              it.systems(),
              it.shields(),
              it.seeds()));
    }
  }

  private static Set<String> varied(List<Draft> group) {
    Set<String> keys = new HashSet<>();
    group.forEach(draft -> keys.addAll(draft.values.keySet()));
    Map<String, String> first = group.get(0).values;
    keys.removeIf(
        key -> group.stream().allMatch(it -> Objects.equals(it.values.get(key), first.get(key))));
    return keys;
  }

  private Optional<Node> inherited(Node agent, String key) {
    return agent.find(key).or(() -> root.find(key));
  }

  private static long count(Map<String, Node> choice, String key, long least) {
    Node node = choice.get(key);
    return node == null ? 0 : node.whole(key, least, MOST_TICKS);
  }

  private String path(String typed) {
    return resolve(folder, typed).toAbsolutePath().normalize().toString();
  }
}
