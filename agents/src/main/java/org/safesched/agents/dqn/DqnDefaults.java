package org.safesched.agents.dqn;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.safesched.agents.Settings;
import org.safesched.agents.dqn.DqnSettings.Centring;
import org.safesched.agents.dqn.DqnSettings.Preset;
import org.safesched.agents.dqn.DqnSettings.TrainingShield;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Descent;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Placement;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

/** The DQN's defaults and presets. Each layer of them overrides those before it. */
final class DqnDefaults {
  private static final int MOST_ONE_HOT_PLACES = 2_000;

  /** On events, the jobs of a training are this over the tasks to the power 1.5: about a minute. */
  private static final double JOBS_BY_TASKS = 4e7;

  private DqnDefaults() {}

  /** Returns the given settings, with the defaults that go with them for all the others. */
  static DqnSettings under(Settings given, List<TaskSystem> systems) {
    DqnSettings tuned = tuned(systems.get(0)).with("portable", systems.size() > 1).applyTo(blank());
    boolean paper = given.applyTo(tuned).preset() == Preset.PAPER;
    if (given.applyTo(tuned).portable()) {
      tuned =
          Settings.NONE
              .with("hold", Commitment.ON_EVENTS)
              .with("observation", "jobs")
              .applyTo(tuned);
    }
    if (given.applyTo(tuned).hold() == Commitment.ON_EVENTS && !paper) {
      tuned = onEvents(systems).applyTo(tuned);
    }
    DqnSettings asked = given.applyTo(tuned);
    if (asked.sharesWeights() && !paper) {
      tuned = shared().applyTo(tuned);
    }
    Settings preset =
        switch (asked.preset()) {
          case DEFAULT -> Settings.NONE;
          case LONG -> longer(tuned, asked.hold() == Commitment.ON_EVENTS);
          case PAPER -> paper();
        };
    Map<String, Object> changes = new HashMap<>(preset.asMap());
    changes.put("placement", asked.trainingShield().placement());
    if (asked.optimiser() == Descent.Optimiser.ADAMW) {
      changes.put("weight_decay", 0.01);
    }
    if (!asked.from().isEmpty()) {
      changes.put("exploration_fraction", 0);
    }
    changes.putAll(given.asMap());
    return Settings.of(changes).applyTo(tuned);
  }

  /** Returns the default of every setting. */
  static Settings tuned(TaskSystem system) {
    Structure structure = system.structure();
    int coarseness = Commitment.coarseness(structure);
    return Settings.of(
        Map.ofEntries(
            Map.entry("preset", Preset.DEFAULT),
            Map.entry("steps", 4_000_000L * Math.min(coarseness, 10)),
            Map.entry("observation", oneHotIsSmall(structure) ? "one-hot" : "compact"),
            Map.entry("normalise", true),
            Map.entry("reward", "early"),
            Map.entry("shaping", 0),
            Map.entry("hard_penalty", structure.hardMissPenalty()),
            Map.entry("intervention_penalty", 0),
            Map.entry("reward_scale", 1 / structure.costScale()),
            Map.entry("centring", Centring.MEAN),
            Map.entry("training_shield", TrainingShield.MASK),
            Map.entry("placement", Placement.MASK),
            Map.entry("prune", true),
            Map.entry("hold", Commitment.suggestedHold(system)),
            Map.entry("network", Parts.BUILT_IN_NETWORK),
            Map.entry("layers", 2),
            Map.entry("widths", ""),
            Map.entry("activation", Nonlinearity.RELU),
            Map.entry("portable", false),
            Map.entry("optimiser", Descent.Optimiser.ADAM),
            Map.entry("weight_decay", 0),
            Map.entry("from", ""),
            Map.entry("imitation", 1),
            Map.entry("engine", TrainingEngine.AUTO),
            Map.entry("width", 128),
            Map.entry("dueling", true),
            Map.entry("double_q", false),
            Map.entry("return_steps", 1),
            Map.entry("discount", 1 - 0.05 / structure.timeScale()),
            Map.entry("huber", 10),
            Map.entry("learning_rate", 2e-3),
            Map.entry("decay", true),
            Map.entry("environments", 256),
            Map.entry("batch", 256),
            Map.entry("replay", Math.min(200_000, 4_000_000 / structure.size())),
            Map.entry("learning_starts", 0),
            Map.entry("target_interval", 100),
            Map.entry("exploration", 0.05),
            Map.entry("exploration_fraction", 0.1),
            Map.entry("temperature", 0),
            Map.entry("episode", 1_000_000L * coarseness),
            Map.entry("bootstrap", true)));
  }

