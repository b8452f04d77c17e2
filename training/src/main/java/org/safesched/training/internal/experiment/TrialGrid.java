package org.safesched.training.internal.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Pace;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Plugins;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.importers.internal.verdict.Caveats;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/** Crosses systems, agents, shields and seeds into trials, checking each and giving it its id. */
public final class TrialGrid {
  static final int MOST_TRIALS = 100_000;
  static final long CURVE_TICKS = 20_000;

  /** At a long time scale, a point of a learning curve lasts for so many jobs. */
  private static final int CURVE_JOBS = 4_000;

  /** How many times its default length an evaluation may be before a slow agent gets a warning. */
  private static final int PATIENCE = 10;

  private static final long SLOW_AGENT_TICKS = 100_000;

  final List<TaskSystem> systems = new ArrayList<>();
  final List<Entrant> entrants = new ArrayList<>();
  String name = "";
  String description = "";
  OptionalLong curveTicks = OptionalLong.empty();
  double optimumEffort = 1;
  boolean keepAgents = true;

  boolean partition;
  boolean exact;
  GivenShapes shapes = GivenShapes.NONE;

  /** Empty where each trial meets the jobs of its own seed. */
  List<Long> evaluationSeeds = List.of();

  /** What the default length of an evaluation is divided by. */
  int haste = 1;

  /** The agents that are given as objects, by label. */
  final Map<String, Agent> supplied = new HashMap<>();

  private final List<AgentFactory> factories = Agents.factories();
  private final Identities identities = new Identities();
  private final Set<String> guides = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> leftOut = new LinkedHashSet<>();
  private EarlierDefaults earlier = new EarlierDefaults(Optional.empty());

  /** Each shield of the grid by name, since one that is given as an object cannot be looked up. */
  private final Map<String, ShieldFactory> shields = new HashMap<>();

  private record Cell(String label, String shield, long seed) {}

  TrialGrid() {}

  boolean knows(String agent) {
    return factories.stream()
        .anyMatch(it -> Names.canonical(it.name()).equals(Names.canonical(agent)));
  }

  AgentFactory factory(String agent) {
    return Plugins.named("agent", agent, factories, AgentFactory::name);
  }

  /** Returns the agents that are given as objects, by label. */
  public Map<String, Agent> supplied() {
    return supplied;
  }

  /** Checks the grid, and writes it out for a folder, which is only read and need not exist. */
  public synchronized Plan expand(Path folder, Consumer<String> warn) {
    earlier = new EarlierDefaults(Plan.load(folder.resolve(ResultFolder.PLAN)));
    warnings.clear();
    Set<String> given = new LinkedHashSet<>();
    for (Entrant entrant : entrants) {
      given.addAll(entrant.settings().asMap().keySet());
      guides.add(entrant.guide());
      entrant.shields().forEach(shield -> shields.put(shield.id(), shield));
    }
    Map<String, List<Entrant>> bySystem = new HashMap<>();
    for (Entrant entrant : entrants) {
      entrant
          .systems()
          .forEach(s -> bySystem.computeIfAbsent(s, k -> new ArrayList<>()).add(entrant));
    }
    List<Trial> trials = new ArrayList<>();
    List<OptimumJob> optima = new ArrayList<>();
    for (TaskSystem system : systems) {
      String digest = Identities.ofSystem(system);
      List<Entrant> entered = bySystem.getOrDefault(system.name(), List.of());
      boolean safe = schedulable(system, entered);
      trialsOn(system, digest, entered).forEach(trial -> trials.addAll(evaluations(trial)));
      if (optimumEffort > 0 && safe && !entered.isEmpty()) {
        optima.add(new OptimumJob(Digest.of(digest, optimumEffort), system.name(), optimumEffort));
      }
    }
    if (trials.isEmpty() && !leftOut.isEmpty()) {
      throw new RefusedException(String.join(" ", leftOut));
    }
    warnings.forEach(warn);
    List<JsonNode> trees = systems.stream().map(Stored::tree).toList();
    Plan plan =
        new Plan(
            new Plan.Content(
                name,
                description,
                trees,
                List.copyOf(given),
                trials,
                optima,
                partition,
                List.copyOf(leftOut),
                givenTo()),
            systems);
    plan.shields.putAll(shields);
    plan.shapes = shapes;
    return plan;
  }

  private Map<String, List<String>> givenTo() {
    Map<String, Set<String>> keys = new LinkedHashMap<>();
    for (Entrant entrant : entrants) {
      keys.computeIfAbsent(entrant.agent(), agent -> new LinkedHashSet<>())
          .addAll(entrant.settings().asMap().keySet());
    }
    keys.values().removeIf(Set::isEmpty);
    Map<String, List<String>> lists = new LinkedHashMap<>();
    keys.forEach((agent, names) -> lists.put(agent, List.copyOf(names)));
    return lists;
  }

