package org.safesched.agents.embedded.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Progress;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Tuning;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Workers;
import org.safesched.agents.internal.baselines.UrgentDensity;
import org.safesched.agents.internal.races.PairedRuns;
import org.safesched.agents.internal.races.PairedRuns.Mean;
import org.safesched.agents.internal.races.PairedRuns.Streams;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;

/**
 * Trains the embedded agent in four steps, each on jobs of its own. It makes starting tables from
 * another agent. It improves them by races. It keeps the result only if that wins a paired test
 * against the starting tables. And it measures what it keeps against the agent that it started
 * from.
 */
public final class EmbeddedTraining {
  /** The agents that may beat the fitted rule as a start. */
  private static final List<String> TEACHERS =
      List.of("likely-dasa", "dasa", "admission", "generalist");

  // What one agent plays at the usual budget, in jobs times tasks.
  private static final double WORK_TO_CHOOSE = 2e6;
  private static final double WORK_TO_TEST = 1.2e7;
  private static final double WORK_TO_REPORT = 3e6;

  private static final int FEWEST_JOBS_PER_TASK = 20;
  private static final int BATCHES = 20;
  private static final int REPORTS = 20;

  private final long began = System.nanoTime();
  private final AgentContext context;
  private final EmbeddedSettings settings;
  private final TaskSystem system;
  private final LookupTables cuts;
  private final ActionFilter shield;
  private final PairedRuns runs;
  private final long seed;
  private long ticks;
  private long hardMisses;

  private record Start(Teacher teacher, TableLearner learner) {}

  /** Prepares a training with a context's settings. */
  public EmbeddedTraining(AgentContext given) {
    settings = EmbeddedSettings.of(given);
    context = given.withSettings(Settings.of(settings));
    system = context.system();
    cuts = LookupTables.within(system, settings.flash(), settings.width());
    shield = context.newShield();
    runs = new PairedRuns(context, shield);
    seed = Rng.derive(context.seed(), EmbeddedAgent.NAME);
  }

  /** Returns the trained agent. */
  public EmbeddedAgent run() {
    return run(Settings.NONE);
  }

  /** The same, where the agent that it starts from is made by name and with some settings. */
  public EmbeddedAgent run(Settings ofTeacher) {
    String from = settings.from();
    Start start = from.isEmpty() ? bestStart() : startFrom(Teacher.of(from, ofTeacher, context));
    LookupTables kept = start.learner.tables.copy();
    try (Progress.Stage stage = context.progress().start("training embedded", settings.steps())) {
      boolean wins = false;
      if (settings.steps() > 0) {
        race(start.learner, stage);
        Streams test = streams("test", 4, WORK_TO_TEST, Long.MAX_VALUE);
        Mean gain = Mean.difference(costs(test, kept), costs(test, start.learner.tables));
        wins = gain.value() > gain.ci95();
        kept = wins ? start.learner.tables : kept;
      }
      Scorecard card = scorecard(kept, start.teacher, wins);
      double seconds = (double) (System.nanoTime() - began) / 1e9;
      var made =
          new Provenance(
              EmbeddedAgent.NAME, context, allTicks(), seconds, hardMisses + runs.hardMisses());
      EmbeddedAgent agent = new EmbeddedAgent(made, kept, card);
      double keptRaced = wins || settings.steps() == 0 ? 1 : 0;
      context
          .listener()
          .report(
              allTicks(),
              Map.of("test/gain", -card.difference(), Tuning.KEPT_TUNED, keptRaced),
              agent);
      return agent;
    }
  }

  private long allTicks() {
    return ticks + runs.ticks();
  }

  private Start startFrom(Teacher teacher) {
    if (teacher.agent() instanceof EmbeddedAgent saved && saved.tables().cutLike(cuts)) {
      return new Start(teacher, new TableLearner(cuts, seed).adopting(saved.tables()));
    }
    return new Start(teacher, imitating(teacher, UrgentDensity.fitted(context, runs)));
  }

