package org.safesched.device.internal;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.safesched.env.Interrupt;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Release;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.TextTable;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.shields.Schedulability;
import org.safesched.shields.internal.FixedPriorities;
import org.safesched.shields.internal.SupplyRule;

/** One plain page on an export, for whoever has to approve the firmware. */
record ReviewSheet(TaskSystem system, DevicePolicy policy, List<String> warnings) {
  static final String FILE = "REVIEW.txt";

  /**
   * Returns the page.
   *
   * @param source the bytes of the file that the system was read from, if it was
   */
  String text(Optional<byte[]> source, Optional<Footprint> footprint) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Review sheet of "
            + Text.quote(system.label())
            + ", written by safesched "
            + Release.version());
    lines.add("Policy: " + policy + ", behind the shield");
    source.ifPresent(bytes -> lines.add("SHA-256 of the input file: " + hash(bytes)));
    lines.add(
        "SHA-256 of the system in native YAML: "
            + hash(TaskSystems.toYaml(system).getBytes(StandardCharsets.UTF_8)));
    section(lines, "Verdict", verdict());
    section(lines, "Assumptions, any of which voids the verdict if it is broken", assumptions());
    section(lines, "Tasks and response times", tasks());
    section(lines, "Time reserved", reserved());
    section(lines, "Flash, RAM and stack", memory(footprint));
    return String.join("\n", lines) + "\n";
  }

  private static void section(List<String> lines, String title, List<String> body) {
    lines.addAll(List.of("", title, "-".repeat(title.length())));
    lines.addAll(body);
  }

  private static String hash(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private String time(double ticks) {
    return ticks == 0 ? "none" : Durations.show(ticks, system.tick());
  }

  private List<String> verdict() {
    List<String> lines =
        new ArrayList<>(List.of("The system is " + Assessment.of(system).explanation()));
    OptionalDouble margin = Schedulability.margin(system.structure());
    margin.ifPresent(
        factor ->
            lines.add(
                CText.fill(
                    "Margin: %.4f. Hard computation times could grow by that factor, after a new export.",
                    factor)));
    warnings.forEach(warning -> lines.add("Warning: " + Text.printable(warning)));
    lines.add("The rule has a written proof, and is tested. It is not certified.");
    return lines;
  }

  private List<String> assumptions() {
    Structure structure = system.structure();
    List<String> lines = new ArrayList<>();
    lines.add(
        "- No job outlasts its longest time, arrives sooner than its shortest gap, or is released");
    lines.add("  later than its jitter. A preemptive soft job with no guarantee may overrun.");
    lines.add(
        "- No job sleeps or waits, and every lock is held within a declared critical section.");
    lines.add(
        "- Decision time, from the start of a pick to the start of its choice: "
            + time(structure.decisionTime())
            + ".");
    lines.add(
        "- Switch time, to start or resume a job beyond that: "
            + time(structure.switchTime())
            + ".");
    for (Interrupt one : structure.interrupts()) {
      lines.add(
          CText.fill(
              "- Interrupt %s takes at most %s, with its entry and exit. The most in any %s: %d.",
              Text.quote(one.name()), time(one.longest()), time(one.shortestGap()), one.burst()));
    }
    lines.add("- Nothing else takes the CPU or slows it: no other interrupt, task, core or DMA.");
    return lines;
  }

  private List<String> tasks() {
    Map<String, OptionalLong> responses = FixedPriorities.responseTimes(system.structure());
    TextTable table =
        TextTable.of(
            "task",
            "kind",
            "longest",
            "deadline",
            "shortest gap",
            "jitter",
            "section",
            "response time");
    for (TaskStructure task : system.structure().tasks()) {
      OptionalLong response = responses.get(task.name());
      String kind =
          task.hard() ? "hard" : task.guarantee().present() ? task.guarantee().toString() : "soft";
      table.add(
          task.name(),
          kind + (task.preemptive() ? "" : ", non-preemptive"),
          time(task.computation().max()),
          time(task.deadline()),
          time(task.interarrival().min()),
          time(task.jitter().max()),
          time(task.criticalSection()),
          response == null
              ? ""
              : response.isPresent()
                  ? time((double) response.getAsLong())
                  : "may exceed the deadline");
    }
    return List.of(
        table.withoutEmptyColumns().text().stripTrailing(),
        "",
        "Those response times are the worst under fixed priorities with no shield, for comparison.",
        "Under this library a hard job may end as late as its deadline.");
  }

  private List<String> reserved() {
    SupplyRule rule = SupplyRule.of(system.structure());
    return List.of(
        CText.fill(
            "Hard tasks and guarantees, at worst: %.1f%% of the CPU.", 100 * rule.utilisation()),
        CText.fill(
            "Interrupts, and the decisions at releases: %.1f%% of the CPU.", 100 * rule.share()),
        "Bursts, sections and decisions, once in every window: " + time(rule.lost()) + ".");
  }

  private static List<String> memory(Optional<Footprint> footprint) {
    String compiler = Footprint.COMPILER + " " + Footprint.OPTIONS;
    return footprint
        .map(
            sizes ->
                List.of(
                    "Flash: " + sizes.flash() + " bytes, without the dump and the names.",
                    "RAM: " + sizes.ram() + " bytes for one scheduler.",
                    "Stack: at most " + sizes.stack() + " bytes for any call, without your hook.",
                    "Measured with " + compiler + ". The dispatcher, its port and",
                    "its workers' stacks come on top."))
        .orElse(
            List.of(
                "Not measured. To have them, install "
                    + Footprint.COMPILER
                    + " and export again."));
  }
}
