package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;

/** Adds up the cycles that activity graphs take on one core of an Amalthea model. */
final class AmaltheaWork {
  private static final int DEEPEST_CALLS = 32;
  private static final BigDecimal MOST_CYCLES = new BigDecimal("1e24");
  private static final String[] ITEMS = {
    "activityGraph", "callGraph", "graphEntries", "calls", "items", "runnableItems"
  };

  private final AmaltheaModel model;
  private final XmlElement core;
  private final Notes notes;
  private final BigDecimal hertz;
  private final List<XmlElement> definition;
  private final IdentityHashMap<XmlElement, Span> runnables = new IdentityHashMap<>();
  private final Span access;
  private final BigDecimal wordBits;
  private final Optional<BigDecimal> bitsPerSecond;
  private int depth;

  AmaltheaWork(AmaltheaModel model, XmlElement core, Notes notes) {
    this.model = model;
    this.core = core;
    this.notes = notes;
    hertz = model.frequency(core);
    definition = model.follow(core, "definition", "definitions");
    access = slowestAccess();
    wordBits =
        model.all("ports").stream()
            .flatMap(p -> p.number("bitWidth").stream())
            .filter(bits -> bits.signum() > 0)
            .reduce(BigDecimal::min)
            .orElse(BigDecimal.valueOf(32));
    bitsPerSecond =
        model.all("dataRate").stream()
            .map(AmaltheaWork::bits)
            .filter(bits -> bits.signum() > 0)
            .reduce(BigDecimal::min);
  }

  /** Returns whether a process that was added up calls a runnable. */
  boolean calls(XmlElement runnable) {
    return runnables.containsKey(runnable);
  }

  /** Returns the seconds that one job of a task or an interrupt takes. */
  Span seconds(XmlElement process) {
    return sum(process).over(hertz);
  }

  private Span sum(XmlElement parent) {
    Span total = Span.ZERO;
    for (XmlElement item : parent.all(ITEMS)) {
      Span cycles = cycles(item);
      if (cycles.least().signum() < 0 || cycles.greatest().compareTo(MOST_CYCLES) > 0) {
        throw item.error("this takes a number of cycles that is out of range. Correct it.");
      }
      BigDecimal every =
          item.child("counter").flatMap(c -> c.number("prescaler")).orElse(BigDecimal.ONE);
      total =
          total.plus(
              every.compareTo(BigDecimal.ONE) > 0
                  ? new Span(BigDecimal.ZERO, cycles.over(every).mean(), cycles.greatest())
                  : cycles);
    }
    return total;
  }

  private Span cycles(XmlElement item) {
    return switch (item.type()) {
      case "", "Group", "CallSequence" -> {
        if (item.get("interruptible").orElse("").equals("false")) {
          notes.unread(
              "interruptible", "The group that cannot be interrupted at line " + item.line(), "");
        }
        yield sum(item);
      }
      case "RunnableCall", "TaskRunnableCall" -> call(item).times(repeats(item, "statistic"));
      case "Ticks" -> ticks(item);
      case "ExecutionNeed" ->
          item.all("needs").stream().map(this::need).reduce(Span.ZERO, Span::plus);
      case "LabelAccess" -> access(item).times(repeats(item, "value"));
      case "ProbabilitySwitch",
          "RunnableProbabilitySwitch",
          "ModeSwitch",
          "RunnableModeSwitch",
          "Switch" -> {
        List<XmlElement> paths = item.all("entries", "defaultEntry");
        if (!item.type().contains("Probability")) {
          notes.add(Caveat.Kind.ASSUMED, "The paths of a mode switch are taken as equally likely.");
        }
        yield Span.mixture(
            paths.stream().map(this::sum).toList(),
            paths.stream()
                .map(path -> path.number("probability").orElse(BigDecimal.ZERO).abs())
                .toList());
      }
      case "ModeLabelAccess",
          "LocalModeLabelAssignment",
          "ModeLabelAssignment",
          "CustomEventTrigger",
          "SetEvent",
          "ClearEvent",
          "InterProcessTrigger",
          "SchedulePoint",
          "TerminateProcess" ->
          Span.ZERO;
      default -> {
        notes.unread(
            item.type(), "The %s at line %s".formatted(Text.quote(item.type()), item.line()), "");
        yield sum(item);
      }
    };
  }

