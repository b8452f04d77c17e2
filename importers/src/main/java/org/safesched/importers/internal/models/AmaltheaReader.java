package org.safesched.importers.internal.models;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.tables.Prose;

/** Reads the tasks of an Amalthea model, as Eclipse APP4MC writes it in versions 0.9.3 to 3.3. */
public final class AmaltheaReader {
  private static final Pattern TIMING_KEY =
      Pattern.compile(
          "(?i).*(deadline|wcet|jitter|period|offset|overhead|blocking|latency|budget|preempt).*");

  /** The algorithms that let any task have all of a core's time. */
  private static final Pattern WHOLE_CORE =
      Pattern.compile(
          "OSEK|FixedPriorityPreemptive|(Deadline|Rate)Monotonic|EarliestDeadlineFirst"
              + "|LeastLocalRemainingExecutionTimeFirst|PriorityBasedRoundRobin|.*[Ff]airPD2");

  private final Draft draft;
  private final Notes notes;
  private final AmaltheaModel model;
  private final List<XmlElement> cores;
  private final IdentityHashMap<XmlElement, AmaltheaWork> work = new IdentityHashMap<>();
  private final Map<String, XmlElement> allocations = new HashMap<>();
  private final Map<String, BigDecimal> deadlines = new HashMap<>();

  /** Starts on the text of a model's file. */
  public AmaltheaReader(String text, Path file, Draft draft) throws IOException {
    this.draft = draft;
    notes = draft.notes;
    model = new AmaltheaModel(text, file, draft);
    cores = model.all("modules").stream().filter(m -> m.type().equals("ProcessingUnit")).toList();
  }

  /** Returns the tasks and the interrupts. */
  public List<RealTask> read() {
    if (cores.isEmpty() || cores.size() > Structure.MAX_TASKS) {
      throw new InputException(
          "%s: the model has %s processing units, and its ticks need the clock of 1 to %s. Add the hardware model."
              .formatted(draft.source, cores.size(), Structure.MAX_TASKS));
    }
    for (XmlElement allocation : model.all("taskAllocation", "isrAllocation")) {
      boolean task = allocation.tag().equals("taskAllocation");
      String name = model.require(allocation, task ? "task" : "isr", "tasks", "isrs").name();
      if (allocations.put(name, allocation) != null) {
        report(allocation.tag(), allocation);
      }
    }
    readConstraints();
    readOperatingSystem();
    List<RealTask> tasks = new ArrayList<>();
    for (XmlElement process : model.all("isrs", "tasks")) {
      TaskList.checkRoom(tasks.size(), process.place());
      RealTask task = task(process, tasks.size() + 1);
      if (task.computation.greatest().signum() > 0) {
        tasks.add(task);
      } else if (draft.overrides.takes(task.name, "")) {
        notes.add(
            Caveat.Kind.UNREAD,
            "The model gives these no work, so they were left out: %s. Give them Ticks, or add --skip.",
            task.quoted());
      }
    }
    reportUncalled();
    return tasks;
  }

  /** A runnable that no task calls never runs, unless the model says elsewhere that it does. */
  private void reportUncalled() {
    Stream.of(
            model.all("runnables").stream()
                .filter(
                    runnable ->
                        !AmaltheaModel.ids(runnable, "activations").isEmpty()
                            || !AmaltheaModel.ids(runnable, "activation").isEmpty()),
            model.all("runnableAllocation").stream()
                .flatMap(owner -> model.follow(owner, "entity", "runnables").stream()),
            model.all("runnableCalls").stream()
                .flatMap(call -> model.follow(call, "runnable", "runnables").stream()))
        .flatMap(runnables -> runnables)
        .filter(runnable -> work.values().stream().noneMatch(core -> core.calls(runnable)))
        .forEach(
            runnable ->
                notes.unread(
                    "runnables",
                    "The runnable %s, which is meant to run but which no task calls,"
                        .formatted(Text.quote(runnable.name())),
                    "Call it from a task."));
  }

  private void readConstraints() {
    for (XmlElement constraints : model.all("constraintsModel")) {
      for (XmlElement constraint : constraints.children()) {
        XmlElement limit = constraint.child("limit").orElse(constraint);
        Optional<BigDecimal> time = model.time(limit, "limitValue");
        if (constraint.type().equals("ProcessRequirement")
            && limit.get("metric").orElse("").equals("ResponseTime")
            && limit.get("limitType").orElse("").equals("UpperLimit")
            && time.isPresent()) {
          deadlines.merge(
              model.require(constraint, "process", "tasks", "isrs").name(),
              limit.placing(() -> Clock.positive("the deadline", time.get())),
              BigDecimal::min);
        } else if (!constraint
            .tag()
            .matches(
                "eventChains|affinityConstraints|dataCoherencyGroups|physicalSectionConstraints|customProperties")) {
          report(constraint.type().isEmpty() ? constraint.tag() : constraint.type(), constraint);
        }
      }
    }
    for (XmlElement property : model.all("customProperties")) {
      String key = property.get("key").orElse("customProperties");
      if (TIMING_KEY.matcher(key).matches()
          || property.all("value").stream()
              .anyMatch(
                  v -> v.type().equals("Time") || Prose.bearsOnTiming(v.get("value").orElse("")))) {
        report(key, property);
      }
    }
    model.all("tasks", "isrs", "runnables", "stimuli", "modules").stream()
        .filter(element -> Prose.bearsOnTiming(element.get("description").orElse("")))
        .forEach(element -> report("description", element));
  }

