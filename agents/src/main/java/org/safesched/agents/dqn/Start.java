package org.safesched.agents.dqn;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Progress;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.Pace;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Environment;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Names;

/** What the setting {@code from} gives a training: weights where they fit, and else decisions. */
record Start(Optional<float[][]> weights, Demonstrations demonstrations) {
  private static final int MOST_DECISIONS = 100_000;

  /** The share of random actions in a teacher's run, so that it also shows how to recover. */
  private static final double STRAYING = 0.05;

  /** The settings on which the meaning of the weights depends, besides their widths. */
  private static final List<String> FORM =
      List.of("observation", "normalise", "dueling", "portable", "network", "activation");

  static Start of(AgentContext context, DqnSettings settings) {
    Demonstrations shown = new Demonstrations(settings);
    String from = settings.from();
    if (from.isEmpty()) {
      return new Start(Optional.empty(), shown);
    }
    try {
      List<TaskSystem> systems = context.trainingSystems();
      if (!isName(from) && Files.isRegularFile(Path.of(from))) {
        Recording.read(Path.of(from), context.withSystem(systems.get(0)), shown);
        return new Start(Optional.empty(), shown);
      }
      for (TaskSystem system : systems) {
        AgentContext own = forTeacher(context, system);
        Agent teacher =
            isName(from) || !Files.exists(Path.of(from))
                ? Agents.create(from, own)
                : Agents.load(Path.of(from), system, saved -> Parts.lend(context, saved));
        if (teacher instanceof GreedyAgent greedy
            && greedy.guide() instanceof QValues values
            && fits(greedy, settings)) {
          return new Start(Optional.of(values.weights), shown);
        }
        watch(teacher, own, settings, MOST_DECISIONS / systems.size(), shown);
      }
      return new Start(Optional.empty(), shown);
    } catch (InputException e) {
      throw e.at("from");
    }
  }

  /** A name wins over a file of that name, as it does on the command line. */
  private static boolean isName(String from) {
    return Agents.factories().stream().anyMatch(it -> it.name().equals(Names.canonical(from)));
  }

  private static AgentContext forTeacher(AgentContext context, TaskSystem system) {
    return AgentContext.of(system)
        .withShield(context.shieldFactory())
        .withSeed(Rng.derive(context.seed(), "teacher"))
        .withThreads(context.threads())
        .withProgress(context.progress());
  }

  private static boolean fits(TrainedAgent saved, DqnSettings settings) {
    Settings made = saved.provenance().settings();
    Map<String, Object> ours = Settings.of(settings).asMap();
    return FORM.stream().allMatch(key -> made.asMap().getOrDefault(key, "").equals(ours.get(key)))
        && made.applyTo(settings).hiddenWidths().equals(settings.hiddenWidths());
  }

  /** Lets a teacher play under the shield, and keeps its decisions. */
  private static void watch(
      Agent teacher, AgentContext context, DqnSettings settings, int most, Demonstrations shown) {
    TaskSystem system = context.system();
    Environment environment =
        Environment.builder(system)
            .shield(context.newShield())
            .eventSteps(settings.hold() == Commitment.ON_EVENTS)
            .build();
    environment.reset(context.seed());
    State state = environment.state();
    teacher.start(Rng.derive(context.seed(), "agent"));
    environment.setListener(stretch -> teacher.observe(stretch, state));
    long ticks = Math.min(settings.steps(), Pace.ticksFor(system, most));
    if (isName(settings.from())) {
      ticks = Math.min(ticks, Agents.factory(settings.from()).suggestedTicks(context));
    }
    Dynamics scratch = new Dynamics(system.structure());
    ActionMask offered = new ActionMask(system.size());
    Rng rng = new Rng(context.seed());
    try (Progress.Stage stage = context.progress().start("watching " + settings.from(), ticks)) {
      for (int end = shown.size() + most; environment.ticks() < ticks && shown.size() < end; ) {
        offered.copyFrom(environment.actionMask());
        int action = state.held() ? state.holder() : teacher.act(state, offered);
        offered.copyFrom(environment.actionMask());
        shown.add(scratch, state, offered, action);
        environment.advance(rng.nextDouble() < STRAYING ? offered.sample(rng) : action);
        stage.update(Math.min(ticks, environment.ticks()));
      }
    }
  }
}
