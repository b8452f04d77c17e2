package org.safesched.agents.internal.baselines;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Setting;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

/** The flight controllers' own rules, and what they need to know of a system. None is safe. */
public enum FlightRule {
  FIRST_FIT(
      "first-fit",
      "ArduPilot's rule: the first soft job by priority whose expected time fits in the loop."),
  AGED_PRIORITY(
      "aged-priority",
      "Betaflight's rule: the soft job whose priority has aged most, if its estimated time fits."),
  INAV("inav", "INAV's rule: the soft job whose priority has aged most, with no test of fit.");

  /** Imports give the controllers' static priorities 5 to 0 as the priorities 2 to 7. */
  private static final int IDLE_PRIORITY = 7;

  private static final int HIGH_PRIORITY = 2;
  private static final long ARDUPILOT_LOOP_NANOS = 2_500_000;
  private static final long BETAFLIGHT_LOOP_NANOS = 125_000;

  /** Longer ticks change no rule, and would overflow an estimate. */
  private static final long LONGEST_TICK_NANOS = 1_000_000_000;

  /** The time by which a job is judged to fit. */
  public enum Fit {
    EXPECTED,
    LONGEST
  }

  /** The settings of {@code first-fit}. */
  public record FirstFitSettings(
      @Setting("The time that must fit. With longest, no soft job delays a hard one.") Fit fit,
      @Setting("Whether a loop that fits by expected times is stretched while a task starves.")
          boolean extraTime) {}

  /** The settings of {@code aged-priority}. */
  public record AgedSettings(
      @Setting("The time that must fit. With longest, no soft job delays a hard one.") Fit fit) {}

  private final String label;
  private final String description;

  FlightRule(String label, String description) {
    this.label = label;
    this.description = description;
  }

  /** Returns the rule of this name, if there is one. */
  public static Optional<FlightRule> named(String agent) {
    return Arrays.stream(values()).filter(rule -> rule.label.equals(agent)).findFirst();
  }

  @Override
  public String toString() {
    return label;
  }

  /**
   * Returns the length of a tick, for the rule's constants in microseconds. With no tick, the loop
   * is taken to run at the controller's usual rate.
   */
  public long tickNanos(TaskSystem system) {
    int loop = loop(system.structure());
    long usual = this == FIRST_FIT ? ARDUPILOT_LOOP_NANOS : BETAFLIGHT_LOOP_NANOS;
    long ticks = loop < 0 ? 1 : system.structure().task(loop).interarrival().min();
    long nanos = system.tick().map(Duration::toNanos).orElse(usual / ticks);
    return Math.max(1, Math.min(LONGEST_TICK_NANOS, nanos));
  }

  /** Returns the main loop, which is the most frequent hard task, or -1 if no task is hard. */
  public static int loop(Structure structure) {
    return Arrays.stream(structure.hardTasks())
        .boxed()
        .min(Comparator.comparingInt(task -> structure.task(task).interarrival().min()))
        .orElse(-1);
  }

  /** Returns the task that Betaflight never passes over, or -1. */
  public static int serial(Structure structure) {
    return structure.tasks().stream().map(task -> task.name()).toList().indexOf("SERIAL");
  }

  /** Returns the mean computation times, rounded up. */
  public static int[] expectedTimes(TaskSystem system) {
    return system.tasks().stream()
        .mapToInt(task -> (int) Math.ceil(task.computation().mean() - 1e-6))
        .toArray();
  }

  static int[] longestTimes(Structure structure) {
    return structure.tasks().stream().mapToInt(task -> task.computation().max()).toArray();
  }

  /** Returns the controllers' own weights if the priorities are on their scale, else by rank. */
  public static int[] weights(Structure structure) {
    List<Long> levels = softLevels(structure);
    return levels.stream().allMatch(level -> level >= HIGH_PRIORITY && level <= IDLE_PRIORITY)
        ? structure.tasks().stream()
            .mapToInt(task -> task.hard() ? 0 : (int) (IDLE_PRIORITY - Priorities.level(task)))
            .toArray()
        : weightsByRank(structure);
  }

  /** Returns 1 for the least urgent priority of a soft task, 2 for the next, and so on. */
  static int[] weightsByRank(Structure structure) {
    List<Long> levels = softLevels(structure);
    return IntStream.range(0, structure.size())
        .map(task -> levels.indexOf(Priorities.level(structure.task(task))) + 1)
        .toArray();
  }

  private static List<Long> softLevels(Structure structure) {
    return structure.tasks().stream()
        .filter(task -> !task.hard())
        .map(Priorities::level)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  AgentFactory factory() {
    return new Factory(this);
  }

  private record Factory(FlightRule rule) implements AgentFactory {
    @Override
    public String name() {
      return rule.label;
    }

    @Override
    public String description() {
      return rule.description;
    }

    @Override
    public Set<Feature> handledFeatures() {
      return Feature.VERSION_3;
    }

    @Override
    public Record settings(AgentContext context) {
      return switch (rule) {
        case FIRST_FIT -> context.settings().applyTo(new FirstFitSettings(Fit.EXPECTED, true));
        case AGED_PRIORITY -> context.settings().applyTo(new AgedSettings(Fit.EXPECTED));
        case INAV -> AgentFactory.super.settings(context);
      };
    }

    @Override
    public Agent create(AgentContext context) {
      TaskSystem system = context.system();
      Structure structure = system.structure();
      Record settings = settings(context);
      if (settings instanceof FirstFitSettings chosen) {
        if (chosen.fit() == Fit.LONGEST) {
          return new FirstFit(structure, longestTimes(structure));
        }
        int hard = structure.hardTasks().length;
        return chosen.extraTime() && hard > 0 && hard < structure.size()
            ? new StretchingFirstFit(system)
            : new FirstFit(structure, expectedTimes(system));
      }
      if (settings instanceof AgedSettings chosen) {
        return chosen.fit() == Fit.LONGEST
            ? new AgedPriority.ByLongestTime(structure)
            : new EstimatingAgedPriority(system);
      }
      return new AgedPriority(structure, weights(structure));
    }

    @Override
    public long suggestedTicks(AgentContext context) {
      return Pace.evaluationTicks(context.system());
    }
  }
}
