package org.safesched.training.internal.experiment;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.env.InputException;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/**
 * The built-in experiment: every kind of agent on one system, or on each CPU of a partition.
 *
 * @param systems one, or one per CPU
 * @param agents names, or folders of saved agents; null for the usual ones
 * @param supplied agents that are given as objects, by label
 * @param ticks the evaluation of a fast agent, and the most for a slow one; 0 for their defaults
 * @param settings under keys such as {@code dqn.steps} and {@code mcts.ticks}
 * @param optimumEffort the optimum's budget as a multiple of the default; 0 leaves it out
 */
public record Lineup(
    String name,
    List<TaskSystem> systems,
    boolean partition,
    ShieldFactory shield,
    List<Long> seeds,
    @Nullable List<String> agents,
    Map<String, Agent> supplied,
    long ticks,
    Map<String, String> settings,
    long optimumEffort,
    boolean quick) {

  static final int MOST_EFFORT = 10_000;

  /** What a quick comparison divides the length of each evaluation by. */
  private static final int HASTE = 4;

  /** The agents that train or search. The slowest come first, so that the workers end together. */
  private static final List<String> SLOW = List.of("dqn", "tables", "mcts", "embedded", "search");

  private static final List<String> QUICK =
      List.of(
          "generalist",
          "density",
          "urgent-density",
          "admission",
          "dasa",
          "likely-dasa",
          "robust-edf",
          "d-over",
          "cbs",
          "edf",
          "least-laxity",
          "rate-monotonic",
          "random",
          "idle");

  /** With at most so many states, the optimal agent takes a second or two to make. */
  private static final double FEW_STATES = 1e6;

  private static final String FIXED_PRIORITY = "fixed-priority";

  /** Returns whether an agent is given as a folder. A name wins over a folder of that name. */
  public static boolean isFolder(String agent) {
    boolean known =
        Agents.factories().stream()
            .map(AgentFactory::name)
            .anyMatch(Names.canonical(agent)::equals);
    return !known && (agent.contains("/") || Files.exists(Path.of(agent)));
  }

  /** Writes the comparison out as a grid. */
  public TrialGrid grid() {
    if (optimumEffort < 0 || optimumEffort > MOST_EFFORT) {
      throw new InputException(
          "the optimum's effort %s is out of range. Use 0 to %s."
              .formatted(optimumEffort, MOST_EFFORT));
    }
    TrialGrid grid = new TrialGrid();
    grid.name = "Schedulers compared on " + name;
    grid.systems.addAll(systems);
    grid.partition = partition;
    grid.optimumEffort = (double) optimumEffort;
    grid.haste = quick ? HASTE : 1;
    grid.supplied.putAll(supplied);
    Map<String, Entrant.Kind> kinds = kinds(grid);
    Map<String, Map<String, String>> chosen = new LinkedHashMap<>();
    kinds.keySet().forEach(label -> chosen.put(label, new LinkedHashMap<>()));
    if (kinds.get("tables") == Entrant.Kind.NAMED && kinds.get("search") == Entrant.Kind.NAMED) {
      chosen.getOrDefault("search", new HashMap<>()).put(Entrant.GUIDE, "tables");
    }
    settings.forEach((key, value) -> set(chosen, key, value));
    for (TaskSystem system : systems) {
      Optional<String> own = ownScheduler(system).map(it -> grid.factory(it).name());
      kinds.forEach(
          (label, kind) -> {
            // With no shield, the system's own scheduler would otherwise run twice.
            if (shield != ShieldKind.NONE
                || kind != Entrant.Kind.NAMED
                || !own.equals(Optional.of(label))) {
              grid.entrants.add(
                  entrant(grid, system, label, kind, chosen.getOrDefault(label, Map.of())));
            }
          });
      own.ifPresent(
          it -> grid.entrants.add(entrant(grid, system, it, Entrant.Kind.CURRENT, Map.of())));
    }
    return grid;
  }

  private static Optional<String> ownScheduler(TaskSystem system) {
    boolean priorities = system.tasks().stream().anyMatch(task -> task.priority().isPresent());
    return system.scheduler().or(() -> Optional.of(FIXED_PRIORITY).filter(name -> priorities));
  }

  private Map<String, Entrant.Kind> kinds(TrialGrid grid) {
    Map<String, Entrant.Kind> kinds = new LinkedHashMap<>();
    for (String agent : agents == null ? usual() : agents) {
      if (!grid.knows(agent) && isFolder(agent)) {
        kinds.put(agent, Entrant.Kind.SAVED);
      } else {
        kinds.put(grid.factory(agent).name(), Entrant.Kind.NAMED);
      }
    }
    for (String label : supplied.keySet()) {
      if (kinds.put(label, Entrant.Kind.SUPPLIED) != null) {
        throw new InputException(
            "two agents are called %s. Give yours another label.".formatted(Text.quote(label)));
      }
    }
    if (kinds.isEmpty()) {
      throw new InputException("there is no agent to compare. Name at least one.");
    }
    return kinds;
  }

  private List<String> usual() {
    List<String> usual = new ArrayList<>(quick ? List.of() : SLOW);
    if (!quick && shield != ShieldKind.NONE && systems.stream().allMatch(Lineup::solvedAtOnce)) {
      usual.add("optimal");
    }
    usual.addAll(QUICK);
    // These differ from the rest only where a system has what they are about.
    if (systems.stream().anyMatch(system -> ownScheduler(system).isPresent())) {
      usual.add(FIXED_PRIORITY);
    }
    if (systems.stream()
        .flatMap(system -> system.tasks().stream())
        .anyMatch(task -> task.guarantee().present())) {
      usual.add("distance-based");
    }

    return usual;
  }

  /** Counts generously: any age, with any work and any history, for each task. */
  private static boolean solvedAtOnce(TaskSystem system) {
    double states = 1 + system.structure().switchTime() * (double) system.size();
    for (TaskStructure task : system.structure().tasks()) {
      states *=
          task.interarrival().max()
              * (task.computation().max() + 1.0)
              * Math.pow(2, task.guarantee().of() - 1);
    }
    return states <= FEW_STATES;
  }

  private static void set(Map<String, Map<String, String>> chosen, String key, String value) {
    int dot = key.lastIndexOf('.');
    if (dot < 0) {
      throw new InputException(
          "the setting %s names no agent. Write it like dqn.steps.".formatted(Text.quote(key)));
    }
    String label = key.substring(0, dot);
    Map<String, String> given = chosen.getOrDefault(label, chosen.get(Names.canonical(label)));
    if (given == null) {
      throw Names.unknown("agent", label, chosen.keySet());
    }
    given.put(Names.canonical(key.substring(dot + 1)).replace('-', '_'), value);
  }

  private Entrant entrant(
      TrialGrid grid,
      TaskSystem system,
      String agent,
      Entrant.Kind kind,
      Map<String, String> values) {
    boolean saved = kind == Entrant.Kind.SAVED;
    boolean made = saved || kind == Entrant.Kind.SUPPLIED;
    boolean current = kind == Entrant.Kind.CURRENT;
    if (made && !Set.of("ticks").containsAll(values.keySet())) {
      throw new InputException(
          agent
              + " is already trained, and keeps its own settings and model. Give it ticks at most.");
    }
    Map<String, String> given = new LinkedHashMap<>(values);
    long own = take(given, agent, "ticks", 1);
    long learnTicks = take(given, agent, "learn_ticks", 0);
    if (own == 0 && ticks > 0) {
      own = made ? ticks : affordable(grid, system, agent);
    }
    return new Entrant(
        "",
        saved ? Path.of(agent).toAbsolutePath().normalize().toString() : agent,
        kind,
        current ? agent + " (current)" : agent,
        Settings.of(given),
        own,
        learnTicks,
        List.of(system.name()),
        List.of(current ? ShieldKind.NONE : shield),
        seeds);
  }

  private long affordable(TrialGrid grid, TaskSystem system, String agent) {
    AgentContext context = AgentContext.of(system).withShield(shield);
    long affordable = grid.factory(agent).suggestedTicks(context);
    boolean slow = affordable < grid.factory("idle").suggestedTicks(context);
    return slow ? Math.min(ticks, affordable) : ticks;
  }

  private static long take(Map<String, String> given, String agent, String key, long least) {
    String text = given.remove(key);
    return text == null
        ? 0
        : Numbers.whole(agent + "." + key, text, least, ExperimentFile.MOST_TICKS);
  }
}
