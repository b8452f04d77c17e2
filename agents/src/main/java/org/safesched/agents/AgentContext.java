package org.safesched.agents;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.internal.Shields;

/**
 * All that an agent is made from: the system, the shield, the seed and the agent's settings. Pass
 * it to {@link Agents#create}, which has an example. The solver and the learners of a system's
 * probabilities take one too. Immutable: each {@code with} method returns a changed copy.
 */
public final class AgentContext {
  private TaskSystem system;
  private ShieldFactory shield = ShieldKind.MGS;
  private long seed = 1;
  private Settings settings = Settings.NONE;
  private int threads = Runtime.getRuntime().availableProcessors();
  private Progress progress = Progress.SILENT;
  private TrainingListener listener = TrainingListener.NONE;
  private @Nullable Path checkpoint;
  private List<TaskSystem> trainingSystems = List.of();
  private List<Object> plugins = List.of();

  private AgentContext(TaskSystem system) {
    this.system = system;
  }

  /** Returns a context for a system, with the MGS shield, seed 1, defaults and every core. */
  public static AgentContext of(TaskSystem system) {
    return new AgentContext(system);
  }

  /** Returns the system that the agent believes in: the true one, or a model of it. */
  public TaskSystem system() {
    return system;
  }

  /**
   * Returns the shield that the agent will run under, or {@code NONE} for one that is not built in.
   */
  public ShieldKind shield() {
    return shield instanceof ShieldKind kind ? kind : ShieldKind.NONE;
  }

  /** Returns the shield that the agent will run under, built in or not. */
  public ShieldFactory shieldFactory() {
    return shield;
  }

  /** Makes that shield for the system. */
  public ActionFilter newShield() {
    return Shields.of(shield, system.structure());
  }

  /** Returns the seed of any training. */
  public long seed() {
    return seed;
  }

  /** Returns the settings that differ from the agent's defaults. */
  public Settings settings() {
    return settings;
  }

  /** Returns how many threads the agent may use. Results never depend on it. */
  public int threads() {
    return threads;
  }

  /** Returns where long work reports how far it is. */
  public Progress progress() {
    return progress;
  }

  /** Returns who follows the training. */
  public TrainingListener listener() {
    return listener;
  }

  /** Returns the file that an interrupted training resumes from, if it is to keep one. */
  public Optional<Path> checkpoint() {
    return Optional.ofNullable(checkpoint);
  }

  /** Returns the systems to train on, which are by default just {@link #system}. */
  public List<TaskSystem> trainingSystems() {
    return trainingSystems.isEmpty() ? List.of(system) : trainingSystems;
  }

  /** Returns the latest of the {@linkplain #withPlugin plugins} that has a type. */
  public <T> Optional<T> plugin(Class<T> type) {
    return plugins.stream()
        .filter(type::isInstance)
        .map(type::cast)
        .reduce((older, newer) -> newer);
  }

  /** Sets {@link #system}. */
  public AgentContext withSystem(TaskSystem value) {
    return with(copy -> copy.system = value);
  }

  /** Sets {@link #shield}. */
  public AgentContext withShield(ShieldKind value) {
    return with(copy -> copy.shield = value);
  }

  /** Sets {@link #shieldFactory}. */
  public AgentContext withShield(ShieldFactory value) {
    return with(copy -> copy.shield = value);
  }

  /** Sets {@link #seed}. */
  public AgentContext withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** Replaces all {@link #settings}. */
  public AgentContext withSettings(Settings value) {
    return with(copy -> copy.settings = value);
  }

  /** Adds one of the {@link #settings}. */
  public AgentContext withSetting(String name, Object value) {
    return withSettings(settings.with(name, value));
  }

  /** Sets {@link #threads}. */
  public AgentContext withThreads(int value) {
    Settings.requireRange("threads", value, 1, 4096);
    return with(copy -> copy.threads = value);
  }

  /** Sets {@link #progress}. */
  public AgentContext withProgress(Progress value) {
    return with(copy -> copy.progress = value);
  }

  /** Sets {@link #listener}. */
  public AgentContext withListener(TrainingListener value) {
    return with(copy -> copy.listener = value);
  }

  /** Sets {@link #checkpoint}. */
  public AgentContext withCheckpoint(Path file) {
    return with(copy -> copy.checkpoint = file);
  }

  /**
   * Sets {@link #trainingSystems}. With several, a DQN learns one network for all of them, which
   * plays {@link #system} and can be loaded for any other.
   */
  public AgentContext withTrainingSystems(List<TaskSystem> values) {
    return with(copy -> copy.trainingSystems = List.copyOf(values));
  }

  /**
   * Hands the agent an object of your own that is not listed as a service. A DQN takes an {@code
   * Observation}, a {@code Reward} and a {@code NetworkFactory}, and uses each unless its settings
   * name another. {@code mcts} takes an {@link Adviser} in the same way.
   */
  public AgentContext withPlugin(Object plugin) {
    return with(copy -> copy.plugins = Stream.concat(plugins.stream(), Stream.of(plugin)).toList());
  }

  private AgentContext with(Consumer<AgentContext> change) {
    AgentContext copy = new AgentContext(system);
    copy.shield = shield;
    copy.seed = seed;
    copy.settings = settings;
    copy.threads = threads;
    copy.progress = progress;
    copy.listener = listener;
    copy.checkpoint = checkpoint;
    copy.trainingSystems = trainingSystems;
    copy.plugins = plugins;
    change.accept(copy);
    return copy;
  }
}
