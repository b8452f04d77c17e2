package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Lines;
import org.safesched.importers.internal.draft.Unit;

/**
 * Reads the Best Trace Format, whose rows are {@code
 * time,source,instance,type,target,instance,event}. A job of a task or an interrupt lasts from
 * {@code activate} to {@code terminate}.
 */
public final class BtfReader implements JobReader {
  private static final Pattern HEADER = Pattern.compile("(?im)^# ?timeScale +\\w+");
  private static final Pattern ROW =
      Pattern.compile(
          "(?m)^\\d+, ?[^,\\n]*, ?-?\\d*, ?T, ?[^,\\n]*, ?-?\\d*, ?(activate|start|terminate)\\b");
  private static final int MOST_ENTITIES = 1 << 16;
  private static final int MOST_WAITING = 256;

  /**
   * The types of stimuli, hardware, runnables, signals and the like. Their events cause those of
   * tasks, or happen within a task's time. Semaphores are not among them.
   */
  private static final Set<String> HARMLESS_TYPES =
      Set.of("STI", "SIM", "ECU", "P", "C", "M", "SCHED", "R", "IB", "SIG", "EVENT", "SYS");

  /** One task or interrupt. Its activations queue, and are served in order. */
  private static final class Entity {
    final Deque<BigDecimal> activations = new ArrayDeque<>(2);
    @Nullable BigDecimal release;
    @Nullable BigDecimal since;
    BigDecimal work = BigDecimal.ZERO;
    String core = "";
    boolean interrupt;
    boolean activated;
    boolean begun;
    boolean ended;
    @Nullable Doubt doubt;
    final Set<String> cores = new TreeSet<>();
  }

  private final Lines lines;
  private final Draft draft;
  private final Map<String, Entity> entities = new LinkedHashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private @Nullable Unit unit;
  private char table;
  private boolean anyEnd;
  private boolean anySwitch;
  private BigDecimal now = BigDecimal.ZERO;

  /** Starts to read a trace. */
  public BtfReader(Reader in, Draft draft) {
    this.draft = draft;
    lines = new Lines(in, draft.source);
  }

  /** Returns whether the start of a file is such a trace. */
  public static boolean recognises(String head) {
    return HEADER.matcher(head).find() || ROW.matcher(head).find();
  }

  @Override
  public boolean advance(Consumer<TraceJob> jobs) throws IOException {
    String line = lines.next();
    if (line == null) {
      if (anySwitch && !anyEnd) {
        throw new InputException(
            draft.source
                + ": this BTF trace has only switches between tasks, and no job ends in it. Record the events activate and terminate too, or bring a table with a row for each job.");
      }
      entities.forEach((name, entity) -> cut(name, entity, jobs));
      return false;
    }
    String text = Text.strip(plain(line));
    List<TraceJob> ended = new ArrayList<>(1);
    try {
      if (text.startsWith("#")) {
        readHeader(Text.strip(text.substring(1)).split("\\s+", 3));
      } else if (!text.isEmpty()) {
        readEvent(text.split(",", 8), ended::add);
      }
      if (entities.size() + names.size() > MOST_ENTITIES) {
        throw new InputException(
            "the trace is past the limit of %s names. Record fewer.".formatted(MOST_ENTITIES));
      }
    } catch (InputException e) {
      throw e.at(draft.place(lines.number()));
    }
    ended.forEach(jobs);
    return true;
  }

  /** Undoes what a spreadsheet does to a line that it saves. */
  private static String plain(String line) {
    String bare = line.replace("\"", "");
    if (bare.stripLeading().startsWith("#")) {
      return bare.replaceAll("[,;]", " ");
    }
    return bare.indexOf(',') >= 0 ? bare : bare.replace(';', ',').replace('\t', ',');
  }

  /** In the numeric mode, the header gives the name of each number. */
  private void readHeader(String[] words) {
    String key = words[0].toLowerCase(Locale.ROOT);
    if (key.equals("timescale") && words.length > 1) {
      unit = Unit.of(words[1]);
    } else if (key.matches("(entity|type)mapping") && words.length == 3) {
      names.put(key.charAt(0) + words[1], words[2]);
    } else if (key.matches("-\\d+") && words.length > 1 && table != 0) {
      names.put(
          table + key.substring(1), String.join(" ", List.of(words).subList(1, words.length)));
    } else if (key.equals("version") && words.length > 1 && !words[1].matches("[12](\\..*)?")) {
      throw new InputException(
          "BTF %s is not a version that is read. Save the trace as version 1 or 2."
              .formatted(Text.quote(words[1])));
    } else {
      table = key.equals("entitytype") ? 't' : key.equals("entitytable") ? 'e' : 0;
    }
  }