  /** Returns the defaults that differ on events, where the budget follows jobs and not ticks. */
  private static Settings onEvents(List<TaskSystem> systems) {
    TaskSystem system = systems.get(0);
    double steps =
        systems.stream()
            .mapToLong(
                it -> Pace.ticksFor(it, JOBS_BY_TASKS / Math.pow(Math.max(8, it.size()), 1.5)))
            .average()
            .orElseThrow();
    return Settings.NONE
        .with("steps", (long) steps)
        .with("observation", "jobs")
        .with("discount", 1 - 0.3 / system.structure().timeScale());
  }

  /** Returns the defaults that differ for a network that is shared by all jobs. */
  private static Settings shared() {
    return Settings.NONE
        .with("width", 32)
        .with("return_steps", 5)
        .with("learning_rate", 5e-3)
        .with("exploration", 0.08)
        .with("target_interval", 50);
  }

  /** Returns a record of zeros and nulls, for named settings to fill. */
  private static DqnSettings blank() {
    Constructor<?> constructor = DqnSettings.class.getDeclaredConstructors()[0];
    Object[] zeros =
        Arrays.stream(constructor.getParameterTypes())
            .map(type -> Array.get(Array.newInstance(type, 1), 0))
            .toArray();
    try {
      return (DqnSettings) constructor.newInstance(zeros);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean oneHotIsSmall(Structure structure) {
    return structure.tasks().stream()
            .mapToDouble(
                task ->
                    task.interarrival().max() + (double) task.deadline() * task.computation().max())
            .sum()
        <= MOST_ONE_HOT_PLACES;
  }

  private static Settings longer(DqnSettings tuned, boolean onEvents) {
    Settings more =
        Settings.NONE.with("steps", 4 * tuned.steps()).with("environments", 512).with("batch", 512);
    // On events a discount nearer to 1 learns worse: the values' errors grow with the horizon.
    return onEvents
        ? more
        : more.with("discount", 1 - 0.3 * (1 - tuned.discount()))
            .with("target_interval", 50)
            .with("exploration", 0.02)
            .with("temperature", 0.01);
  }

  private static Settings paper() {
    return Settings.of(
        Map.ofEntries(
            // As the paper states them.
            Map.entry("steps", 10_000),
            Map.entry("width", 64),
            Map.entry("learning_rate", 1e-3),
            Map.entry("replay", 2_000),
            Map.entry("exploration", 0.02),
            Map.entry("exploration_fraction", 1),
            Map.entry("discount", 1),
            Map.entry("reward", "arrival"),
            // Assumed, where it is silent.
            Map.entry("observation", "nn"),
            Map.entry("batch", 32),
            Map.entry("learning_starts", 1_000),
            Map.entry("target_interval", 500),
            Map.entry("episode", 600),
            Map.entry("bootstrap", false),
            Map.entry("environments", 1),
            Map.entry("huber", 1),
            // None of our additions.
            Map.entry("normalise", false),
            Map.entry("reward_scale", 1),
            Map.entry("centring", Centring.NONE),
            Map.entry("temperature", 0),
            Map.entry("prune", false),
            Map.entry("hold", 1),
            Map.entry("dueling", false),
            Map.entry("double_q", false),
            Map.entry("return_steps", 1),
            Map.entry("decay", false)));
  }
}
