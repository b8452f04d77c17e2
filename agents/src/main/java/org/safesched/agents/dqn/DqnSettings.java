package org.safesched.agents.dqn;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.BatchReward;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Descent;
import org.safesched.env.InputException;
import org.safesched.env.Placement;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;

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
    @Setting("mlp, or the name of a network of your own") String network,
    @Setting(value = "hidden layers", min = 1, max = 8) int layers,
    @Setting(value = "units in each hidden layer", min = 1, max = 4096) int width,
    @Setting("units layer by layer, such as 256,64, in place of layers and width") String widths,
    @Setting("of the hidden units: relu, leaky-relu, elu or tanh") Nonlinearity activation,
    @Setting("whether the network knows no task by its place, and so plays any system")
        boolean portable,
    @Setting("whether a shared state value is added to each action's output") boolean dueling,
    @Setting("whether the online network picks the target's action") boolean doubleQ,
    @Setting(value = "decisions summed in a target", min = 1, max = 64) int returnSteps,
    @Setting(value = "discount per tick", max = 1) double discount,
    @Setting(value = "error beyond which the loss is linear", min = 1e-9) double huber,
    @Setting("adam, adamw, or sgd with momentum") Descent.Optimiser optimiser,
    @Setting(value = "the optimiser's pull of each weight towards 0", max = 1) double weightDecay,
    @Setting(value = "the optimiser's first step size", max = 1) double learningRate,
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
    @Setting("whether targets look past the end of an episode") boolean bootstrap,
    @Setting("an agent's name, a saved agent or a recording to start from") String from,
    @Setting(value = "share of the training over which the imitation of that fades", max = 100)
        double imitation,
    @Setting("pytorch, java, or auto: PyTorch where it loads") TrainingEngine engine) {

  /** How much of its mean of squared gradients Adam keeps in each step. */
  static final float BETA2 = 0.999f;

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
    DqnSettings settings = DqnDefaults.under(Parts.named(context), context.trainingSystems());
    Parts.observation(context, settings).space(context.system().structure());
    // A trained agent, which has every setting, runs without the reward that it learnt from.
    if (!context.settings().asMap().containsKey("engine")) {
      Parts.reward(context, settings);
    }
    Parts.network(context, settings);
    settings.hiddenWidths();
    require(
        context.plugin(BatchReward.class).isEmpty() || context.trainingSystems().size() == 1,
        "a Python reward serves one system at a time. Give one, or the name of a reward.");
    settings.check(context.trainingSystems().size());
    return settings;
  }

  private void check(int systems) {
    require(
        replay >= environments * (returnSteps + 1),
        "replay %s is too small for %s environments. Raise it to %s or more."
            .formatted(replay, environments, environments * (returnSteps + 1)));
    require(
        engine != TrainingEngine.JAVA || suitsPlainJava(),
        "engine java trains only the network mlp, by adam and with no weight_decay. Leave it out.");
    require(
        !portable || (sharesWeights() && hold <= 1),
        "a network for several systems needs the observation jobs, and a hold of 0 or 1. Leave those settings out.");
    require(
        systems == 1 || (portable && centring != Centring.TD),
        "a training on several systems needs portable, and a centring other than td. Leave those settings out.");
    require(
        environments >= systems,
        "environments %s is too few for %s systems. Raise it.".formatted(environments, systems));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }

  /** Returns the units of each hidden layer of the built-in network. */
  List<Integer> hiddenWidths() {
    if (widths.isBlank()) {
      return Collections.nCopies(layers, width);
    }
    String fix =
        "widths %s is not a list of 1 to 8 numbers from 1 to 4096. Write it like 256,64."
            .formatted(Text.quote(widths));
    require(widths.matches(" *[1-9]\\d{0,3}( *, *[1-9]\\d{0,3}){0,7} *"), fix);
    List<Integer> units =
        Arrays.stream(widths.split(",", -1)).map(String::strip).map(Integer::valueOf).toList();
    require(Collections.max(units) <= 4096, fix);
    return units;
  }

  boolean suitsPlainJava() {
    return network.equalsIgnoreCase(Parts.BUILT_IN_NETWORK)
        && optimiser == Descent.Optimiser.ADAM
        && weightDecay == 0;
  }

  Descent descent() {
    return new Descent(optimiser, BETA2, (float) weightDecay);
  }

  /** Returns the most states in one pass through the network, demonstrations included. */
  int mostStates() {
    return Math.max(environments, from.isEmpty() ? batch : batch + batch / 2 + 1);
  }

  /** Returns what means for another system what these settings mean for the given one. */
  DqnSettings scaled(TaskSystem given, TaskSystem other) {
    double slower = (double) other.structure().timeScale() / given.structure().timeScale();
    double dearer = other.structure().costScale() / given.structure().costScale();
    if (slower == 1 && dearer == 1) {
      return this;
    }
    return Settings.NONE
        .with("discount", Math.pow(discount, 1 / slower))
        .with("episode", Math.round(Math.max(1, Math.min(1e15, (double) episode * slower))))
        .with("reward_scale", rewardScale / dearer)
        .with("hard_penalty", hardPenalty * dearer)
        .with("intervention_penalty", interventionPenalty * dearer)
        .applyTo(this);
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
}
