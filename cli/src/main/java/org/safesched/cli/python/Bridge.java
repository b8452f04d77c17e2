package org.safesched.cli.python;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.LowerBound;
import org.safesched.agents.exact.Solution;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.generalist.JobObservation;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Network;
import org.safesched.agents.internal.DenseLayers;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Portable;
import org.safesched.agents.internal.Student;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.EnvironmentBuilder;
import org.safesched.env.InputException;
import org.safesched.env.Observation;
import org.safesched.env.Placement;
import org.safesched.env.RefusedException;
import org.safesched.env.Reward;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Release;
import org.safesched.env.internal.TextTable;
import org.safesched.shields.ShieldFactory;
import org.safesched.training.CostSeries;
import org.safesched.training.Evaluator;
import org.safesched.training.experiment.Benchmark;
import org.safesched.training.experiment.Comparison;
import org.safesched.training.importing.Importer;
import org.safesched.training.internal.experiment.BySeed;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.explain.Explainer;
import org.safesched.training.internal.explain.Explanation;
import org.safesched.training.internal.report.ExplanationView;

/**
 * The one class that the Python package names. Every Java object that Python holds comes from here,
 * so a class can be moved or renamed under the compiler's eye. {@code BridgeTest} holds the two
 * sides together: Python calls each of these methods, and no others.
 */
public final class Bridge {
  private Bridge() {}

  /** Runs, in a JVM of its own, what {@link TrainingProcess} describes. */
  public static void main(String[] args) throws IOException {
    TrainingProcess.run(args);
  }

  /** Returns the version of safesched. */
  public static String version() {
    return Release.version();
  }

  /** Returns whether an error is of bad input. */
  public static boolean isBadInput(Throwable error) {
    return error instanceof InputException;
  }

  /** Returns whether an error is a negative answer to valid input. */
  public static boolean isRefusal(Throwable error) {
    return error instanceof RefusedException;
  }

  /** Writes a file atomically. */
  public static void writeFile(Path file, byte[] content) {
    AtomicFiles.write(file, out -> out.write(content));
  }

  /** Fails if nothing could be written in a folder. */
  public static void requireWritable(Path folder) {
    AtomicFiles.requireWritable(folder);
  }

  /** Lays rows out as the command line does. */
  public static String textTable(List<List<String>> rows) {
    return new TextTable(rows).text();
  }

  /** Shows a time in the units of a system's tick, if it has one. */
  public static String showTime(long ticks, TaskSystem system) {
    return Durations.show((double) ticks, system.tick());
  }

  // Systems.

  /** Returns the names of the built-in systems. */
  public static List<String> systemNames() {
    return TaskSystems.builtInNames();
  }

  /** Loads a built-in system or a file. */
  public static TaskSystem loadSystem(String nameOrPath, Consumer<String> warnings) {
    return Importer.load(nameOrPath, warnings);
  }

  /** Reads a system from its JSON. */
  public static TaskSystem parseSystem(String json, Consumer<String> warnings) {
    return TaskSystems.parse(json, "system", warnings);
  }

  /** Returns a system as JSON. */
  public static String systemJson(TaskSystem system) {
    return TaskSystems.toJson(system);
  }

  /** Writes a system's file. */
  public static void writeSystem(TaskSystem system, Path file) {
    TaskSystems.write(system, file);
  }

  /** Returns whether a system has too many ticks to decide in each. */
  public static boolean hasFineTicks(TaskSystem system) {
    return Pace.fine(system);
  }

  /** Returns the importer of a file. */
  public static Importer importer(Path file) {
    return Importer.of(file);
  }

  /** Returns the generator of systems, with its defaults. */
  public static SystemGenerator generator() {
    return SystemGenerator.of();
  }

  // Environments.

  /** Returns the shield of a name. */
  public static ShieldFactory shield(String name) {
    return ShieldFactory.named(name);
  }

  /** Returns where a shield can stand. */
  public static List<Placement> placements() {
    return List.of(Placement.values());
  }

  /** Returns every observation. */
  public static List<Observation> observations() {
    return Observation.all();
  }

  /** Returns the observation of a name, or without one a stand-in for a Python function. */
  public static Observation observation(@Nullable String name) {
    return name == null ? new Absent() : Observation.named(name);
  }