  /**
   * Returns the best of the rule's tables and of those that imitate other agents. Imitating is
   * dear, so it is kept for the generalist and the best fixed rule, and for neither if it clearly
   * trails.
   */
  private Start bestStart() {
    UrgentDensity rule = UrgentDensity.fitted(context, runs);
    TableLearner byRule = new TableLearner(cuts, seed).following(rule);
    List<Teacher> field = new ArrayList<>();
    field.add(new Teacher(UrgentDensity.NAME, new LookupPolicy(byRule.tables), Long.MAX_VALUE));
    for (String name : TEACHERS) {
      if (Agents.refusal(Agents.factory(name), Teacher.plain(context)).isEmpty()) {
        field.add(Teacher.of(name, Settings.NONE, context));
      }
    }
    List<Teacher> close =
        runs.contenders(
            streams("choice", 1, WORK_TO_CHOOSE, Long.MAX_VALUE), field, Teacher::agent);
    List<Start> starts = new ArrayList<>();
    starts.add(new Start(new Teacher(UrgentDensity.NAME, rule, Long.MAX_VALUE), byRule));
    List<Teacher> rules = new ArrayList<>();
    for (Teacher teacher : close) {
      if (teacher.name().equals(Generalist.NAME)) {
        starts.add(new Start(teacher, imitating(teacher, rule)));
      } else if (!teacher.name().equals(UrgentDensity.NAME)) {
        rules.add(teacher);
      }
    }
    if (!rules.isEmpty()) {
      Teacher best = best("rules", rules, Teacher::agent, WORK_TO_TEST);
      starts.add(new Start(best, imitating(best, rule)));
    }
    return best("starts", starts, it -> new LookupPolicy(it.learner.tables), 3 * WORK_TO_TEST);
  }

  /** Where misses are rare, a short run leaves several in the lead, and a long one decides. */
  private <T> T best(String purpose, List<T> field, Function<T, Agent> agents, double work) {
    List<T> close =
        runs.contenders(streams(purpose, 1, WORK_TO_CHOOSE, Long.MAX_VALUE), field, agents);
    return runs.contenders(streams(purpose + " again", 1, work, Long.MAX_VALUE), close, agents)
        .get(0);
  }

  /** The rule fills in the states that the teacher is never seen in. */
  private TableLearner imitating(Teacher teacher, UrgentDensity rule) {
    TableLearner learner = new TableLearner(cuts, seed).following(rule);
    Imitation imitation = new Imitation(system, shield, cuts, settings.lessons());
    long most = Math.min(teacher.ticks(), Pace.ticksFor(system, 4.0 * settings.lessons()));
    try (Progress.Stage stage = context.progress().start("imitating " + teacher.name(), most);
        Workers workers = new Workers(context.threads())) {
      imitation.watch(teacher.agent(), most, Rng.derive(seed, "watch"), stage);
      ticks += imitation.ticks();
      hardMisses += imitation.hardMisses();
      imitation.teach(learner, Rng.derive(seed, "lessons"), workers);
    }
    return learner;
  }

  private void race(TableLearner learner, Progress.Stage stage) {
    Racing racing = new Racing(system, shield, learner, seed);
    double steps = (double) settings.steps();
    int reports = 0;
    try (Workers workers = new Workers(context.threads())) {
      for (double done = 0; done < 1; done = (double) racing.work() / steps) {
        if (done * REPORTS >= reports + 1) {
          reports = (int) (done * REPORTS);
          context
              .listener()
              .report(
                  allTicks() + racing.ticks(),
                  Map.of(
                      "train/learning_rate",
                      racing.stepSize(1 - done),
                      "train/races",
                      (double) racing.races()),
                  new LookupPolicy(learner.tables));
        }
        stage.update((long) (done * steps));
        racing.update(1 - done, workers);
      }
    }
    stage.update(settings.steps());
    ticks += racing.ticks();
    hardMisses += racing.hardMisses();
  }

  private Scorecard scorecard(LookupTables tables, Teacher teacher, boolean raced) {
    Streams fresh = streams("report", 1, WORK_TO_REPORT, teacher.ticks());
    double[] own = costs(fresh, tables);
    Mean difference = Mean.difference(own, runs.costs(fresh, teacher.agent()));
    return new Scorecard(
        teacher.name(), Mean.of(own).value(), difference.value(), difference.ci95(), raced);
  }

  private double[] costs(Streams streams, LookupTables tables) {
    return runs.costs(streams, () -> new LookupPolicy(tables));
  }

  /** Returns runs whose length follows the budget. With no races it follows the usual one. */
  private Streams streams(String purpose, int count, double work, long mostTicks) {
    int size = system.size();
    double effort =
        settings.steps() > 0
            ? (double) settings.steps() / (double) EmbeddedSettings.usualSteps(size)
            : 1;
    // A small budget needs its tests as much as a large one does.
    double jobs = Math.max(FEWEST_JOBS_PER_TASK * size, Math.sqrt(effort) * work / (size + 10));
    long length = Math.min(Pace.ticksFor(system, jobs), mostTicks);
    return Streams.within(length, count, BATCHES / count, Rng.derive(seed, purpose));
  }
}
