package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.InputException;

/**
 * Arms laid out by factors. In a table the facets are groups of rows. In a figure they are panels,
 * and the columns are colours. The factors tell every arm of the pivot from every other.
 */
record Pivot(
    Factors factors, List<Arm> arms, List<String> facets, List<String> rows, List<String> columns) {
  /** A factor with more levels is not given the columns unasked. */
  private static final int MOST_COLUMNS = 6;

  /**
   * Lays all arms out. Agents that vary different settings get a pivot each, the largest first, and
   * those that vary none share the last.
   *
   * @param pooled whether each arm stands for all systems
   */
  static List<Pivot> of(List<Arm> all, Factors factors, ReportOptions options, boolean pooled) {
    List<Pivot> pivots = new ArrayList<>();
    List<String> placed = options.placed();
    List<Arm> asked =
        placed.isEmpty()
            ? List.of()
            : all.stream()
                .filter(
                    arm ->
                        placed.stream().noneMatch(it -> factors.level(arm.trial(), it).isEmpty()))
                .toList();
    if (!placed.isEmpty() && asked.isEmpty()) {
      throw new InputException(
          "no finished trial has all of the factors %s. Name those of one agent."
              .formatted(String.join(", ", placed)));
    }
    if (!asked.isEmpty()) {
      pivots.add(arrange(asked, factors, options, pooled));
    }
    Set<Arm> taken = Collections.newSetFromMap(new IdentityHashMap<>());
    taken.addAll(asked);
    ReportOptions none = new ReportOptions(List.of(), List.of(), List.of(), List.of(), List.of());
    group(
            all.stream().filter(arm -> !taken.contains(arm)).toList(),
            arm -> Set.copyOf(factors.settingsOf(arm.trial())))
        .entrySet()
        .stream()
        .sorted(Comparator.comparingInt(it -> it.getKey().isEmpty() ? 0 : -it.getValue().size()))
        .forEach(it -> pivots.add(arrange(it.getValue(), factors, none, pooled)));
    return pivots;
  }

  private static Pivot arrange(
      List<Arm> arms, Factors factors, ReportOptions options, boolean pooled) {
    Pivot flat = new Pivot(factors, arms, List.of(), List.of(), List.of());
    Set<String> free = new LinkedHashSet<>(List.of(Factors.AGENT));
    arms.forEach(arm -> free.addAll(factors.settingsOf(arm.trial())));
    // One agent that runs without a shield is marked, and makes no factor of the shields.
    if (group(arms, arm -> arm.trial().label()).values().stream()
        .anyMatch(same -> same.stream().map(it -> it.trial().shield()).distinct().count() > 1)) {
      free.add(Factors.SHIELD);
    }
    free.removeIf(
        factor ->
            flat.levels(List.of(factor)).size() < 2
                || options.placed().stream()
                    .anyMatch(it -> factor.equals(it) || factor.endsWith("." + it)));
    List<String> left = new ArrayList<>(free);
    List<String> facets = new ArrayList<>(options.facets());
    List<String> columns = new ArrayList<>(options.columns());
    List<String> rows = new ArrayList<>(options.rows());
    if (!pooled
        && !options.placed().contains(Factors.SYSTEM)
        && flat.levels(List.of(Factors.SYSTEM)).size() > 1) {
      boolean alone = left.size() + options.placed().size() < 2 && columns.isEmpty();
      (alone ? columns : facets).add(0, Factors.SYSTEM);
    }
    if (facets.isEmpty() && left.size() > (rows.isEmpty() ? 1 : 0) + (columns.isEmpty() ? 1 : 0)) {
      facets.add(left.remove(left.size() - 1));
    }
    if (columns.isEmpty() && left.size() > (rows.isEmpty() ? 1 : 0)) {
      // Of factors with equally few levels, the last named takes the columns.
      left.stream()
          .filter(it -> flat.levels(List.of(it)).size() <= MOST_COLUMNS)
          .min(
              Comparator.<String>comparingInt(it -> flat.levels(List.of(it)).size())
                  .thenComparingInt(it -> -left.indexOf(it)))
          .ifPresent(columns::add);
      left.removeAll(columns);
    }
    rows.addAll(left);
    return new Pivot(
        factors, arms, facets, rows.isEmpty() ? List.of(Factors.AGENT) : rows, columns);
  }

  /** Groups things by a key, in the order in which the keys first appear. */
  static <T, K> Map<K, List<T>> group(List<T> things, Function<T, K> key) {
    return things.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  List<String> all() {
    return Stream.of(facets, rows, columns).flatMap(List::stream).distinct().toList();
  }

  /** Returns whether anything varies but the agent and the system. */
  boolean hasSettings() {
    return all().stream().anyMatch(it -> !it.equals(Factors.AGENT) && !it.equals(Factors.SYSTEM));
  }

  /** Returns whether its agents vary no setting of their own, so that they serve as references. */
  boolean plain() {
    return arms.stream().allMatch(arm -> factors.settingsOf(arm.trial()).isEmpty());
  }

  /** Returns the agents' names, if the layout does not show them. */
  String subject() {
    return all().contains(Factors.AGENT)
        ? ""
        : String.join(", ", levels(List.of(Factors.AGENT)).get(0));
  }

  List<String> key(Arm arm, List<String> some) {
    return some.stream().map(factor -> factors.level(arm.trial(), factor)).toList();
  }

  /**
   * Returns the combinations of some factors' levels that occur, the last factor varying fastest.
   */
  List<List<String>> levels(List<String> some) {
    List<List<String>> keys = arms.stream().map(arm -> key(arm, some)).distinct().toList();
    Comparator<List<String>> order = Comparator.comparingInt(List::size);
    for (int i = 0; i < some.size(); i++) {
      int index = i;
      Map<String, Integer> place = new HashMap<>();
      keys.forEach(key -> place.putIfAbsent(key.get(index), place.size()));
      order = order.thenComparingInt(key -> place.getOrDefault(key.get(index), 0));
    }
    return keys.stream().sorted(order).toList();
  }

  /** Groups arms by some factors, in the order of {@link #levels}. */
  Map<List<String>, List<Arm>> by(List<Arm> some, List<String> names) {
    Map<List<String>, List<Arm>> groups = group(some, arm -> key(arm, names));
    Map<List<String>, List<Arm>> ordered = new LinkedHashMap<>();
    levels(names).stream()
        .filter(groups::containsKey)
        .forEach(key -> ordered.put(key, groups.get(key)));
    return ordered;
  }

  /** Writes levels as a panel's title: a line for each factor. */
  static String title(List<String> names, List<String> levels) {
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                names.get(i).equals(Factors.SYSTEM) || names.get(i).equals(Factors.AGENT)
                    ? levels.get(i)
                    : names.get(i) + " = " + levels.get(i))
        .collect(Collectors.joining("\n"));
  }
}
