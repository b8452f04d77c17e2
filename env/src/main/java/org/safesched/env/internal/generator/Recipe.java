package org.safesched.env.internal.generator;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.safesched.env.InputException;
import org.safesched.env.Interrupt;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;

/** The settings of a generator. Immutable. */
public final class Recipe {
  /** Has every setting at its default. */
  public static final Recipe DEFAULT = new Recipe(Map.of());

  private static final int ATTEMPTS = 200;

  /** A setting, with its range and its default. A period of 0 is worked out. */
  public enum Setting {
    HARD(true, 0, Structure.MAX_TASKS, 2),
    SOFT(true, 0, Structure.MAX_TASKS, 5),
    HARD_UTILISATION(false, 0, 1, 0.4),
    SOFT_UTILISATION(false, 0, Structure.MAX_TASKS, 0.8),
    SHORTEST_PERIOD(true, 1, 10_000_000, 0),
    LONGEST_PERIOD(true, 1, 10_000_000, 0),
    DEADLINE_RATIO(false, 0, 1, 0.7),
    COMPUTATION_SPREAD(false, 0, 9, 1),
    ARRIVAL_SPREAD(false, 0, 9, 0.2),
    MAX_COST(true, 1, 1_000_000_000, 10),
    PERIODS("log-uniform automotive"),
    PROFILE("synthetic automotive"),
    NON_PREEMPTIVE(false, 0, 1, 0),
    SWITCH_TIME(true, 0, Support.MAX_TICKS, 0),
    JITTER(false, 0, 1, 0),
    GUARANTEES(false, 0, 1, 0),
    INTERRUPTS(true, 0, Interrupt.MAX_COUNT, 0),
    INTERRUPT_UTILISATION(false, 0, 1, 0.1),
    CRITICAL_SECTIONS(false, 0, 1, 0),
    DECISION_TIME(true, 0, Support.MAX_TICKS, 0),
    SPORADIC(false, 0, 1, 0),
    PRIORITIES("none deadline-monotonic"),
    /** In nanoseconds. */
    TICK(true, 1, 1_000_000_000_000L, 0);

    private final boolean whole;
    private final long least;
    private final long greatest;
    private final double byDefault;
    private final String choices;

    Setting(boolean whole, long least, long greatest, double byDefault) {
      this(whole, least, greatest, byDefault, "");
    }

    /** One of two words, held as its index. */
    Setting(String choices) {
      this(true, 0, 1, 0, choices);
    }

    Setting(boolean whole, long least, long greatest, double byDefault, String choices) {
      this.whole = whole;
      this.least = least;
      this.greatest = greatest;
      this.byDefault = byDefault;
      this.choices = choices;
    }

    String key() {
      return Names.canonical(name());
    }

    private double read(String name, String text) {
      if (this == TICK) {
        return (double) Durations.tick(text).toNanos();
      }
      if (choices.isEmpty()) {
        return whole
            ? (double) Numbers.whole(name, text, least, greatest)
            : Numbers.decimal(name, text).doubleValue();
      }
      List<String> words = List.of(choices.split(" "));
      int index = words.indexOf(Names.canonical(text).replace("loguniform", "log-uniform"));
      if (index < 0) {
        throw Names.unknown(key(), text, words);
      }
      return index;
    }

    private String show(double value) {
      if (this == TICK) {
        return Durations.show(Duration.ofNanos((long) value)).replace(" ", "");
      }
      return choices.isEmpty() ? Numbers.exact(value) : choices.split(" ", 2)[(int) value];
    }
  }

  private final Map<Setting, Double> given;

  private Recipe(Map<Setting, Double> given) {
    this.given = given;
  }

  /** Returns this recipe with one setting changed. */
  public Recipe with(Setting setting, double value) {
    if (!(value >= setting.least && value <= setting.greatest)) {
      throw new InputException(
          "%s %s is out of range. Use %s to %s."
              .formatted(setting.key(), value, setting.least, setting.greatest));
    }
    Map<Setting, Double> changed = new TreeMap<>(given);
    changed.put(setting, value);
    if (!setting.choices.isEmpty() && value == 0) {
      changed.remove(setting);
    }
    return new Recipe(changed);
  }

  /** Returns this recipe with one setting changed, both given as a user types them. */
  public Recipe with(String name, String value) {
    String key = Names.canonical(name).replace("utilization", "utilisation");
    for (Setting setting : Setting.values()) {
      if (setting.key().equals(key)) {
        return with(setting, setting.read(name, value));
      }
    }
    throw Names.unknown(
        "setting",
        name,
        Arrays.stream(Setting.values()).map(s -> s.key().replace('-', '_')).toList());
  }

  /** Returns the system of a seed, and says where it departs from the settings. */
  public TaskSystem draw(long seed, Consumer<String> warnings) {
    // Random's algorithm is fixed by its specification, but it needs neighbouring seeds mixed.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      List<Task> plain =
          automotive()
              ? new EngineControl(this, random).draw()
              : new RandomTasks(this, random).draw();
      FeatureDraws features = new FeatureDraws(this, random);
      Optional<List<Task>> tasks = features.addTo(plain);
      if (tasks.isPresent()) {
        String name =
            "%s-%sH%sS-%s"
                .formatted(
                    automotive() ? "automotive" : "random",
                    (int) get(Setting.HARD),
                    (int) get(Setting.SOFT),
                    seed);
        TaskSystem system =
            TaskSystem.of(name, tasks.get())
                .withSwitchTime((int) get(Setting.SWITCH_TIME))
                .withDecisionTime((int) get(Setting.DECISION_TIME))
                .withInterrupts(features.interrupts())
                .withDescription("safesched generate " + this + " --seed " + seed);
        Departures.of(this, plain, system).forEach(warnings);
        long tick = (long) get(Setting.TICK);
        return tick == 0 ? system : system.withTick(Duration.ofNanos(tick));
      }
    }
    throw new InputException(
        "no schedulable system was found with these settings. Lower hard-utilisation or"
            + " switch-time, or the overheads, or lengthen the periods.");
  }

  double get(Setting setting) {
    double byProfile =
        switch (setting) {
          case HARD, SOFT -> EngineControl.PERIODS.size();
          case TICK -> 1000;
          case PRIORITIES -> 1;
          default -> setting.byDefault;
        };
    return given.getOrDefault(setting, automotive() ? byProfile : setting.byDefault);
  }

  boolean states(Setting setting) {
    return given.containsKey(setting);
  }

  private boolean automotive() {
    return states(Setting.PROFILE);
  }

  /** Returns the numbers of tasks and the settings that were given, as command-line options. */
  @Override
  public String toString() {
    StringJoiner options = new StringJoiner(" ");
    for (Setting setting : Setting.values()) {
      if (states(setting) || setting == Setting.HARD || setting == Setting.SOFT) {
        options.add("--" + setting.key() + " " + setting.show(get(setting)));
      }
    }
    return options.toString();
  }
}