  /** Returns the names of the features in a row of the observation {@code jobs}. */
  public static List<String> jobFeatures() {
    return JobObservation.featureNames();
  }

  /** Returns room for so many states of a system, each of which is that of tick 0. */
  public static StateRows stateRows(TaskSystem system, int rows) {
    return new StateRows(system.structure(), rows);
  }

  /** Returns every reward. */
  public static List<Reward> rewards() {
    return Reward.all();
  }

  /** Returns the reward of a name, or without one a stand-in for a Python function. */
  public static Reward reward(@Nullable String name) {
    return name == null ? new Absent() : Reward.named(name);
  }

  /** Returns the builder of a system's environments. */
  public static EnvironmentBuilder environment(TaskSystem system) {
    return Environment.builder(system);
  }

  /** Returns copies of an environment that step over buffers which NumPy sees. */
  public static SharedSteps sharedSteps(EnvironmentBuilder builder, int size, boolean parallel) {
    return new SharedSteps(builder, size, parallel);
  }

  // Agents.

  /** Returns every kind of agent. */
  public static List<AgentFactory> agentFactories() {
    return Agents.factories();
  }

  /** Returns the kind of agent of a name. */
  public static AgentFactory agentFactory(String name) {
    return Agents.factory(name);
  }

  /** Returns the default context of a system. */
  public static AgentContext context(TaskSystem system) {
    return AgentContext.of(system);
  }

  /** Makes an agent. With {@code tunes}, even one that ships trained is trained. */
  public static Agent makeAgent(
      String name, AgentContext context, boolean tunes, PythonFunctions functions) {
    return functions.make(name, context, tunes);
  }

  /** Loads a saved agent, and checks that it fits a system if one is given. */
  public static TrainedAgent loadAgent(
      Path folder, @Nullable TaskSystem system, @Nullable PythonFunctions functions) {
    UnaryOperator<AgentContext> plugins =
        saved -> functions == null ? saved : functions.plug(saved);
    return system == null ? Agents.load(folder, plugins) : Agents.load(folder, system, plugins);
  }

  /** Returns a user's functions, as the record describes them. */
  public static PythonFunctions functions(
      PythonFunctions.Line line, int observed, boolean rewards, boolean reports) {
    return new PythonFunctions(line, observed, rewards, reports);
  }

  /** Returns a copy of an agent that plays another system, or null if it plays only its own. */
  public static @Nullable TrainedAgent playing(Agent agent, TaskSystem system) {
    return agent instanceof TrainedAgent trained ? Portable.playing(trained, system) : null;
  }

  /** Returns where an observation shows what a DQN narrows its masks by, or null. */
  public static @Nullable Pruning pruning(Structure structure, String observation) {
    return Pruning.of(structure, observation);
  }

  /** Returns the system of a saved agent, without loading the agent. */
  public static TaskSystem savedSystem(Path folder) {
    Path manifest = folder.resolve("agent.json");
    try {
      String json = Json.MAPPER.readTree(Files.readAllBytes(manifest)).path("system").toString();
      return TaskSystems.parse(json, manifest.toString(), warning -> {});
    } catch (IOException e) {
      // Loading says best what is wrong with the folder.
      return Agents.load(folder).provenance().system();
    }
  }

  /** Saves an agent. */
  public static void saveAgent(TrainedAgent agent, Path folder) {
    Agents.save(agent, folder);
  }

  /** Returns whether a folder holds a saved agent. */
  public static boolean holdsAgent(Path folder) {
    return Agents.isSaved(folder);
  }

  /** Returns whether an agent has a provenance, and can be saved. */
  public static boolean isTrained(Agent agent) {
    return agent instanceof TrainedAgent;
  }

  /** Returns the layers of a DQN, or null for another agent. */
  public static @Nullable DenseLayers dqnLayers(Agent agent) {
    return agent instanceof GreedyAgent greedy && greedy.guide() instanceof DenseLayers layers
        ? layers
        : null;
  }

  /** Returns the network of a generalist, or null for another agent. */
  public static @Nullable Network generalistNetwork(Agent agent) {
    return agent instanceof Generalist generalist ? generalist.ranker().network() : null;
  }

  /** Returns what asks an agent for its actions in Python's environments. */
  public static AgentProbe adviser(
      Agent agent, Structure structure, ShieldFactory shield, long seed) {
    return new AgentProbe(agent, structure, shield, seed);
  }