  private Span call(XmlElement call) {
    XmlElement runnable = model.require(call, "runnable", "runnables");
    Span cycles = runnables.get(runnable);
    if (cycles == null) {
      if (++depth > DEEPEST_CALLS) {
        throw call.error(
            "calls are nested past the limit of %s levels. Check for a runnable that calls itself."
                .formatted(DEEPEST_CALLS));
      }
      cycles = sum(runnable);
      depth--;
      runnables.put(runnable, cycles);
    }
    return cycles;
  }

  private Span ticks(XmlElement ticks) {
    return ticks.all("extended").stream()
        .filter(
            entry ->
                model.follow(entry, "key", "definitions").stream()
                    .anyMatch(
                        d -> definition.stream().anyMatch(own -> own.name().equals(d.name()))))
        .findFirst()
        .flatMap(entry -> entry.child("value"))
        .or(() -> ticks.child("default"))
        .map(model::span)
        .orElseThrow(
            () ->
                ticks.error(
                    "these Ticks have no value for the core %s. Add a default."
                        .formatted(Text.quote(core.name()))));
  }

  /**
   * A need, such as for instructions, is met at the rate of the core's feature of that category.
   */
  private Span need(XmlElement need) {
    String category = need.get("key").orElse("");
    Set<String> offered =
        definition.stream()
            .flatMap(d -> model.follow(d, "features", "features").stream())
            .map(XmlElement::place)
            .collect(Collectors.toSet());
    Optional<BigDecimal> perCycle =
        model.all("featureCategories").stream()
            .filter(c -> c.name().equals(category))
            .flatMap(c -> c.all("features").stream())
            .filter(feature -> offered.contains(feature.place()))
            .flatMap(feature -> feature.number("value").stream())
            .filter(value -> value.signum() > 0)
            .reduce(BigDecimal::min);
    if (perCycle.isEmpty()) {
      notes.unread(
          "ExecutionNeed",
          "The need for %s at line %s".formatted(Text.quote(category), need.line()),
          "Give the core a feature of that category.");
    }
    return perCycle
        .flatMap(rate -> need.child("value").map(value -> model.span(value).over(rate)))
        .orElse(Span.ZERO);
  }

  /** Returns how often an item is done, if its statistic says so. */
  private static Span repeats(XmlElement item, String tag) {
    return item.child("statistic")
        .flatMap(statistic -> statistic.child(tag))
        .map(
            s ->
                s.number("max")
                    .map(
                        max ->
                            new Span(
                                s.number("min").orElse(BigDecimal.ZERO).min(max),
                                s.number("avg").orElse(max).min(max),
                                max))
                    .orElseGet(() -> onAverage(s.number("value").or(() -> s.number("avg")))))
        .orElse(Span.of(BigDecimal.ONE));
  }

  /** An item that is done half a time on average is done whole in some jobs. */
  private static Span onAverage(Optional<BigDecimal> count) {
    BigDecimal mean = count.orElse(BigDecimal.ONE);
    return new Span(
        mean.setScale(0, RoundingMode.FLOOR), mean, mean.setScale(0, RoundingMode.CEILING));
  }

