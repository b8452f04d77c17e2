package org.safesched.env;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;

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

  /** A numeric setting, with its range and its default. A period of 0 is worked out. */
  enum Setting {
    HARD(true, 0, Structure.MAX_TASKS, 2),
    SOFT(true, 0, Structure.MAX_TASKS, 5),
    HARD_UTILISATION(false, 0, 1, 0.4),
    SOFT_UTILISATION(false, 0, Structure.MAX_TASKS, 0.8),
    SHORTEST_PERIOD(true, 1, 10_000_000, 0),
    LONGEST_PERIOD(true, 1, 10_000_000, 0),
    DEADLINE_RATIO(false, 0, 1, 0.7),
    COMPUTATION_SPREAD(false, 0, 9, 1),
    ARRIVAL_SPREAD(false, 0, 9, 0.2),
    MAX_COST(true, 1, 1_000_000_000, 10);

    final boolean whole;
    final long least;
    final long greatest;
    final double byDefault;

    Setting(boolean whole, long least, long greatest, double byDefault) {
      this.whole = whole;
      this.least = least;
      this.greatest = greatest;
      this.byDefault = byDefault;
    }

    String key() {
      return Names.canonical(name());
    }
  }

  private final Map<Setting, Double> settings;
  private final Periods periods;

  private SystemGenerator(Map<Setting, Double> settings, Periods periods) {
    this.settings = settings;
    this.periods = periods;
  }

  /** Returns a generator of so many hard and soft tasks, with the other settings at default. */
  public static SystemGenerator of(int hard, int soft) {
    return new SystemGenerator(Map.of(), Periods.LOG_UNIFORM)
        .set(Setting.HARD, hard)
        .set(Setting.SOFT, soft);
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
    return new SystemGenerator(settings, law);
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
   * that take one value, less their "with", as in {@code hard_utilisation}.
   */
  public SystemGenerator with(String name, String value) {
    String key = Names.canonical(name).replace("utilization", "utilisation");
    List<String> known = new ArrayList<>(List.of("periods"));
    if (known.contains(key)) {
      return switch (Names.canonical(value)) {
        case "log-uniform", "loguniform" -> withPeriods(Periods.LOG_UNIFORM);
        case "automotive" -> withPeriods(Periods.AUTOMOTIVE);
        default -> throw Names.unknown("periods", value, List.of("log-uniform", "automotive"));
      };
    }
    for (Setting setting : Setting.values()) {
      if (setting.key().equals(key)) {
        return set(
            setting,
            setting.whole
                ? (double) Numbers.whole(name, value, setting.least, setting.greatest)
                : Numbers.decimal(name, value).doubleValue());
      }
      known.add(setting.key().replace('-', '_'));
    }
    throw Names.unknown("setting", name, known);
  }

  /** Returns the system of a seed, or throws an {@link InputException} if the settings clash. */
  public TaskSystem generate(long seed) {
    String name =
        "random-%sH%sS-%s".formatted((int) get(Setting.HARD), (int) get(Setting.SOFT), seed);
    return TaskSystem.of(name, new RandomTasks(this, periods, seed).draw())
        .withDescription("safesched generate " + this + " --seed " + seed);
  }

  /** Returns the settings that were given, as options of {@code safesched generate}. */
  @Override
  public String toString() {
    StringJoiner options = new StringJoiner(" ");
    settings.forEach((key, value) -> options.add("--" + key.key() + " " + Numbers.exact(value)));
    return options + (periods == Periods.AUTOMOTIVE ? " --periods automotive" : "");
  }

  double get(Setting setting) {
    return settings.getOrDefault(setting, setting.byDefault);
  }

  private SystemGenerator set(Setting setting, double value) {
    if (!(value >= setting.least && value <= setting.greatest)) {
      throw new InputException(
          "%s %s is out of range. Use %s to %s."
              .formatted(setting.key(), value, setting.least, setting.greatest));
    }
    Map<Setting, Double> changed = new TreeMap<>(settings);
    changed.put(setting, value);
    return new SystemGenerator(changed, periods);
  }
}