  /** An agent that is evaluated several times is kept, so that it is trained once. */
  private List<Trial> evaluations(Trial trial) {
    List<List<Long>> each =
        evaluationSeeds.isEmpty()
            ? List.of(List.of())
            : evaluationSeeds.stream().map(List::of).toList();
    return each.stream()
        .map(jobs -> trial.evaluated(exact, jobs, each.get(0), each.size() > 1))
        .toList();
  }

  private static boolean schedulable(TaskSystem system, List<Entrant> entered) {
    Schedulability answer = Schedulability.of(system.structure());
    if (answer.verdict() == Schedulability.Verdict.SCHEDULABLE) {
      return true;
    }
    if (entered.stream()
        .flatMap(e -> e.shields().stream())
        .anyMatch(s -> s == ShieldKind.MGS || s == ShieldKind.EDF)) {
      throw new RefusedException(
          system.name() + ": " + Assessment.of(system).explanation() + Caveats.lines(system));
    }
    return false;
  }

  private List<Trial> trialsOn(TaskSystem system, String digest, List<Entrant> entered) {
    Set<String> labels = entrants.stream().map(Entrant::label).collect(Collectors.toSet());
    Map<Cell, Trial> cells = new HashMap<>();
    Map<String, String> labelOfId = new HashMap<>();
    Set<Cell> refused = new HashSet<>();
    // Guides come first, since the ids of those that they guide depend on theirs.
    for (Entrant entrant :
        entered.stream().sorted(Comparator.comparing(e -> !e.guide().isEmpty())).toList()) {
      for (Cell cell : cells(entrant)) {
        try {
          Cell guiding = new Cell(entrant.guide(), cell.shield, cell.seed);
          if (refused.contains(guiding)) {
            throw new RefusedException("its guide, " + entrant.guide() + ", is left out.");
          }
          Trial guide = cells.get(guiding);
          if (labels.contains(entrant.guide()) && (guide == null || !guide.guide().isEmpty())) {
            throw new InputException(
                "its guide %s has no unguided trial on %s with shield %s and seed %s. Add one."
                    .formatted(Text.quote(entrant.guide()), system.name(), cell.shield, cell.seed));
          }
          Trial trial =
              entrant.kind() == Entrant.Kind.SUPPLIED
                  ? supplied(system, entrant, cell)
                  : trial(system, digest, entrant, cell, guide);
          String twin = labelOfId.put(trial.id(), trial.label());
          if (twin != null) {
            throw new InputException(
                "it repeats %s, with the same settings. Remove one.".formatted(Text.quote(twin)));
          }
          if (cells.put(cell, trial) != null) {
            throw new InputException("another agent has this label. Give each its own.");
          }
        } catch (RefusedException e) {
          refused.add(cell);
          leftOut.add(
              "%s is left out on %s: %s".formatted(entrant.label(), system.name(), e.getMessage()));
        } catch (InputException e) {
          throw e.at(entrant.place() + "agent " + Text.printable(entrant.label()));
        }
      }
    }
    return entered.stream()
        .flatMap(e -> cells(e).stream())
        .map(cells::get)
        .filter(Objects::nonNull)
        .toList();
  }

  private ShieldFactory shield(Cell cell) {
    return Objects.requireNonNull(shields.get(cell.shield));
  }

  private static List<Cell> cells(Entrant entrant) {
    return entrant.shields().stream()
        .flatMap(
            shield -> entrant.seeds().stream().map(s -> new Cell(entrant.label(), shield.id(), s)))
        .toList();
  }