  private Span access(XmlElement item) {
    XmlElement label = model.require(item, "data", "labels");
    if (Stream.of(item, label)
            .anyMatch(
                e -> e.get("dataStability").orElse("").matches("(automatic|custom)Protection"))
        || item.child("transmissionPolicy").isPresent()) {
      notes.unread(
          "dataStability",
          "The protection or transmission policy of the access at line " + item.line(),
          "");
    }
    if (access.greatest().signum() == 0 && bitsPerSecond.isEmpty()) {
      return Span.ZERO;
    }
    if (notes.ignores("LabelAccess")) {
      notes.add(Caveat.Kind.IGNORED, "The time of label accesses was set aside by --ignore.");
      return Span.ZERO;
    }
    notes.add(
        Caveat.Kind.ASSUMED,
        "Label accesses are counted, each word at the latency of the slowest memory and path."
            + " Contention between cores is not.");
    if (label.child("size").isEmpty()) {
      notes.unread(
          "size",
          "The size of the label %s, which the model does not state,"
              .formatted(Text.quote(label.name())),
          "Give it a size.");
    }
    BigDecimal bits = label.child("size").map(AmaltheaWork::bits).orElse(BigDecimal.ONE);
    BigDecimal words = bits.divide(wordBits, 0, RoundingMode.CEILING).max(BigDecimal.ONE);
    return access
        .times(Span.of(words))
        .plus(
            bitsPerSecond.map(rate -> Span.of(bits.multiply(hertz)).over(rate)).orElse(Span.ZERO));
  }

  /**
   * Returns the core's cycles for the slowest memory by the slowest path. A path that is given as
   * hops, or not at all, counts every hop there is.
   */
  private Span slowestAccess() {
    Span memory = Span.ZERO;
    Span hops = Span.ZERO;
    for (XmlElement module : model.all("modules")) {
      for (XmlElement type : model.follow(module, "definition", "definitions")) {
        Span latency = slowest(type.all("accessLatency", "readLatency", "writeLatency"));
        if (latency.greatest().signum() > 0
            && !AmaltheaModel.ids(module, "frequencyDomain").isEmpty()) {
          latency = latency.times(Span.of(hertz)).over(model.frequency(module));
        }
        if (module.type().equals("Memory")) {
          memory = slower(memory, latency);
        } else {
          hops = hops.plus(latency);
        }
      }
    }
    for (XmlElement connection : model.all("connections", "internalConnections")) {
      hops = hops.plus(slowest(connection.all("readLatency", "writeLatency")));
    }
    Span path = core.all("accessElements").isEmpty() ? hops : Span.ZERO;
    for (XmlElement element : core.all("accessElements")) {
      List<XmlElement> latencies = element.all("readLatency", "writeLatency");
      path = slower(path, slowest(latencies));
      if (latencies.isEmpty() || element.child("accessPath").isPresent()) {
        path = slower(path, hops);
      }
    }
    return memory.plus(path);
  }

  private static Span slower(Span one, Span other) {
    return other.greatest().compareTo(one.greatest()) > 0 ? other : one;
  }

  private Span slowest(List<XmlElement> latencies) {
    return latencies.stream()
        .map(model::span)
        .max(Comparator.comparing(Span::greatest))
        .orElse(Span.ZERO);
  }

  /** Reads a size or a data rate, whose units run from {@code bit} to {@code TiBPerSecond}. */
  private static BigDecimal bits(XmlElement size) {
    Matcher unit =
        Pattern.compile("([kKMGT]?)(i?)(bit|B)(PerSecond)?")
            .matcher(size.get("unit").orElse("bit"));
    if (!unit.matches()) {
      throw size.error("this size has no known unit. Use bit, B, kB or the like.");
    }
    int power =
        unit.group(1).isEmpty() ? 0 : 1 + "KMGT".indexOf(unit.group(1).toUpperCase(Locale.ROOT));
    return size.number("value")
        .orElse(BigDecimal.ZERO)
        .abs()
        .multiply(BigDecimal.valueOf(unit.group(2).isEmpty() ? 1000 : 1024).pow(power))
        .multiply(BigDecimal.valueOf(unit.group(3).equals("B") ? 8 : 1));
  }
}
