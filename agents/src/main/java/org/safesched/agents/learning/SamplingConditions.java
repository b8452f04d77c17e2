package org.safesched.agents.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldKind;

/**
 * The paper's two conditions for learning safely. A system is good for sampling if, again and
 * again, a new job of each soft task can be guaranteed to finish. It is good for efficient sampling
 * if, after at most K ticks, all the jobs of any one soft task can.
 */
public final class SamplingConditions {
  /** The limit of each kind of search over all soft tasks, in states times the tasks in a state. */
  private static final long BUDGET = 4_000_000;

  /** Whether a condition for sampling holds, from the worst answer to the best. */
  public enum Answer {
    /** The condition fails. */
    NO,
    /** The question is past the size that can be decided. */
    UNDECIDED,
    /** The condition holds. */
    YES
  }

  /** The conditions for one soft task. */
  public static final class SoftTask {
    private final int index;
    private final Answer good;
    private final Answer efficient;
    private final String reason;
    private long k = -1;
    private boolean leastK;

    private SoftTask(int index, Answer good, Answer efficient, String reason) {
      this.index = index;
      this.good = good;
      this.efficient = efficient;
      this.reason = reason;
    }

    /** Returns the task's index in its system. */
    public int index() {
      return index;
    }

    /** Returns whether some of its jobs can be guaranteed, again and again. */
    public Answer goodForSampling() {
      return good;
    }

    /** Returns whether all of its jobs can be guaranteed. */
    public Answer goodForEfficientSampling() {
      return efficient;
    }

    /** Returns the ticks that suffice to get there from any safe state, or -1 if none do. */
    public long k() {
      return k;
    }

    /** Returns whether {@link #k} is the least such number. On a large system it is a bound. */
    public boolean isLeastK() {
      return leastK;
    }

    /** Returns why, for a user to read. */
    public String reason() {
      return reason;
    }
  }

  final Structure structure;
  private final List<SoftTask> tasks;

  private SamplingConditions(Structure structure, List<SoftTask> tasks) {
    this.structure = structure;
    this.tasks = List.copyOf(tasks);
  }

  /**
   * Decides both conditions, by demand tests where they suffice and else by exploring states.
   *
   * @throws RefusedException if the hard tasks are not proven schedulable, or the system is not
   *     {@linkplain Structure#basic basic}
   */
  public static SamplingConditions of(Structure structure) {
    if (!structure.basic()) {
      throw new RefusedException(
          "the paper's PAC learners assume free preemption, and no jitter or guarantee. Learn for a number of ticks (--ticks) instead.");
    }
    ShieldKind.MGS.create(structure);
    int[] soft = structure.softTasks();
    long backlog = HardFirst.busyPeriod(structure, true);
    List<SoftTask> tasks = new ArrayList<>();
    for (int index : soft) {
      tasks.add(decide(structure, index, backlog, BUDGET / soft.length));
    }
    return new SamplingConditions(structure, tasks);
  }

  private static SoftTask decide(Structure structure, int index, long backlog, long budget) {
    TaskStructure task = structure.task(index);
    int longest = task.computation().max();
    if (longest > task.deadline()) {
      String reason =
          "a job may need %s ticks, and its deadline is %s.".formatted(longest, task.deadline());
      return new SoftTask(index, Answer.NO, Answer.NO, reason);
    }
    Subsystem part = new Subsystem(structure, index);
    Schedulability all = part.everyJob();
    if (all.verdict() == Schedulability.Verdict.SCHEDULABLE) {
      SoftTask result =
          new SoftTask(index, Answer.YES, Answer.YES, "all its jobs fit beside the hard ones.");
      OptionalInt least = part.ticksToSafety(budget);
      result.leastK = least.isPresent();
      result.k = least.isPresent() ? least.getAsInt() : backlog + task.deadline();
      return result;
    }
    boolean proven = all.verdict() == Schedulability.Verdict.UNSCHEDULABLE;
    Answer some = part.alwaysBusy() || part.alwaysCrowded() ? Answer.NO : part.someJob(budget);
    String notAll =
        all.overload()
            .map(
                o ->
                    "with the hard ones they can need %s ticks in %s"
                        .formatted(o.demand(), o.window()))
            .orElse(
                proven
                    ? "with the hard ones they overload the CPU"
                    : "that is too large a question");
    String reason =
        switch (some) {
          case NO ->
              "in the long run, the hard tasks never guarantee a job its %s ticks within %s."
                  .formatted(longest, task.deadline());
          case YES -> "some of its jobs can be guaranteed, but not all: " + notAll + ".";
          case UNDECIDED ->
              "no job that can be guaranteed was found within the limit on the search.";
        };
    return new SoftTask(
        index, some, proven || some == Answer.NO ? Answer.NO : Answer.UNDECIDED, reason);
  }

  /** Returns the conditions for each soft task, in file order. */
  public List<SoftTask> softTasks() {
    return tasks;
  }

  /** Returns whether the system is good for sampling. */
  public Answer goodForSampling() {
    return tasks.stream().map(SoftTask::goodForSampling).min(Answer::compareTo).orElse(Answer.YES);
  }

  /** Returns whether the system is good for efficient sampling. */
  public Answer goodForEfficientSampling() {
    return tasks.stream()
        .map(SoftTask::goodForEfficientSampling)
        .min(Answer::compareTo)
        .orElse(Answer.YES);
  }
}
