package org.safesched.device.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.internal.baselines.FlightRule;
import org.safesched.agents.internal.baselines.Priorities;
import org.safesched.env.Distribution;
import org.safesched.env.Interrupt;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;

/** What the examples need to draw a system's jobs, and to run the controller's own rule. */
final class WorkloadTables {
  private static final Duration USUAL_TICK = Duration.ofMillis(1);

  private WorkloadTables() {}

  /** Returns the tasks, the highest priority first. */
  static List<Integer> byPriority(TaskSystem system) {
    int[] ranks = Priorities.ranks(system.structure());
    return IntStream.range(0, system.size())
        .boxed()
        .sorted(Comparator.comparingInt(task -> ranks[task]))
        .toList();
  }

  /** Returns workload_config.h. */
  static String header(TaskSystem system, DevicePolicy policy) {
    FlightRule rule = system.scheduler().flatMap(FlightRule::named).orElse(FlightRule.FIRST_FIT);
    return CText.banner("The examples' constants.")
        + CText.fill(
            """
            #ifndef WORKLOAD_CONFIG_H
            #define WORKLOAD_CONFIG_H

            /* A system that gives no tick is played at 1 ms. */
            #define WORKLOAD_TICK_NANOSECONDS UINT64_C(%d)
            #define WORKLOAD_POLICY "%s"
            #define WORKLOAD_OWN_RULE "%s"
            #define WORKLOAD_RULE %d
            #define WORKLOAD_RULE_NANOSECONDS %dU
            #define WORKLOAD_LOOP_TASK (%d)
            #define WORKLOAD_SERIAL_TASK (%d)

            #endif
            """,
            system.tick().orElse(USUAL_TICK).toNanos(),
            policy == DevicePolicy.NONE ? "shielded priority" : policy,
            rule,
            List.of(FlightRule.values()).indexOf(rule),
            rule.tickNanos(system),
            FlightRule.loop(system.structure()),
            FlightRule.serial(system.structure()));
  }

  /** Returns workload_config.c. */
  static String tables(TaskSystem system) {
    int[] weights = FlightRule.weights(system.structure());
    int[] expected = FlightRule.expectedTimes(system);
    List<String> values = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < system.size(); i++) {
      TaskStructure task = system.structure().task(i);
      rows.add(
          CText.braces(
              add(system.task(i).computation(), values),
              add(system.task(i).interarrival(), values),
              add(system.task(i).jitter(), values),
              task.deadline(),
              task.firstArrival(),
              task.guarantee().of(),
              ShieldConstants.tolerance(task),
              weights[i],
              expected[i],
              task.hard(),
              task.preemptive(),
              task.hard() ? 0 : task.cost(),
              task.criticalSection(),
              task.sporadic()));
    }
    return CText.banner("The distributions that the examples draw from.")
        + "#include \"workload.h\"\n"
        + CText.array("const workload_value workload_values[]", values)
        + CText.table(
            "const workload_task workload_tasks[SAFESCHED_TASKS]", CText.named(system, rows))
        + CText.array("const int workload_by_priority[SAFESCHED_TASKS]", byPriority(system))
        + CText.table("const workload_interrupt workload_interrupts[]", interrupts(system));
  }

  /** Returns the interrupts at their worst, and an empty row that ends them. */
  private static List<String> interrupts(TaskSystem system) {
    List<String> rows = new ArrayList<>();
    for (Interrupt one : system.interrupts()) {
      rows.add(CText.braces(parts(one.longest()), parts(one.shortestGap()), one.burst()));
    }
    rows.add(CText.braces(0, 0, 0));
    return rows;
  }

  private static String parts(double ticks) {
    return "UINT64_C(" + Math.round(ticks * 1e6) + ")";
  }

  private static String add(Distribution times, List<String> values) {
    int first = values.size();
    double sum = 0;
    for (int k = 0; k < times.support().size(); k++) {
      sum += times.probabilityAt(k);
      long upTo = Math.min(0xffffffffL, Math.round(sum * 0x1p32));
      values.add(CText.braces(times.support().value(k), upTo + "U"));
    }
    return CText.braces(first, values.size() - 1);
  }
}
