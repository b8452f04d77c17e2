package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.List;
import org.safesched.agents.generalist.internal.Stages;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/** The fixed-point constants of the {@code density} and {@code admission} policies. */
final class DensityTables {
  /** A finer histogram is merged, which bounds the work for one job. */
  static final int MOST_STAGES = 32;

  private static final int CHANCE_BITS = 15;

  /** Costs that lie further apart than this are taken to be only so far apart. */
  private static final int MOST_OCTAVES = 63;

  private DensityTables() {}

  /** Returns the body of safesched_policy_config.h. */
  static String of(TaskSystem system) {
    int switchTime = system.structure().switchTime();
    long longest =
        system.tasks().stream()
            .mapToLong(task -> task.computation().support().max())
            .max()
            .orElse(1);
    int grainBits = Long.numberOfLeadingZeros(longest + switchTime) - 32;
    int topExponent = Math.getExponent(system.structure().costScale());
    List<String> stages = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (Task task : system.tasks()) {
      int exponent = Math.max(Math.getExponent(task.cost()), topExponent - MOST_OCTAVES);
      rows.add(
          CText.braces(
              Math.round(Math.scalb(switchTime + task.computation().mean(), grainBits)) + "U",
              stages.size(),
              (int) Math.scalb(task.cost(), 15 - exponent),
              exponent - topExponent + MOST_OCTAVES,
              task.hard()));
      Stages times = new Stages(task.computation(), MOST_STAGES);
      for (int k = 0; k < times.ends.length; k++) {
        double outlasted = times.reach[k + 1] / (double) times.reach[k];
        stages.add(CText.braces(times.ends[k], Math.round(Math.scalb(outlasted, CHANCE_BITS))));
      }
    }
    return CText.fill(
            "\n#define GRAIN_BITS %d\n#define COARSE_TICKS %d\n",
            grainBits, ShieldConstants.flag(!Pace.fine(system)))
        + CText.array("static const stage stages[]", stages)
        + CText.table("static const valued_task valued[SAFESCHED_TASKS]", rows);
  }
}
