package org.safesched.agents.embedded.internal;

import org.safesched.agents.AgentContext;
import org.safesched.agents.Setting;
import org.safesched.env.InputException;

/** The settings of the {@code embedded} agent. */
public record EmbeddedSettings(
    @Setting("simulated decisions to race for; 0 keeps the start as it is") long steps,
    @Setting(
            "an agent's name or a saved agent to start from; if empty, the best of urgent-density,"
                + " generalist, likely-dasa, dasa and admission")
        String from,
    @Setting(value = "most decisions of that agent to imitate", min = 1, max = 1e7) int lessons,
    @Setting("most bytes of flash that the policy may take on a device, its code included")
        long flash,
    @Setting(value = "bytes in a row's vectors: 8, or 4 for a quicker decision", min = 4, max = 8)
        int width) {

  /** Checks what a range cannot. */
  public EmbeddedSettings {
    if (width % 4 != 0) {
      throw new InputException("width %s is not possible. Use 4 or 8.".formatted(width));
    }
  }

  /** Returns a context's settings, with defaults that take 10 to 20 s of one core. */
  public static EmbeddedSettings of(AgentContext context) {
    int size = context.system().size();
    int lessons = Math.min(10_000 * Math.min(size, 20), 20_000_000 / size);
    return context
        .settings()
        .applyTo(
            new EmbeddedSettings(
                usualSteps(size), "", lessons, 1024L * (4 + 3 * size), LookupTables.LANES));
  }

  /** A step takes as long as if there were 10 more tasks. With very many, races gain little. */
  static long usualSteps(int size) {
    return 800_000_000L / (size + 10 + size * size / 100);
  }
}