  /** Returns what lets the evaluator run a Python policy. */
  public static ForeignAgent foreignAgent(Structure structure, Observation observation) {
    return new ForeignAgent(structure, observation);
  }

  // Measurements.

  /** Returns a progress that Python can read and cancel. */
  public static Watch watch() {
    return new Watch();
  }

  /** Returns the evaluator of a system. */
  public static Evaluator evaluator(TaskSystem system) {
    return Evaluator.of(system);
  }

  /** Returns the costs of a run, from their totals. */
  public static CostSeries costSeries(long ticks, int timeScale, double[] totals) {
    return new CostSeries(ticks, timeScale, totals);
  }

  /** Returns the command line's comparison. */
  public static Comparison comparison(TaskSystem system) {
    return Comparison.of(system);
  }

  /** Returns what a comparison's folder holds for a shield and a seed, by each agent's label. */
  public static Map<String, Outcome> outcomes(Path root, ShieldFactory shield, long seed) {
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    try (ResultFolder folder = ResultFolder.open(root)) {
      for (Trial trial : folder.experiment().trials()) {
        if (trial.shield().equals(shield.toString()) && trial.seed() == seed) {
          folder.outcome(trial).ifPresent(outcome -> outcomes.put(trial.label(), outcome));
        }
      }
    }
    return outcomes;
  }

  /** Returns the benchmark of some agents. */
  public static Benchmark benchmark(List<String> agents) {
    return Benchmark.of(agents);
  }

  /** Returns the benchmark's families of systems. */
  public static List<String> benchmarkFamilies() {
    return Benchmark.families();
  }

  /** Returns the systems of one such family. */
  public static List<TaskSystem> benchmarkSystems(String family) {
    return Benchmark.systems(family);
  }

  /** Finds the optimum. */
  public static Solution solve(AgentContext context) {
    return Solver.of(context).solve();
  }

  /** Solves a system, and keeps what each decision loses against the best one. */
  public static SolvedRegrets regrets(AgentContext context) {
    return new SolvedRegrets(Solver.of(context).regret(), context.system().structure());
  }

  /** Returns an agent as a policy, on the word of the user who wrote it. */
  public static Policy asPolicy(Agent agent) {
    return new Policy() {
      @Override
      public int act(State state, ActionMask allowed) {
        return agent.act(state, allowed);
      }

      @Override
      public int holdFor(State state, int action) {
        return agent.holdFor(state, action);
      }

      @Override
      public Placement placement() {
        return agent.placement();
      }
    };
  }

  /**
   * Follows an agent into every state, up to a limit if one is given. Returns null if it has a
   * memory.
   */
  public static @Nullable Verification verify(AgentContext context, Agent agent, long states) {
    if (!(agent instanceof Policy policy)) {
      return null;
    }
    return states == 0
        ? Verification.of(context, policy)
        : Verification.of(context, policy, states);
  }

  /**
   * Explains one agent against another, on runs of at most so many ticks or else of the usual ones.
   */
  public static ExplanationView explain(
      AgentContext context, List<String> names, List<Agent> agents, long ticks, boolean atMost) {
    long length = atMost ? Math.min(ticks, Explainer.usualTicks(context.system())) : ticks;
    Explanation found =
        new Explainer(context, length, Explainer.USUAL_STEPS).explain(agents.get(0), agents.get(1));
    return new ExplanationView(context.system(), names.get(0), names.get(1), found);
  }

  /** Returns what stands in a comparison for one agent for each seed. */
  public static Agent bySeed(long[] seeds, List<Agent> agents) {
    Map<Long, Agent> each = new HashMap<>();
    for (int i = 0; i < seeds.length; i++) {
      each.put(seeds[i], agents.get(i));
    }
    return new BySeed(each);
  }

  /** Returns the half-width of Student's 95% interval for the mean of two or more values. */
  public static double halfWidth(double[] values) {
    return Student.ci95(values);
  }

  /** Returns the methods of {@link #bound}. */
  public static List<LowerBound.Method> boundMethods() {
    return List.of(LowerBound.Method.values());
  }

  /** Bounds the optimum from below. */
  public static LowerBound bound(
      AgentContext context, LowerBound.@Nullable Method method, long ticks) {
    return LowerBound.of(context, method, ticks);
  }
}
