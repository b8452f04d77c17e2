package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.env.internal.Names;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.Trial;

/**
 * What varies among an experiment's trials: the system, the agent, the shield, and each setting
 * that took several values. A value of a factor is one of its levels.
 *
 * <p>A label is an agent's name followed by {@code setting=value} for each setting that tells it
 * from its namesakes, so the levels are read from the labels, as the user typed them.
 */
final class Factors {
  static final String SYSTEM = "system";
  static final String AGENT = "agent";
  static final String SHIELD = "shield";
  private static final String TICKS = "ticks";
  private static final String LEARN_TICKS = "learn_ticks";

  private record Label(String family, Map<String, String> values) {}

  private final Plan plan;
  private final Pattern assignment;
  private final Map<String, Label> labels = new HashMap<>();

  /** The settings that vary among the namesakes of each name, and among the agents of each kind. */
  private final Map<String, Set<String>> byFamily = new HashMap<>();

  private final Map<String, Set<String>> byKind = new LinkedHashMap<>();

  Factors(Plan plan) {
    this.plan = plan;
    assignment =
        Pattern.compile(keys().map(Pattern::quote).collect(Collectors.joining("|", " (", ")=")));
    for (Trial trial : plan.trials()) {
      Label label = label(trial);
      byFamily
          .computeIfAbsent(label.family, key -> new LinkedHashSet<>())
          .addAll(label.values.keySet());
      byKind
          .computeIfAbsent(trial.agent(), key -> new LinkedHashSet<>())
          .addAll(label.values.keySet());
    }
  }

  /** Returns the factor that a user means, or throws an error that lists the factors. */
  String named(String typed, List<String> others) {
    List<String> names = new ArrayList<>(List.of(SYSTEM, AGENT, SHIELD));
    keys().forEach(names::add);
    byKind.forEach((kind, keys) -> keys.forEach(key -> names.add(kind + "." + key)));
    names.addAll(others);
    return names.stream()
        .filter(
            name ->
                List.of(name, name + "s").stream()
                    .map(Names::canonical)
                    .anyMatch(Names.canonical(typed)::equals))
        .findFirst()
        .orElseThrow(() -> Names.unknown("factor", typed, names.stream().distinct().toList()));
  }

  /**
   * Returns the settings that tell a trial from its namesakes. A setting that several kinds of
   * agent vary has its agent's name in front, as they may mean different things by it.
   */
  List<String> settingsOf(Trial trial) {
    return byFamily.getOrDefault(label(trial).family, Set.of()).stream()
        .map(
            key ->
                byKind.values().stream().filter(keys -> keys.contains(key)).count() > 1
                    ? trial.agent() + "." + key
                    : key)
        .toList();
  }

  /** Returns a trial's level of a factor, or the empty text if the factor is not its own. */
  String level(Trial trial, String factor) {
    Label label = label(trial);
    String own = trial.agent() + ".";
    String key = factor.startsWith(own) ? factor.substring(own.length()) : factor;
    if (label.values.containsKey(key)) {
      return label.values.getOrDefault(key, "");
    }
    boolean chosen =
        plan.givenTo(trial.agent()).contains(key)
            || byKind.getOrDefault(trial.agent(), Set.of()).contains(key);
    return switch (key) {
      case SYSTEM -> trial.system();
      case AGENT -> label.family;
      case SHIELD -> trial.shield();
      case TICKS -> Long.toString(trial.ticks());
      case LEARN_TICKS -> chosen || trial.learnTicks() > 0 ? Long.toString(trial.learnTicks()) : "";
      default -> chosen ? String.valueOf(trial.settings().getOrDefault(key, "")) : "";
    };
  }

  /** Returns a label without the names of those settings whose values speak for themselves. */
  String brief(Trial trial) {
    Label label = label(trial);
    StringBuilder name = new StringBuilder(label.family);
    label.values.forEach(
        (key, value) -> {
          boolean unique = Collections.frequency(label.values.values(), value) == 1;
          name.append(" · ").append(unique ? brief(key, value) : key + "=" + value);
        });
    return name.toString();
  }

  /** A number, or a word like "none", says nothing without its factor. */
  static String brief(String factor, String level) {
    boolean vague =
        number(level).isPresent() || level.matches("(?i)true|false|none|default|yes|no|on|off");
    return vague || factor.equals(SHIELD) ? factor + "=" + level : level;
  }

  static OptionalDouble number(String level) {
    return level.matches("[-+]?(\\d[\\d_]*[.]?\\d*|[.]\\d+)([eE][-+]?\\d{1,2})?")
        ? OptionalDouble.of(Double.parseDouble(level.replace("_", "")))
        : OptionalDouble.empty();
  }

  private Stream<String> keys() {
    return Stream.concat(plan.givenSettings().stream(), Stream.of(TICKS, LEARN_TICKS));
  }

  private Label label(Trial trial) {
    return labels.computeIfAbsent(
        trial.label(),
        text -> {
          String[] parts = assignment.split(text, -1);
          Map<String, String> values = new LinkedHashMap<>();
          Matcher key = assignment.matcher(text);
          for (int i = 1; i < parts.length && key.find(); i++) {
            values.put(key.group(1), parts[i]);
          }
          return new Label(parts[0], values);
        });
  }
}
