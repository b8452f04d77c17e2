package org.safesched.device.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.safesched.agents.Agents;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;

/** The agents that exist in C. */
public enum DevicePolicy {
  GENERALIST,
  DENSITY,
  ADMISSION,
  EDF,
  FIXED_PRIORITY,

  /** The shield alone. */
  NONE;

  /** Returns the policy of an agent's name, or refuses with the nearest that there is. */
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
    throw new InputException(
        "%s cannot be exported to C. The nearest that can is %s: use --agent %s. The choices are %s."
            .formatted(name, nearest(name), nearest(name), String.join(", ", all)));
  }

  private static DevicePolicy nearest(String agent) {
    return switch (agent) {
      case "idle", "random" -> NONE;
      case "least-laxity", "cbs", "distance-based" -> EDF;
      case "rate-monotonic", "first-fit", "aged-priority", "inav" -> FIXED_PRIORITY;
      case "urgent-density" -> DENSITY;
      case "d-over", "robust-edf", "dasa" -> ADMISSION;
      default -> GENERALIST;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
