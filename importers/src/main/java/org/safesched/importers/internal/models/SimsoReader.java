package org.safesched.importers.internal.models;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.MissingOption;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;
import org.safesched.importers.internal.tables.DecimalMark;
import org.safesched.importers.internal.tables.Prose;

/**
 * Reads a model of the SimSo simulator, whose times are in milliseconds and overheads in cycles.
 */
public final class SimsoReader {
  private static final MathContext UP = new MathContext(30, RoundingMode.CEILING);

  /** The attributes of each element that are read, or have no effect on one CPU without caches. */
  private static final Map<String, String> KNOWN =
      Map.of(
          "simulation", "duration cycles_per_ms etm use_wcet penalty_preemption penalty_migration",
          "sched", "class classname overhead overhead_activate overhead_terminate",
          "caches", "memory_access_time",
          "cache", "name id ref policy type size associativity access_time",
          "processors", "migration_overhead",
          "processor", "name id speed cl_overhead cs_overhead",
          "tasks", "",
          "field", "name type value",
          "task",
              "name id task_type periodic abort_on_miss period activationdate deadline wcet acet"
                  + " list_activation_dates et_stddev base_cpi instructions mix stack priority"
                  + " preemption_cost");

  private final Draft draft;
  private final Notes notes;
  private final XmlElement root;
  private final String model;
  private final List<String> overheads = new ArrayList<>();

  /** Starts on the text of a model. */
  public SimsoReader(String text, Draft draft) throws IOException {
    this.draft = draft;
    notes = draft.notes;
    root = XmlElement.parse(text, draft.source);
    if (!root.tag().equalsIgnoreCase("simulation")) {
      throw root.error(
          "the XML starts with %s, so it is not a SimSo or an Amalthea model. Save the tasks as CSV."
              .formatted(Text.quote(root.tag())));
    }
    boolean wcet = root.get("use_wcet").orElse("yes").matches("true|yes");
    model = root.get("etm").orElse(wcet ? "wcet" : "cache").toLowerCase(Locale.ROOT);
  }