  private Trial trial(
      TaskSystem system, String digest, Entrant entrant, Cell cell, @Nullable Trial guide) {
    AgentContext context = AgentContext.of(system).withShield(shield(cell)).withSeed(cell.seed);
    Map<String, Object> given = new LinkedHashMap<>(entrant.settings().asMap());
    String agent = entrant.agent();
    String source = "";
    boolean saved = entrant.kind() == Entrant.Kind.SAVED;
    if (saved) {
      Provenance made = Agents.load(Path.of(agent), system).provenance();
      source = identities.ofFolder(agent);
      agent = made.agent();
      given = made.settings().asMap();
    } else if (guide != null) {
      if (entrant.learnTicks() > 0 && guide.learnTicks() != entrant.learnTicks()) {
        throw new InputException(
            "its guide would be trained on another model than its own. Give both the same learn_ticks.");
      }
      // The guide has no folder yet. Any learner stands in for it while the defaults are found.
      given.put(Entrant.GUIDE, "tables");
      source = guide.agentId();
    } else if (!entrant.guide().isEmpty()) {
      Agents.load(Path.of(entrant.guide()), system);
      source = identities.ofFolder(entrant.guide());
    }
    AgentFactory factory = factory(agent);
    context = shapes.plugAll(context.withSettings(Settings.of(given)), given);
    Settings resolved = shapes.named(Settings.of(factory.settings(context)), given);
    source += shapes.versions(given);
    Map<String, Object> today =
        (guide == null ? resolved : resolved.with(Entrant.GUIDE, "")).asMap();
    Optional<String> refusal = saved ? Optional.empty() : Agents.refusal(factory, context);
    if (refusal.isPresent()) {
      throw new RefusedException(refusal.get());
    }
    List<String> key = List.of(digest, entrant.label(), factory.name(), cell.shield);
    Map<String, Object> settings =
        identities.ofCode(factory).isEmpty()
            ? earlier.settings(key, today, entrant.settings().asMap().keySet())
            : today;
    if (!today.equals(settings)) {
      warnings.add(
          "%s keeps the default settings that this folder was started with. Use a new folder for those of this release."
              .formatted(entrant.label()));
    }
    long curve = curveTicks.orElseGet(() -> usualCurveTicks(key, system));
    Map<String, Object> decisive = new TreeMap<>(settings);
    decisive.remove(Entrant.GUIDE);
    String agentId =
        Digest.of(
            digest,
            factory.name(),
            identities.ofCode(factory, settings, shield(cell)),
            decisive,
            source,
            cell.shield,
            cell.seed,
            entrant.learnTicks(),
            curve);
    boolean asBefore = haste == 1 && earlier.ranFirstDefault(key, system);
    long ticks = ticks(entrant, factory, context, asBefore);
    long mostSteps = asBefore ? 0 : mostSteps(entrant, factory.name(), system, ticks);
    return new Trial(
        mostSteps == 0 ? Digest.of(agentId, ticks) : Digest.of(agentId, ticks, mostSteps),
        agentId,
        system.name(),
        factory.name(),
        entrant.label(),
        cell.shield,
        cell.seed,
        ticks,
        entrant.learnTicks(),
        curve,
        settings,
        guide == null ? "" : guide.id(),
        saved ? entrant.agent() : "",
        keepAgents || guides.contains(entrant.label()),
        entrant.kind() == Entrant.Kind.CURRENT,
        mostSteps,
        false,
        List.of());
  }

  private long usualCurveTicks(List<String> key, TaskSystem system) {
    boolean asBefore = earlier.trial(key).filter(it -> it.curveTicks() == CURVE_TICKS).isPresent();
    return asBefore ? CURVE_TICKS : usualCurveTicks(system);
  }

  static long usualCurveTicks(TaskSystem system) {
    return Math.max(CURVE_TICKS, Pace.fine(system) ? Pace.ticksFor(system, CURVE_JOBS) : 0);
  }

  private long ticks(
      Entrant entrant, AgentFactory factory, AgentContext context, boolean asBefore) {
    long suggested = factory.suggestedTicks(context);
    if (entrant.ticks() == 0) {
      return asBefore
          ? EarlierDefaults.firstDefaultTicks(context.system())
          : Math.max(1, suggested / haste);
    }
    if (suggested < SLOW_AGENT_TICKS && entrant.ticks() > PATIENCE * suggested) {
      warnings.add(
          "%s is slow, and %s ticks of it may take long. Give it ticks of its own."
              .formatted(factory.name(), entrant.ticks()));
    }
    return entrant.ticks();
  }

  /** Nothing tells whether an object is the one that was measured before, so its id is new. */
  private Trial supplied(TaskSystem system, Entrant entrant, Cell cell) {
    String agent = entrant.label();
    AgentFactory alike = factory("idle");
    AgentContext context = AgentContext.of(system).withShield(shield(cell));
    if (BySeed.of(Objects.requireNonNull(supplied.get(agent)), cell.seed)
        instanceof TrainedAgent trained) {
      Provenance made = trained.provenance();
      var difference = made.system().structure().differenceFrom(system.structure());
      if (difference.isPresent()) {
        throw new InputException(
            "it was made for another system: %s. Train one on %s."
                .formatted(difference.get(), system.name()));
      }
      agent = made.agent();
      context = context.withSettings(made.settings());
      alike = knows(agent) ? factory(agent) : alike;
    }
    long ticks = ticks(entrant, alike, context, false);
    String id = Digest.of(UUID.randomUUID());
    return new Trial(
        id,
        id,
        system.name(),
        agent,
        entrant.label(),
        cell.shield,
        cell.seed,
        ticks,
        0,
        0,
        context.settings().asMap(),
        "",
        "",
        false,
        false,
        mostSteps(entrant, agent, system, ticks),
        false,
        List.of());
  }

  /** A length that the user chose is never cut. */
  private long mostSteps(Entrant entrant, String agent, TaskSystem system, long ticks) {
    return entrant.ticks() == 0 ? StepBudget.of(agent, system, ticks, haste) : 0;
  }
}