  private void readOperatingSystem() {
    model.all("operatingSystems").stream()
        .filter(os -> !AmaltheaModel.ids(os, "overhead").isEmpty())
        .forEach(os -> report("overhead", os));
    model
        .all("computationItems", "parentAssociation", "minBudget", "maxBudget", "replenishment")
        .forEach(element -> report(element.tag(), element));
    model.all("osDataConsistency").stream()
        .filter(element -> !element.get("mode").orElse("noProtection").equals("noProtection"))
        .forEach(element -> report(element.tag(), element));
    for (XmlElement scheduler : model.all("taskSchedulers")) {
      String algorithm =
          scheduler
              .child("schedulingAlgorithm")
              .map(XmlElement::type)
              .orElse(
                  AmaltheaModel.nameIn(
                      String.join("", AmaltheaModel.ids(scheduler, "definition"))));
      if (!algorithm.isEmpty() && !WHOLE_CORE.matcher(algorithm).matches()) {
        report(algorithm, scheduler);
      }
      draft.scheduler =
          switch (algorithm) {
            case "OSEK", "FixedPriorityPreemptive", "DeadlineMonotonic" -> "fixed-priority";
            case "RateMonotonic" -> "rate-monotonic";
            case "EarliestDeadlineFirst" -> "edf";
            default -> draft.scheduler;
          };
    }
  }

  private void report(String name, XmlElement element) {
    notes.unread(name, "The %s at line %s".formatted(Text.quote(name), element.line()), "");
  }

