package org.safesched.device.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;

/** The agents that exist in C. */
public enum DevicePolicy {
  DENSITY,
  ADMISSION,
  EDF,
  FIXED_PRIORITY,
  EMBEDDED,

  /** The shield alone. */
  NONE;

  /**
   * Returns the policy of an agent's name. An agent that learns or plans, or is a user's own, is
   * distilled into {@link #EMBEDDED}. Another fixed rule is refused, with the nearest that there
   * is.
   */
  public static DevicePolicy named(String agent) {
    String name = Names.canonical(agent);
    for (DevicePolicy policy : values()) {
      if (policy.toString().equals(name)) {
        return policy;
      }
    }
    List<String> all = Arrays.stream(values()).map(Object::toString).toList();
    if (Agents.factories().stream().noneMatch(factory -> factory.name().equals(name))) {
      throw Names.unknown("agent", agent, all);
    }
    if (Baselines.factories().stream().noneMatch(factory -> factory.name().equals(name))) {
      return EMBEDDED;
    }
    throw new InputException(
        "%s has no version in C. Use --agent %s, which is the nearest, or learn tables from its play with --agent embedded --set from=%1$s."
            .formatted(name, nearest(name)));
  }

  private static DevicePolicy nearest(String agent) {
    return switch (agent) {
      case "idle", "random" -> NONE;
      case "least-laxity", "cbs", "distance-based" -> EDF;
      case "rate-monotonic", "first-fit", "aged-priority", "inav" -> FIXED_PRIORITY;
      case "d-over", "robust-edf", "dasa", "likely-dasa" -> ADMISSION;
      default -> DENSITY;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