  /** Returns the tasks. */
  public List<RealTask> read() {
    root.descendants().forEach(this::reportUnknown);
    if (!model.matches("wcet|acet|fixedpenalty")) {
      notes.unread("etm", "The execution-time model " + Text.quote(model), "");
    }
    BigDecimal speed = speed();
    BigDecimal perJob =
        cycles("sched", "overhead_activate").add(cycles("sched", "overhead_terminate"));
    BigDecimal perEvent =
        cycles("sched", "overhead")
            .add(cycles("processor", "cs_overhead"))
            .add(cycles("processor", "cl_overhead"));
    // The penalty is extra work, so a slow processor takes longer over it.
    BigDecimal penalty =
        (model.equals("fixedpenalty")
                ? cycles("simulation", "penalty_preemption")
                : BigDecimal.ZERO)
            .add(cycles("task", "preemption_cost"))
            .divide(speed, UP);
    draft.switchTime = perEvent.add(penalty);
    draft.releaseOverhead = perEvent.add(perEvent).add(perJob);
    if (!overheads.isEmpty()) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "The overheads (%s) became a switch time of %s, paid at every start and resumption%s."
              .formatted(
                  String.join(", ", overheads),
                  draft.clock.show(draft.switchTime),
                  perJob.signum() == 0
                      ? ""
                      : ", and " + draft.clock.show(perJob) + " more work for each job"));
    }
    readScheduler();
    List<RealTask> tasks = new ArrayList<>();
    for (XmlElement element : elements("task")) {
      TaskList.checkRoom(tasks.size(), element.place());
      RealTask task = element.placing(() -> task(element, tasks.size() + 1));
      task.computation = task.computation.map(time -> time.divide(speed, UP).add(perJob));
      tasks.add(task);
    }
    return tasks;
  }

  private List<XmlElement> elements(String tag) {
    return root.descendants().filter(element -> element.tag().equalsIgnoreCase(tag)).toList();
  }

  private void reportUnknown(XmlElement element) {
    String known = KNOWN.get(element.tag().toLowerCase(Locale.ROOT));
    if (known == null) {
      notes.unread(
          element.tag(),
          "The element %s at line %s".formatted(Text.quote(element.tag()), element.line()),
          "");
      return;
    }
    element
        .keys()
        .filter(
            key ->
                !key.startsWith("xmlns")
                    && !(" " + known + " ").contains(" " + key.toLowerCase(Locale.ROOT) + " "))
        .filter(key -> bearsOnTiming(key, element.get(key).orElse("")))
        .forEach(
            key ->
                notes.unread(
                    key,
                    "The attribute %s at line %s".formatted(Text.quote(key), element.line()),
                    ""));
  }

  /** Of the attributes that SimSo leaves to its user, only a remark or a delay of 0 is harmless. */
  private static boolean bearsOnTiming(String key, String value) {
    if (key.matches("(?i)comment|description|owner")) {
      return Prose.bearsOnTiming(value);
    }
    boolean delay = key.matches("(?i).*(overhead|cost|penalty|jitter|block|delay|offset|laten).*");
    return !value.isEmpty() && !(delay && value.matches("[0.]+"));
  }

  private BigDecimal speed() {
    List<XmlElement> processors = elements("processor");
    if (processors.size() > 1 && !draft.overrides.mergesCpus()) {
      throw new MissingOption(
          "%s: the model has %s processors, and does not say which task runs where. Add --cpu all to put the tasks on one; partition can then share them out."
              .formatted(draft.source, processors.size()),
          "cpu",
          "all");
    }
    if (processors.size() > 1) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "The tasks of " + processors.size() + " processors were put on one CPU.");
    }
    BigDecimal slowest =
        processors.stream()
            .map(
                p ->
                    p.placing(
                        () -> Clock.positive("speed", p.number("speed").orElse(BigDecimal.ONE))))
            .reduce(BigDecimal::min)
            .orElse(BigDecimal.ONE);
    if (slowest.compareTo(BigDecimal.ONE) != 0) {
      notes.add("Computation times were divided by the processor's speed, " + slowest + ".");
    }
    return slowest;
  }

  /** Returns the greatest value of an overhead, in seconds. */
  private BigDecimal cycles(String tag, String key) {
    BigDecimal byDefault = BigDecimal.valueOf(key.equals("penalty_preemption") ? 100_000 : 0);
    BigDecimal most =
        elements(tag).stream()
            .map(e -> e.number(key).orElse(byDefault))
            .reduce(BigDecimal.ZERO, BigDecimal::max);
    if (most.signum() == 0) {
      return BigDecimal.ZERO;
    }
    if (notes.ignores(key)) {
      notes.add(Caveat.Kind.IGNORED, "Overheads set aside by --ignore: %s.", key);
      return BigDecimal.ZERO;
    }
    overheads.add(key);
    return root.placing(
        () -> {
          BigDecimal rate = root.number("cycles_per_ms").orElse(BigDecimal.valueOf(1_000_000));
          return draft.clock.seconds(
              key, most.divide(Clock.positive("cycles_per_ms", rate), UP), Unit.MILLISECONDS);
        });
  }

  private void readScheduler() {
    for (XmlElement element : elements("sched")) {
      String name = element.get("class").or(() -> element.get("className")).orElse("");
      draft.scheduler =
          switch (name.replaceFirst("\\.py$", "").replaceFirst(".*[./\\\\]", "")) {
            case "RM", "RM_mono", "P_RM" -> "rate-monotonic";
            case "EDF", "EDF_mono", "P_EDF" -> "edf";
            case "LLF" -> "least-laxity";
            case "FP" -> "fixed-priority";
            default -> null;
          };
      if (!name.isEmpty() && !"edf".equals(draft.scheduler)) {
        notes.add(
            Caveat.Kind.ASSUMED,
            "The verdict is whether any scheduler can keep the deadlines. The model's own, %s, may still miss.",
            Text.quote(name));
      }
    }
  }

  private RealTask task(XmlElement element, int number) {
    BigDecimal wcet =
        Clock.positive(
            "WCET",
            time(element, "wcet")
                .orElseThrow(() -> new InputException("the task has no WCET. Add it.")));
    Optional<BigDecimal> acet = time(element, "acet").filter(time -> time.signum() > 0);
    RealTask task =
        new RealTask(
            element.get("name").orElse("task" + number),
            element.place(),
            model.equals("acet")
                ? acet.map(mean -> Times.upTo(mean, wcet)).orElse(Times.fixed(wcet))
                : Times.fixed(wcet));
    task.gaps =
        time(element, "period")
            .filter(period -> period.signum() > 0)
            .map(Times::fixed)
            .orElse(null);
    task.deadline =
        time(element, "deadline").map(time -> Clock.positive("deadline", time)).orElse(null);
    task.offset = time(element, "activationDate").orElse(BigDecimal.ZERO);
    // SimSo runs the greatest priority first.
    task.priority =
        element
            .get("priority")
            .map(text -> (int) -Numbers.whole("priority", text, -1_000_000, 1_000_000))
            .orElse(null);
    boolean periodic = !element.get("periodic").orElse("yes").equalsIgnoreCase("no");
    String type = element.get("task_type").orElse(periodic ? "Periodic" : "APeriodic");
    if (type.matches("(?i)sporadic|aperiodic") && !type.matches("Sporadic|APeriodic")) {
      notes.unread(
          "task_type",
          "The task_type %s, which SimSo does not know and runs as Periodic,"
              .formatted(Text.quote(type)),
          "Write Sporadic or APeriodic.");
    }
    switch (Names.canonical(type)) {
      case "periodic" -> {}
      case "sporadic", "aperiodic" ->
          task.releases =
              Arrays.stream(
                      element
                          .get("list_activation_dates")
                          .orElse("")
                          .split(",", Documents.MAX_VALUES))
                  .filter(date -> !date.isBlank())
                  .map(date -> milliseconds("list_activation_dates", Text.strip(date)))
                  .sorted()
                  .toList();
      default ->
          throw Names.unknown("task_type", type, List.of("Periodic", "Sporadic", "APeriodic"));
    }
    if (acet.isPresent() && !model.equals("acet")) {
      notes.add(
          "Every job takes its WCET, as the model's etm says, so ACET was not read: %s.",
          task.quoted());
    }
    if (element.get("abort_on_miss").orElse("").equalsIgnoreCase("no")) {
      notes.add("A late job is dropped, despite abort_on_miss=\"no\": %s.", task.quoted());
    }
    return task;
  }

  private Optional<BigDecimal> time(XmlElement element, String key) {
    return element.get(key).map(text -> milliseconds(key, text));
  }

  private BigDecimal milliseconds(String key, String text) {
    return draft.clock.seconds(key, DecimalMark.UNKNOWN.read(key, text, true), Unit.MILLISECONDS);
  }
}