  private RealTask task(XmlElement process, int number) {
    Optional<XmlElement> allocation = Optional.ofNullable(allocations.get(process.name()));
    List<XmlElement> own =
        allocation.map(this::coresOf).filter(list -> !list.isEmpty()).orElse(cores);
    Span slowest =
        own.stream()
            .map(
                core ->
                    work.computeIfAbsent(core, key -> new AmaltheaWork(model, core, notes))
                        .seconds(process))
            .max(Comparator.comparing(Span::greatest))
            .orElseThrow();
    RealTask task =
        new RealTask(
            process.get("name").orElse("task" + number), process.place(), slowest.asTimes());
    if (own.size() == 1) {
      task.cpu = own.get(0).name();
    } else {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Free to run on several cores, so counted on every one at the slowest's speed: %s.",
          task.quoted());
    }
    task.interrupt = process.tag().equals("isrs");
    task.deadline = deadlines.get(process.name());
    task.priority = allocation.flatMap(this::priority).orElse(null);
    String preemption = process.get("preemption").orElse("preemptive");
    task.preemptive = preemption.matches("preemptive|_undefined_");
    if (preemption.equals("cooperative")) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "Cooperative, and taken as non-preemptive even at their schedule points: %s.",
          task.quoted());
    }
    List<XmlElement> stimuli = model.follow(process, "stimuli", "stimuli");
    task.whyNoPeriod = stimuli.size() + " stimuli, so no period";
    if (stimuli.size() == 1) {
      readStimulus(stimuli.get(0), task);
    }
    if (task.gaps != null && draft.overrides.takes(task.name, "")) {
      checkActivations(process, task, new HashSet<>());
    }
    return task;
  }

  /** A runnable may state a period or a deadline of its own, which its task must then meet. */
  private void checkActivations(XmlElement caller, RealTask task, Set<String> seen) {
    for (XmlElement runnable :
        caller
            .descendants()
            .flatMap(it -> model.follow(it, "runnable", "runnables").stream())
            .toList()) {
      if (!seen.add(runnable.place() + runnable.name())) {
        continue;
      }
      for (String key : List.of("activation", "activations")) {
        for (XmlElement activation : model.follow(runnable, key, "activations")) {
          if (isBelow(activation, "deadline", task.deadline())
              || isBelow(activation, "recurrence", task.gaps().least())
              || isBelow(activation, "max", task.gaps().least())) {
            notes.unread(
                "activations",
                "The activation of %s, whose period or deadline is shorter than that of its task %s,"
                    .formatted(Text.quote(runnable.name()), task.quoted()),
                "Call it from a faster task.");
          }
        }
      }
      checkActivations(runnable, task, seen);
    }
  }

  private boolean isBelow(XmlElement activation, String tag, BigDecimal bound) {
    return model
        .time(activation, tag)
        .filter(t -> t.signum() > 0 && t.compareTo(bound) < 0)
        .isPresent();
  }

  private List<XmlElement> coresOf(XmlElement allocation) {
    List<XmlElement> affinity = model.follow(allocation, "affinity", "modules");
    String key = allocation.tag().equals("taskAllocation") ? "scheduler" : "controller";
    List<String> schedulers = AmaltheaModel.ids(allocation, key);
    return !affinity.isEmpty()
        ? affinity
        : model.all("schedulerAllocation").stream()
            .filter(s -> AmaltheaModel.ids(s, "scheduler").stream().anyMatch(schedulers::contains))
            .flatMap(s -> model.follow(s, "responsibility", "modules").stream())
            .toList();
  }

  /** Amalthea runs the greatest priority first, and interrupts before tasks. */
  private Optional<Integer> priority(XmlElement allocation) {
    Optional<BigDecimal> priority = allocation.number("priority");
    for (XmlElement parameter : allocation.all("schedulingParameters")) {
      // From version 2 on, each parameter is an element with a key.
      String key = AmaltheaModel.nameIn(String.join("", AmaltheaModel.ids(parameter, "key")));
      if (key.isEmpty()) {
        priority = parameter.number("priority");
      } else if (key.equals("priority")) {
        priority =
            parameter.child("value").map(value -> value.number("value").orElse(BigDecimal.ZERO));
      } else {
        report(key, parameter);
      }
    }
    int lead = allocation.tag().equals("isrAllocation") ? 1_000_000 : 0;
    return priority.map(
        value -> -lead - (int) Math.max(-999_999, Math.min(999_999, value.doubleValue())));
  }

  private void readStimulus(XmlElement stimulus, RealTask task) {
    task.whyNoPeriod = "a stimulus of type %s, so no period".formatted(Text.quote(stimulus.type()));
    task.offset = model.time(stimulus, "offset").orElse(BigDecimal.ZERO).max(BigDecimal.ZERO);
    task.sporadic =
        !stimulus.type().equals("PeriodicStimulus")
            || !stimulus.all("executionCondition", "enablingModeValueList").isEmpty();
    Optional<Times> gaps = Optional.empty();
    switch (stimulus.type()) {
      case "PeriodicStimulus" -> {
        gaps = model.time(stimulus, "recurrence").map(Times::fixed);
        stimulus.child("jitter").map(model::span).ifPresent(jitter -> readJitter(jitter, task));
      }
      case "RelativePeriodicStimulus" -> {
        gaps = stimulus.child("nextOccurrence").map(model::span).map(Span::asTimes);
        task.anyGap = gaps.filter(Times::ranged).isPresent();
      }
      case "InterProcessStimulus" -> task.trigger = trigger(stimulus);
      case "VariableRateStimulus" -> {
        task.anyGap = true;
        Optional<Span> count =
            stimulus
                .child("occurrencesPerStep")
                .map(model::span)
                .filter(span -> span.greatest().signum() > 0);
        gaps =
            count.flatMap(
                n ->
                    model
                        .time(stimulus, "step")
                        .map(
                            step ->
                                Times.fixed(
                                    step.divide(
                                        n.greatest(), new MathContext(30, RoundingMode.FLOOR)))));
        notes.add(
            Caveat.Kind.APPROXIMATED,
            "Of variable rate, and taken at their highest: %s.",
            task.quoted());
      }
      case "SingleStimulus" ->
          task.releases = model.time(stimulus, "occurrence").map(BigDecimal::abs).stream().toList();
      default -> {}
    }
    task.gaps = gaps.filter(times -> times.least().signum() > 0).orElse(null);
  }

  /** Returns the one process that fires a stimulus once in each of its jobs, or nothing. */
  private String trigger(XmlElement stimulus) {
    List<XmlElement> triggers =
        model.all("items", "calls", "runnableItems").stream()
            .filter(item -> item.type().equals("InterProcessTrigger"))
            .filter(item -> model.follow(item, "stimulus", "stimuli").contains(stimulus))
            .toList();
    // Counters and conditions are child elements.
    if (triggers.size() != 1
        || !triggers.get(0).children().isEmpty()
        || !stimulus.children().isEmpty()) {
      return "";
    }
    return model.all("isrs", "tasks").stream()
        .filter(process -> alwaysRuns(process, triggers.get(0)))
        .map(XmlElement::name)
        .findFirst()
        .orElse("");
  }

  private static boolean alwaysRuns(XmlElement parent, XmlElement item) {
    return parent.children().stream()
        .anyMatch(
            child ->
                child.equals(item)
                    || ((child.tag().matches("activityGraph|callGraph")
                            || child.type().matches("Group|CallSequence"))
                        && alwaysRuns(child, item)));
  }

  /** A jitter may start below 0, so the job's arrival is taken to be its earliest release. */
  private void readJitter(Span jitter, RealTask task) {
    task.jitter = jitter.plus(Span.of(jitter.least().negate())).asTimes();
    task.offset = task.offset.add(jitter.least()).max(BigDecimal.ZERO);
    task.sporadic |= jitter.least().signum() < 0;
    if (task.jitter.greatest().signum() > 0) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "With jitter, so their deadlines count from the earliest release: %s.",
          task.quoted());
    }
  }
}
