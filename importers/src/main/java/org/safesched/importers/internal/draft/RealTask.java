package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Guarantee;
import org.safesched.env.internal.Text;

/** A task as its file describes it, in seconds. It may be incomplete, or outside the model. */
public final class RealTask {
  public String name;
  public final String place;
  public Times computation;

  /** Null if the file gives no period. */
  public @Nullable Times gaps;

  /** What to say of a task that has no period. */
  public String whyNoPeriod = "no period";

  /** Null means the period. */
  public @Nullable BigDecimal deadline;

  /** The release times, for a task that has a list of them in place of a period. */
  public @Nullable List<BigDecimal> releases;

  public BigDecimal offset = BigDecimal.ZERO;
  public Times jitter = Times.fixed(BigDecimal.ZERO);
  public boolean hard = true;
  public @Nullable Double cost;
  public boolean preemptive = true;
  public Guarantee guarantee = Guarantee.NONE;

  /** Lower runs first. */
  public @Nullable Integer priority;

  public String cpu = "";

  /** Whether the times were fitted to a trace. */
  public boolean measured;

  /** Whether releases can drift against those of other tasks. */
  public boolean sporadic;

  /** Whether any gap from the shortest up is possible, which the system is to state. */
  public boolean anyGap;

  /** The longest stretch of a job in which it cannot be preempted. */
  public BigDecimal criticalSection = BigDecimal.ZERO;

  /** The longest time for which other tasks can keep a job from running when it should. */
  public BigDecimal blocking = BigDecimal.ZERO;

  /** The most handlers of an interrupt that come within its shortest gap. */
  public int burst = 1;

  /** The name of the task that starts each of its jobs, or nothing. */
  public String trigger = "";

  /** Whether each job must start as it arrives, so that it is due after its longest time. */
  public boolean startsOnArrival;

  /** Whether it runs as soon as it comes, whatever a scheduler would choose. */
  public boolean interrupt;

  /** Starts a hard, preemptive task. */
  public RealTask(String name, String place, Times computation) {
    this.name = name;
    this.place = place;
    this.computation = computation;
  }

  /** Returns the inter-arrival times of a task that is known to have some. */
  public Times gaps() {
    return Objects.requireNonNull(gaps);
  }

  /** Returns the relative deadline. */
  public BigDecimal deadline() {
    return deadline == null ? gaps().least() : deadline;
  }

  /** Returns whether a miss can be a hard miss. */
  public boolean critical() {
    return hard || guarantee.present();
  }

  /** Returns whether it is hard, and yet a job can outlast its deadline. */
  public boolean hopeless() {
    return hard && computation.greatest().compareTo(deadline()) > 0;
  }

  /** Returns the name for a message. */
  public String quoted() {
    return Text.quote(name);
  }

  /** Returns how an error about this task starts. */
  public String subject() {
    return place + ": task " + quoted();
  }
}
