package org.safesched.agents.dqn;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Pace;
import org.safesched.env.InputException;
import org.safesched.env.Observation;
import org.safesched.env.Placement;
import org.safesched.env.Reward;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

record DqnSettings(
    @Setting("default, long (more training) or paper; other settings override it") Preset preset,
    @Setting(value = "ticks of experience", min = 1) long steps,
    @Setting("what the network sees") String observation,
    @Setting("whether inputs are divided by their bounds") boolean normalise,
    @Setting("what it learns from") String reward,
    @Setting("weight of the potential that pays for progress on a job") double shaping,
    @Setting("penalty for a hard miss") double hardPenalty,
    @Setting("penalty for each action that the shield replaces") double interventionPenalty,
    @Setting(value = "factor on every reward", min = 1e-15) double rewardScale,
    @Setting("subtracted from rewards: none, their mean, or td (average-reward learning)")
        Centring centring,
    @Setting("mask, replace-idle, replace-random, or none") TrainingShield trainingShield,
    @Setting("where the shield stands after training: mask, replace-idle, replace-random")
        Placement placement,
    @Setting("whether to skip jobs that cannot finish, needless idling, and ticks with one choice")
        boolean prune,
    @Setting(Commitment.SETTING) int hold,
    @Setting(value = "hidden layers", min = 1, max = 8) int layers,
    @Setting(value = "units in each hidden layer", min = 1, max = 4096) int width,
    @Setting("whether a shared state value is added to each action's output") boolean dueling,
    @Setting("whether the online network picks the target's action") boolean doubleQ,
    @Setting(value = "decisions summed in a target", min = 1, max = 64) int returnSteps,
    @Setting(value = "discount per tick", max = 1) double discount,
    @Setting(value = "error beyond which the loss is linear", min = 1e-9) double huber,
    @Setting(value = "Adam's first step size", max = 1) double learningRate,
    @Setting("whether the step size falls linearly to nothing") boolean decay,
    @Setting(value = "environments that each decide once between two updates", min = 1, max = 16384)
        int environments,
    @Setting(value = "transitions in an update", min = 1, max = 16384) int batch,
    @Setting(value = "transitions kept for replay", min = 1, max = 1e7) int replay,
    @Setting("ticks before the first update") long learningStarts,
    @Setting(value = "updates between copies to the target network", min = 1) int targetInterval,
    @Setting(value = "exploration rate at the end; it starts at 1", max = 1) double exploration,
    @Setting(value = "share of the training over which exploration falls", max = 1)
        double explorationFraction,
    @Setting("temperature of a softmax over the values, in training; at 0 the best is played")
        double temperature,
    @Setting(value = "ticks in an episode", min = 1) long episode,
    @Setting("whether targets look past the end of an episode") boolean bootstrap) {

  private static final int MOST_ONE_HOT_PLACES = 2_000;

  /** On events, the jobs of a training are this over the tasks to the power 1.5: about a minute. */
  private static final double JOBS_BY_TASKS = 4e7;

  enum Preset {
    DEFAULT,
    LONG,
    PAPER
  }

  enum Centring {
    NONE,
    MEAN,
    TD
  }

  enum TrainingShield {
    MASK,
    REPLACE_IDLE,
    REPLACE_RANDOM,
    NONE;

    /** Without a shield in training, the paper deploys one that replaces at random. */
    Placement placement() {
      return this == NONE ? Placement.REPLACE_RANDOM : Placement.valueOf(name());
    }
  }

  /** Returns the context's settings over those of its preset, checked. */
  static DqnSettings of(AgentContext context) {
    Structure structure = context.system().structure();
    DqnSettings tuned = tuned(context.system()).applyTo(blank());
    DqnSettings asked = context.settings().applyTo(tuned);
    if (asked.hold == Commitment.ON_EVENTS && asked.preset != Preset.PAPER) {
      tuned = onEvents(context.system()).applyTo(tuned);
      asked = context.settings().applyTo(tuned);
    }
    if (asked.sharesWeights() && asked.preset != Preset.PAPER) {
      tuned = shared().applyTo(tuned);
    }
    Settings preset =
        switch (asked.preset) {
          case DEFAULT -> Settings.NONE;
          case LONG -> longer(tuned, asked.hold == Commitment.ON_EVENTS);
          case PAPER -> paper();
        };
    Map<String, Object> changes = new HashMap<>(preset.asMap());
    changes.put("placement", asked.trainingShield.placement());
    changes.putAll(context.settings().asMap());
    DqnSettings settings = Settings.of(changes).applyTo(tuned);
    Observation.named(settings.observation).space(structure);
    Reward.named(settings.reward);
    if (settings.replay < settings.environments * (settings.returnSteps + 1)) {
      throw new InputException(
          "replay %s is too small for %s environments. Raise it to %s or more."
              .formatted(
                  settings.replay,
                  settings.environments,
                  settings.environments * (settings.returnSteps + 1)));
    }
    return settings;
  }

  /** Returns whether the observation has a block for each action, for one network to score. */
  boolean sharesWeights() {
    return observation.equalsIgnoreCase("jobs");
  }

  /**
   * Returns whether an action's value is the state's, less what its advantage lacks of the best one
   * (the max form of Wang et al., 2016). A greedy choice then trains the state value alone. A
   * shared network needs that: its state value is rough, and the advantages would take up the
   * error.
   */
  boolean centresAdvantages() {
    return dueling && sharesWeights();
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
            Map.entry("layers", 2),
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
  private static Settings onEvents(TaskSystem system) {
    return Settings.NONE
        .with(
            "steps",
            Pace.ticksFor(system, JOBS_BY_TASKS / Math.pow(Math.max(8, system.size()), 1.5)))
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
        Settings.NONE.with("steps", 4 * tuned.steps).with("environments", 512).with("batch", 512);
    // On events a discount nearer to 1 learns worse: the values' errors grow with the horizon.
    return onEvents
        ? more
        : more.with("discount", 1 - 0.3 * (1 - tuned.discount))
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
