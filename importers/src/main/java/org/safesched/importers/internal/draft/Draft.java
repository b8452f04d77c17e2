package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;

/** One reading of a file: what the user asked for, and what is known beyond single tasks. */
public final class Draft {
  /** The file's name in messages. */
  public final String source;

  public final ImportOptions options;
  public final Clock clock;
  public final Notes notes;
  public final Overrides overrides;

  /** In seconds. */
  public BigDecimal switchTime = BigDecimal.ZERO;

  /** In seconds. */
  public BigDecimal decisionTime = BigDecimal.ZERO;

  /** The interrupts, once they are separated from the tasks. */
  public final List<RealTask> interrupts = new ArrayList<>();

  /** The seconds that each job costs the CPU whenever it comes, even if it preempts nothing. */
  public BigDecimal releaseOverhead = BigDecimal.ZERO;

  /** The tick to use if the user gives none, for a format that has one of its own. */
  public @Nullable BigDecimal resolution;

  /** The agent that stands for the system's own scheduler. */
  public @Nullable String scheduler;

  /** The system that was read, if the file is one of our own. */
  public @Nullable TaskSystem original;

  /** Starts a reading. */
  public Draft(String source, ImportOptions options) {
    this.source = source;
    this.options = options;
    clock = new Clock(options);
    notes = new Notes(options.all("ignore"));
    overrides = new Overrides(options, source, clock, notes);
  }

  /** Returns the system's name. */
  public String name() {
    return options
        .get("name")
        .orElse(original != null ? original.name() : Text.printable(Text.stem(source)));
  }

  /** Returns the place of a line, for a message. */
  public String place(long line) {
    return source + ":" + line;
  }
}