  private void readEvent(String[] cells, Consumer<TraceJob> jobs) {
    if (cells.length < 7) {
      throw new InputException(
          "a BTF event has 7 or 8 fields, and this has %s. Remove a damaged line."
              .formatted(cells.length));
    }
    String type = name('t', cells[3]);
    String name = name('e', cells[4]);
    if (!type.equals("T") && !type.equals("I") && !type.equals("ISR")) {
      if (!HARMLESS_TYPES.contains(type)) {
        report(type.isEmpty() ? "type" : type, "The entity of type " + Text.quote(type));
      }
      return;
    }
    BigDecimal number = BigDecimal.valueOf(Numbers.whole("the time", cells[0], 0, Long.MAX_VALUE));
    BigDecimal time = number.multiply(draft.clock.size("the time", number, unit));
    if (time.compareTo(now) < 0 || name.isEmpty()) {
      throw new InputException(
          name.isEmpty()
              ? "the event has no target. Name its task."
              : "time runs backwards here. Sort the events by time.");
    }
    now = time;
    Entity entity = entities.computeIfAbsent(name, key -> new Entity());
    entity.interrupt = !type.equals("T");
    apply(Text.strip(cells[6]).toLowerCase(Locale.ROOT), name('e', cells[1]), name, entity, jobs);
  }

  private void apply(
      String event, String source, String name, Entity entity, Consumer<TraceJob> jobs) {
    switch (event) {
      case "activate" -> {
        if (entity.activations.size() == MOST_WAITING) {
          throw new InputException(
              "%s is past the limit of %s jobs that wait to start. Record its start events too."
                  .formatted(Text.quote(name), MOST_WAITING));
        }
        entity.activations.add(now);
        entity.activated = true;
      }
      case "start" -> {
        entity.doubt = entity.release == null ? entity.doubt : Doubt.HOLE;
        entity.release = entity.activations.isEmpty() ? now : entity.activations.remove();
        run(entity, source);
      }
      case "resume" -> run(entity, source);
      case "preempt" -> leave(entity);
      case "terminate" -> {
        leave(entity);
        anyEnd = true;
        entity.doubt = entity.release == null && entity.ended ? Doubt.HOLE : entity.doubt;
        entity.ended = true;
        finish(name, entity, true, jobs);
      }
      // Each of these follows an event that is reported, or comes with a change of core.
      case "run", "release", "release_parking", "full_migration", "enforced_migration" -> {}
      default -> {
        if (event.equals("wait") || event.equals("park")) {
          leave(entity);
        } else if (event.equals("poll_parking")) {
          run(entity, source);
        }
        report(event.isEmpty() ? "event" : event, "The event " + Text.quote(event));
      }
    }
  }

  private void report(String key, String what) {
    draft.notes.unread(key, what + " at line " + lines.number(), "");
  }

  private void run(Entity entity, String source) {
    anySwitch = true;
    stop(entity);
    entity.since = now;
    entity.begun = true;
    // Some tracers name the task that gives way here, in place of the core.
    if (!entities.containsKey(source) && entity.cores.size() < MOST_WAITING) {
      entity.core = source;
      entity.cores.add(source);
    }
  }

  /** Only a job that was running when the trace began can leave a core that it was not given. */
  private void leave(Entity entity) {
    entity.doubt = entity.since == null && entity.begun ? Doubt.HOLE : entity.doubt;
    stop(entity);
  }

  /** Passes on the jobs that are under way, or still wait to start, when the trace ends. */
  private void cut(String name, Entity entity, Consumer<TraceJob> jobs) {
    stop(entity);
    if (entity.work.signum() > 0 || entity.release != null || !entity.ended) {
      finish(name, entity, false, jobs);
    }
    for (BigDecimal activation : entity.activations) {
      entity.release = activation;
      finish(name, entity, false, jobs);
    }
  }

  private void stop(Entity entity) {
    entity.work = entity.since == null ? entity.work : entity.work.add(now.subtract(entity.since));
    entity.since = null;
  }

  private void finish(String name, Entity entity, boolean whole, Consumer<TraceJob> jobs) {
    TraceJob job = new TraceJob(name, lines.number(), entity.work);
    job.cpu = entity.core;
    job.release = entity.release;
    job.partial = !whole || entity.release == null;
    job.describe = task -> task.interrupt = entity.interrupt;
    if (!entity.activated && !job.partial) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "No activate event, so starts stand for releases: %s.",
          Text.quote(name));
    }
    job.doubt = entity.doubt;
    jobs.accept(job);
    entity.cores.remove(entity.core);
    for (String core : entity.cores) {
      TraceJob visit = new TraceJob(name, lines.number(), BigDecimal.ZERO);
      visit.cpu = core;
      visit.partial = true;
      jobs.accept(visit);
    }
    entity.cores.clear();
    entity.release = null;
    entity.work = BigDecimal.ZERO;
  }

  private String name(char table, String cell) {
    String text = Text.strip(cell);
    return names.isEmpty() ? text : names.getOrDefault(table + text, text);
  }
}
