package org.safesched.training.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.TextTable;
import org.safesched.importers.internal.Conversion;
import org.safesched.importers.internal.verdict.Caveats;

/** An imported system, with the verdict on it and an account of what was done to its file. */
public final class Imported {
  private final Path file;
  private final Conversion.Converted result;

  Imported(Path file, Conversion.Converted result) {
    this.file = file;
    this.result = result;
  }

  /** Returns the system. Its {@linkplain TaskSystem#caveats caveats} qualify any verdict. */
  public TaskSystem system() {
    return result.system();
  }

  /**
   * Returns whether some scheduler can keep every hard deadline. It is empty if that is not proven,
   * or if something that may bear on timing was not read.
   */
  public Optional<Boolean> schedulable() {
    return result.verdict().schedulable();
  }

  /** Returns the notes on the file that do not bear on the verdict. */
  public List<String> warnings() {
    return result.warnings();
  }

  /**
   * Returns what {@code safesched import} prints: the tasks as they were read, the utilisations,
   * the verdict and the caveats.
   */
  public String summary() {
    TextTable table =
        TextTable.of("utilisation", "in the file", "after rounding")
            .add(
                "hard tasks, at worst", share(result.before().hard()), share(result.after().hard()))
            .add(
                "all tasks, on average",
                share(result.before().mean()),
                share(result.after().mean()));
    String verdict = explanation();
    return Stream.concat(
            Stream.of(
                headline()
                    + "\n\n"
                    + result.tasksAsRead()
                    + "\n"
                    + table.text()
                    + "\n"
                    + Character.toUpperCase(verdict.charAt(0))
                    + verdict.substring(1)),
            system().caveats().stream().map(Caveat::toString))
        .collect(Collectors.joining("\n"));
  }

  /** Returns the object that {@code safesched import --json} prints, but for its {@code out}. */
  public String toJson() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("system", system().name()).put("format", result.format()).put("tick", result.tick());
    json.put(
        "tick_seconds",
        result.tick().contains("tick") ? null : Double.valueOf(result.tickSeconds().doubleValue()));
    json.put("tick_proposed", result.proposed());
    json.put("cpu", result.cpu().isEmpty() ? null : result.cpu());
    json.put("schedulable", schedulable().orElse(null)).put("explanation", explanation());
    json.put("unschedulable_by_rounding", result.schedulableTick() != null);
    json.put("unschedulable_by_approximation", result.byApproximation());
    json.put("schedulable_tick", result.schedulableTick());
    json.put("hard_utilisation_before", result.before().hard())
        .put("mean_utilisation_before", result.before().mean());
    json.put("hard_utilisation", result.after().hard())
        .put("mean_utilisation", result.after().mean());
    Caveats.put(system(), json);
    // Programs look for every note among the warnings.
    Stream.concat(warnings().stream(), system().caveats().stream().map(Caveat::text))
        .forEach(json.putArray("warnings")::add);
    JsonNode written = Json.parse(TaskSystems.toJson(system()));
    json.set("tasks", written.get("tasks"));
    json.set(
        "interrupts", written.has("interrupts") ? written.get("interrupts") : json.arrayNode());
    return json.toString();
  }

  String headline() {
    int size = system().size();
    int handlers = system().interrupts().size();
    // The system holds a hard task that exceeds its deadline as a soft one with a guarantee.
    int hard = result.hardTasks();
    return "Read %s task%s (%s hard, %s soft)%s from %s%s, at a tick of %s%s."
        .formatted(
            size,
            size == 1 ? "" : "s",
            hard,
            size - hard,
            handlers == 0
                ? ""
                : " and " + handlers + (handlers == 1 ? " interrupt" : " interrupts"),
            file,
            result.cpu().isEmpty() ? "" : " for the CPU " + Text.quote(result.cpu()),
            result.tick(),
            result.proposed() ? " (proposed; --tick sets another)" : "");
  }

  private String explanation() {
    String tick = result.schedulableTick();
    if (tick != null) {
      return "not schedulable, but only because of rounding. It is with --tick %s."
          .formatted(tick.replace(" ", ""));
    }
    return result.byApproximation()
        ? "not schedulable, but only because of the approximation."
        : result.verdict().explanation();
  }

  private static String share(double utilisation) {
    return String.format(Locale.ROOT, "%.4f", utilisation);
  }
}
