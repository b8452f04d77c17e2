package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Lines;
import org.safesched.importers.internal.draft.Unit;

/** Reads the log of one rt-app thread, which has a row of microseconds for each pass of a phase. */
public final class RtAppLogReader implements JobReader {
  private static final Pattern HEADER =
      Pattern.compile("(?m)^# ?idx\\s+(perf\\s+)?run\\s+period\\s+start\\s");
  private static final Pattern POLICY =
      Pattern.compile("# Policy : SCHED_(FIFO|RR) priority : (\\d{1,2})\\b");

  /** The columns that are read, or follow from those, or tell only how that run went. */
  private static final List<String> COLUMNS =
      List.of("idx perf run period start end rel_st slack c_duration c_period wu_lat".split(" "));

  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final Lines lines;
  private final Draft draft;
  private final String name;
  private List<String> headings = List.of();
  private @Nullable Integer priority;
  private @Nullable String firstThread;

  /** Starts to read a log. */
  public RtAppLogReader(Reader in, Draft draft) {
    this.draft = draft;
    lines = new Lines(in, draft.source);
    name = draft.name();
    draft.notes.add(
        Caveat.Kind.ASSUMED,
        "A log is of one thread, and its run times include any time that it was preempted. Other"
            + " threads and any sleeps are not in it: the JSON file that rt-app ran has those.");
  }

  /** Returns whether the start of a file is such a log. */
  public static boolean recognises(String head) {
    return HEADER.matcher(head).find();
  }

  @Override
  public boolean advance(Consumer<TraceJob> jobs) throws IOException {
    String line = lines.next();
    if (line == null) {
      return false;
    }
    String text = Text.strip(line);
    Matcher policy = POLICY.matcher(text);
    if (HEADER.matcher(text).lookingAt()) {
      headings = List.of(SPACES.split(text.substring(1).strip()));
      headings.stream()
          .filter(heading -> !COLUMNS.contains(heading))
          .forEach(heading -> draft.notes.unread(heading, "The column " + Text.quote(heading), ""));
    } else if (policy.lookingAt()) {
      priority = 99 - Integer.parseInt(policy.group(2));
    } else if (text.startsWith("# Policy")) {
      priority = null;
    } else if (!text.isEmpty() && !text.startsWith("#")) {
      jobs.accept(job(SPACES.split(text, headings.size() + 1)));
    }
    return true;
  }

  private TraceJob job(String[] cells) {
    try {
      if (cells.length != headings.size()) {
        throw new InputException(
            "the row does not have one number for each heading. Remove it if it is damaged.");
      }
      // Logs that were joined hold several threads.
      firstThread = firstThread == null ? cells[0] : firstThread;
      String thread = cells[0].equals(firstThread) ? name : name + "-" + cells[0];
      TraceJob job = new TraceJob(thread, lines.number(), time(cells, "run"));
      boolean late = headings.contains("slack") && cells[headings.indexOf("slack")].startsWith("-");
      job.doubt = late ? Doubt.LATE : null;
      job.release = time(cells, "start");
      job.started = true;
      // "period" is how long the pass took, and "c_period" is what its timers were set to.
      BigDecimal period = headings.contains("c_period") ? time(cells, "c_period") : BigDecimal.ZERO;
      job.period = period.signum() > 0 ? period : null;
      job.priority = priority;
      return job;
    } catch (InputException e) {
      throw e.at(draft.place(lines.number()));
    }
  }

  private BigDecimal time(String[] cells, String heading) {
    BigDecimal number =
        BigDecimal.valueOf(
            Numbers.whole(heading, cells[headings.indexOf(heading)], 0, Long.MAX_VALUE));
    return number.multiply(draft.clock.size(heading, number, Unit.MICROSECONDS));
  }
}
