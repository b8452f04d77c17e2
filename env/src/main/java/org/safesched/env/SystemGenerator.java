package org.safesched.env;

import java.util.function.Consumer;
import org.safesched.env.internal.generator.Recipe;
import org.safesched.env.internal.generator.Recipe.Setting;

/**
 * Makes random task systems whose hard tasks are always schedulable. Immutable: the same settings
 * and seed give the same system on every machine.
 *
 * <pre>{@code
 * TaskSystem system =
 *     SystemGenerator.of(2, 5).withHardUtilisation(0.4).withSoftUtilisation(0.9).generate(1);
 * }</pre>
 *
 * <p>Utilisation is shared out by UUniFast (Bini and Buttazzo, 2005), and then fitted to whole
 * ticks. Each computation and inter-arrival time has at most two values.
 */
public final class SystemGenerator {
  /** How periods, the shortest inter-arrival times, are drawn. */
  public enum Periods {
    /** Evenly on a logarithmic scale, between the shortest and the longest period. */
    LOG_UNIFORM,
    /**
     * 1, 2, 5, 10, 20, 50, 100, 200 or 1000 times the shortest period, as often as in engine
     * control software (Kramer, Ziegenbein and Hamann, 2015).
     */
    AUTOMOTIVE
  }

  private final Recipe recipe;

  private SystemGenerator(Recipe recipe) {
    this.recipe = recipe;
  }

  /** Returns a generator with every setting at its default. */
  public static SystemGenerator of() {
    return new SystemGenerator(Recipe.DEFAULT);
  }

  /** Returns a generator of so many hard and soft tasks, with the other settings at default. */
  public static SystemGenerator of(int hard, int soft) {
    return of().set(Setting.HARD, hard).set(Setting.SOFT, soft);
  }

  /** Sets the hard tasks' worst-case utilisation, which is never exceeded. The default is 0.4. */
  public SystemGenerator withHardUtilisation(double utilisation) {
    return set(Setting.HARD_UTILISATION, utilisation);
  }

  /** Sets the soft tasks' mean utilisation, which may exceed 1. The default is 0.8. */
  public SystemGenerator withSoftUtilisation(double utilisation) {
    return set(Setting.SOFT_UTILISATION, utilisation);
  }

  /** Sets how periods are drawn. The default is log-uniform. */
  public SystemGenerator withPeriods(Periods law) {
    return set(Setting.PERIODS, law == Periods.AUTOMOTIVE ? 1 : 0);
  }

  /**
   * Sets the range of the periods, in ticks. By default the shortest is 10, or more if a task's
   * average share would be under one tick. The longest is 10 times that, or 1000 for automotive.
   */
  public SystemGenerator withPeriodRange(int shortest, int longest) {
    return set(Setting.SHORTEST_PERIOD, shortest).set(Setting.LONGEST_PERIOD, longest);
  }

  /** Sets the least deadline as a fraction of the period. The default is 0.7. */
  public SystemGenerator withDeadlineRatio(double ratio) {
    return set(Setting.DEADLINE_RATIO, ratio);
  }

  /** Makes long jobs about {@code 1 + spread} times the short ones. The default is 1. */
  public SystemGenerator withComputationSpread(double spread) {
    return set(Setting.COMPUTATION_SPREAD, spread);
  }

  /** Makes long gaps up to {@code 1 + spread} periods; 0 is periodic. The default is 0.2. */
  public SystemGenerator withArrivalSpread(double spread) {
    return set(Setting.ARRIVAL_SPREAD, spread);
  }

  /** Draws costs from the whole numbers 1 to {@code cost}. The default is 10. */
  public SystemGenerator withMaxCost(int cost) {
    return set(Setting.MAX_COST, cost);
  }

  /**
   * Sets a setting by name, from text, as a file or a command line gives it. The names are {@code
   * hard}, {@code soft}, {@code shortest_period}, {@code longest_period}, and those of the methods
   * that take one value, less their "with", as in {@code hard_utilisation}. These have no method:
   *
   * <ul>
   *   <li>{@code profile}: {@code automotive} builds tasks from the published statistics of engine
   *       control software. It defaults to 9 hard and 9 soft tasks, a tick of 1 us, and priorities.
   *   <li>{@code non_preemptive}, {@code jitter}, {@code guarantees}: the share of tasks, from 0 to
   *       1, that get the feature. Only soft tasks get guarantees.
   *   <li>{@code switch_time} in ticks, and {@code tick} as in {@code 10us}.
   *   <li>{@code interrupts}: how many, which share {@code interrupt_utilisation} (0.1) evenly.
   *   <li>{@code critical_sections}, {@code sporadic}: shares of the tasks. {@code decision_time}
   *       in ticks.
   *   <li>{@code priorities}: {@code deadline-monotonic}, with the hard tasks first.
   * </ul>
   *
   * <p>To keep the system schedulable, a non-preemptive task may be split into shorter and more
   * frequent jobs, and a deadline, a guarantee or a jitter may be eased.
   */
  public SystemGenerator with(String name, String value) {
    return new SystemGenerator(recipe.with(name, value));
  }

  /** Returns the system of a seed, or throws an {@link InputException} if the settings clash. */
  public TaskSystem generate(long seed) {
    return generate(seed, warning -> {});
  }

  /**
   * Returns the same system, and tells {@code warnings} in a sentence each where it departs from
   * the settings: in its periods, its utilisations, its guarantees or its jitter.
   */
  public TaskSystem generate(long seed, Consumer<String> warnings) {
    return recipe.draw(seed, warnings);
  }

  /** Returns the settings that were given, as options of {@code safesched generate}. */
  @Override
  public String toString() {
    return recipe.toString();
  }

  private SystemGenerator set(Setting setting, double value) {
    return new SystemGenerator(recipe.with(setting, value));
  }
}
