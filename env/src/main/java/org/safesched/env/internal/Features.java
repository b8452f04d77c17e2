package org.safesched.env.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.safesched.env.Feature;
import org.safesched.env.Structure;

/** Says why a system is refused for one of its features. */
public final class Features {
  /**
   * What an agent or an observation handles unless it says otherwise. Sporadic tasks are among
   * them, since they change only what a shield must allow for. This set never grows.
   */
  public static final Set<Feature> HANDLED_BY_DEFAULT =
      Set.of(
          Feature.NON_PREEMPTIVE,
          Feature.JITTER,
          Feature.GUARANTEE,
          Feature.SWITCH_TIME,
          Feature.SPORADIC);

  private Features() {}

  /** Returns why something that handles only the given features cannot take a system, if so. */
  public static Optional<String> refusal(Set<Feature> handled, Structure structure) {
    List<Feature> others =
        structure.features().stream().filter(feature -> !handled.contains(feature)).toList();
    if (others.isEmpty()) {
      return Optional.empty();
    }
    String fix =
        others.equals(List.of(Feature.SPORADIC))
            ? " To take their listed gaps as the only ones, remove \"sporadic: true\" from the file."
            : "";
    return Optional.of(
        "it does not handle %s, which this system has.%s"
            .formatted(String.join(" or ", others.stream().map(Features::words).toList()), fix));
  }

  private static String words(Feature feature) {
    return switch (feature) {
      case NON_PREEMPTIVE -> "non-preemptive jobs";
      case JITTER -> "release jitter";
      case GUARANTEE -> "guarantees";
      case SWITCH_TIME -> "a switch time";
      case INTERRUPTS -> "interrupts";
      case CRITICAL_SECTION -> "critical sections";
      case DECISION_TIME -> "a decision time";
      case SPORADIC -> "sporadic tasks";
    };
  }
}
