package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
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

  /** One task or interrupt. Its activations queue, and are served in order. */
  private static final class Entity {
    final Deque<BigDecimal> activations = new ArrayDeque<>(2);
    @Nullable BigDecimal release;
    @Nullable BigDecimal since;
    BigDecimal work = BigDecimal.ZERO;
    String core = "";
    boolean interrupt;
    boolean activated;
  }

  private final Lines lines;
  private final Draft draft;
  private final Map<String, Entity> entities = new LinkedHashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private @Nullable Unit unit;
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
      entities.forEach(
          (name, entity) -> {
            stop(entity);
            if (entity.work.signum() > 0) {
              jobs.accept(finish(name, entity, false));
            }
          });
      return false;
    }
    String text = Text.strip(line);
    TraceJob job = null;
    try {
      if (text.startsWith("#")) {
        readHeader(Text.strip(text.substring(1)).split("\\s+", 3));
      } else if (!text.isEmpty()) {
        job = readEvent(text.split(",", 8));
      }
      if (entities.size() + names.size() > MOST_ENTITIES) {
        throw new InputException(
            "the trace is past the limit of %s names. Record fewer.".formatted(MOST_ENTITIES));
      }
    } catch (InputException e) {
      throw e.at(draft.place(lines.number()));
    }
    if (job != null) {
      jobs.accept(job);
    }
    return true;
  }

  /** In the numeric mode, the header gives the name of each number. */
  private void readHeader(String[] words) {
    String key = words[0].toLowerCase(Locale.ROOT);
    if (key.equals("timescale") && words.length > 1) {
      unit = Unit.of(words[1]);
    } else if (key.matches("(entity|type)mapping") && words.length == 3) {
      names.put(key.charAt(0) + words[1], words[2]);
    }
  }

  private @Nullable TraceJob readEvent(String[] cells) {
    if (cells.length < 7) {
      throw new InputException(
          "a BTF event has 7 or 8 fields, and this has %s. Remove a damaged line."
              .formatted(cells.length));
    }
    String type = name('t', cells[3]);
    String name = name('e', cells[4]);
    if (!type.equals("T") && !type.equals("I") && !type.equals("ISR")) {
      return null;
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
    String event = Text.strip(cells[6]).toLowerCase(Locale.ROOT);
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
      case "start", "resume" -> {
        if (event.equals("start")) {
          entity.release = entity.activations.isEmpty() ? now : entity.activations.remove();
        }
        stop(entity);
        entity.since = now;
        // Some tracers name the task that gives way here, in place of the core.
        String source = name('e', cells[1]);
        entity.core = entities.containsKey(source) ? entity.core : source;
      }
      case "preempt" -> stop(entity);
      case "terminate" -> {
        stop(entity);
        return finish(name, entity, true);
      }
      case "poll", "run", "deadline" -> {}
      default -> {
        if (event.equals("wait") || event.equals("park")) {
          stop(entity);
        }
        if (!event.matches("release.*|poll_parking|.*migration")) {
          draft.notes.unread(
              event.isEmpty() ? "event" : event,
              "The event %s at line %s".formatted(Text.quote(event), lines.number()),
              "");
        }
      }
    }
    return null;
  }

  private void stop(Entity entity) {
    entity.work = entity.since == null ? entity.work : entity.work.add(now.subtract(entity.since));
    entity.since = null;
  }

  private TraceJob finish(String name, Entity entity, boolean whole) {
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
    entity.release = null;
    entity.work = BigDecimal.ZERO;
    return job;
  }

  private String name(char table, String cell) {
    String text = Text.strip(cell);
    return names.isEmpty() ? text : names.getOrDefault(table + text, text);
  }
}
