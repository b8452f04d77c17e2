package org.safesched.training.internal.experiment;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Progress;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.learning.Learning;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/** Makes one trial's agent, or picks it up where a killed run left it, and evaluates it. */
final class TrialRun {
  private static final long MOST_CURVE_STEPS = 200_000;

  private final ResultFolder folder;
  private final Trial trial;
  private final Consumer<String> warnings;
  private final TaskSystem system;
  private final ShieldFactory shield;
  private final Path agentFolder;
  private final Path curveFile;
  private final Path checkpoint;
  private final NavigableMap<Long, Outcome.Point> curve = new TreeMap<>();

  private record Curve(List<Outcome.Point> points) {}

  TrialRun(ResultFolder folder, Trial trial, Consumer<String> warnings) {
    this.warnings = warnings;
    this.folder = folder;
    this.trial = trial;
    system = folder.experiment().system(trial);
    shield = folder.experiment().shield(trial);
    agentFolder = folder.agentFolder(trial);
    curveFile = agentFolder.resolve("curve.json");
    checkpoint = agentFolder.resolve("checkpoint");
  }

  void run(int threads, Progress making, Progress evaluating, Origin origin) {
    Stored.read(curveFile, "curve", Curve.class)
        .ifPresent(stored -> stored.points.forEach(point -> curve.put(point.steps(), point)));
    AgentContext context = context().withThreads(threads).withProgress(making);
    long start = System.nanoTime();
    Agent agent = saved().orElseGet(() -> create(context));
    evaluate(agent, (System.nanoTime() - start) * 1e-9, evaluating, origin);
    if (trial.loadFrom().isEmpty()) {
      ResultFolder.delete(checkpoint);
    }
  }

  /** Evaluates an agent that took so many seconds to make, and stores the outcome. */
  void evaluate(Agent agent, double seconds, Progress evaluating, Origin origin) {
    List<Outcome.Point> points = List.copyOf(curve.values());
    Outcome.Training training = new Outcome.Training(trial.learnTicks(), seconds, 0, points);
    if (agent instanceof TrainedAgent trained) {
      Provenance made = trained.provenance();
      long steps = trial.learnTicks() > 0 ? trial.learnTicks() : made.steps();
      training = new Outcome.Training(steps, made.seconds(), made.hardMisses(), points);
    }
    ScheduleRecorder recorder = new ScheduleRecorder(system, shield, trial.jobSeed());
    Evaluation result =
        evaluator(trial.jobSeed(), trial.ticks(), trial.mostSteps())
            .withProgress(evaluating)
            .withStepListener(recorder)
            .evaluate(agent);
    result.warnings().forEach(text -> warnings.accept(trial.describe() + ": " + text));
    ExactCost exact =
        trial.exact()
            ? ExactCost.of(
                AgentContext.of(system)
                    .withShield(shield)
                    .withSeed(trial.seed())
                    .withThreads(1)
                    .withProgress(evaluating),
                agent)
            : ExactCost.NOT_ASKED;
    folder.store(
        trial,
        new Outcome(
            exact.cost().orElse(result.meanCost()),
            exact.cost().isPresent() ? 0 : result.ci95(),
            result.hardMisses(),
            result.interventions(),
            result.decisions(),
            result.ticks(),
            result.seconds(),
            result.costs().timeScale(),
            Arrays.stream(result.costs().totals()).boxed().toList(),
            IntStream.range(0, system.size()).mapToObj(result::misses).toList(),
            result.tasks().stream().map(TaskFigures::of).toList(),
            training,
            recorder.schedule(),
            origin,
            exact.cost().isPresent(),
            exact.whyNot(),
            exact.canMiss()));
  }

  /** Returns the agent of a trial that has finished: the saved one, or else one made anew. */
  Agent agent() {
    return saved().orElseGet(() -> create(context()));
  }

  private AgentContext context() {
    return plug(
        AgentContext.of(system)
            .withShield(shield)
            .withSeed(trial.seed())
            .withSettings(Settings.of(trial.settings())));
  }

  private AgentContext plug(AgentContext context) {
    return folder.experiment().shapes.plugAll(context, trial.settings());
  }

  private Optional<Agent> saved() {
    if (!trial.loadFrom().isEmpty()) {
      return Optional.of(Agents.load(agentFolder, system));
    }
    try {
      return Agents.isSaved(agentFolder)
          ? Optional.of(Agents.load(agentFolder, this::plug))
          : Optional.empty();
    } catch (InputException damaged) {
      return Optional.empty();
    }
  }

  private Agent create(AgentContext plain) {
    AgentContext context = plain.withCheckpoint(checkpoint);
    Optional<Trial> guide = folder.experiment().guide(trial);
    if (guide.isPresent()) {
      context = context.withSetting(Entrant.GUIDE, folder.agentFolder(guide.get()).toString());
    }
    if (trial.learnTicks() > 0) {
      context = context.withSystem(Learning.forTicks(plain, trial.learnTicks()).model());
    }
    if (trial.curveTicks() > 0) {
      context = context.withListener((steps, metrics, current) -> addPoint(steps, current));
    }
    Agent agent = Agents.create(trial.agent(), context);
    if (trial.keepAgent() && agent instanceof TrainedAgent trained) {
      Agents.save(trained, agentFolder);
    }
    return agent;
  }

  /** Each point is stored at once, since a training that resumes does not pass it again. */
  private void addPoint(long steps, Agent current) {
    // A length that the user chose is never cut.
    long mostSteps = trial.curveTicks() == TrialGrid.usualCurveTicks(system) ? MOST_CURVE_STEPS : 0;
    Evaluation brief =
        evaluator(Rng.derive(trial.seed(), "curve"), trial.curveTicks(), mostSteps)
            .evaluate(current);
    curve.put(steps, new Outcome.Point(steps, brief.meanCost(), brief.hardMisses()));
    Stored.write(curveFile, "curve", new Curve(List.copyOf(curve.values())));
  }

  /** Takes a budget of steps, or 0 for none. */
  private Evaluator evaluator(long seed, long ticks, long mostSteps) {
    Evaluator whole = Evaluator.of(system).withShield(shield).withSeed(seed).withTicks(ticks);
    return mostSteps == 0 ? whole : whole.withMostSteps(mostSteps);
  }
}
