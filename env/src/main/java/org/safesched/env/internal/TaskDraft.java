package org.safesched.env.internal;

import java.util.OptionalInt;
import java.util.function.Consumer;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;

/**
 * The one way to copy a task: all of it but its three random times, open to change. Whatever a
 * caller leaves alone carries over, so a new field cannot be lost in a copy.
 */
public final class TaskDraft {
  public String name;
  public boolean hard;
  public int deadline;
  public double cost;
  public int firstArrival;
  public boolean preemptive;
  public Guarantee guarantee;
  public OptionalInt priority;
  public int criticalSection;
  public boolean sporadic;

  public TaskDraft(TaskStructure task) {
    name = task.name();
    hard = task.hard();
    deadline = task.deadline();
    cost = task.cost();
    firstArrival = task.firstArrival();
    preemptive = task.preemptive();
    guarantee = task.guarantee();
    priority = task.priority();
    criticalSection = task.criticalSection();
    sporadic = task.sporadic();
  }

  /** Returns a copy of a task with some fields changed. */
  public static Task changed(Task task, Consumer<TaskDraft> change) {
    TaskDraft draft = new TaskDraft(task.structure());
    change.accept(draft);
    return draft.task(task.computation(), task.interarrival(), task.jitter());
  }

  /** Returns a copy of a task's structure with some fields changed. */
  public static TaskStructure changed(TaskStructure task, Consumer<TaskDraft> change) {
    TaskDraft draft = new TaskDraft(task);
    change.accept(draft);
    return draft.structure(task.computation(), task.interarrival(), task.jitter());
  }

  /** Returns the task with these fields and the given times. */
  public Task task(Distribution computation, Distribution interarrival, Distribution jitter) {
    return new Task(
        name,
        hard,
        computation,
        deadline,
        interarrival,
        cost,
        firstArrival,
        preemptive,
        jitter,
        guarantee,
        priority,
        criticalSection,
        sporadic);
  }

  /** Returns the structure with these fields and the given possible times. */
  public TaskStructure structure(Support computation, Support interarrival, Support jitter) {
    return new TaskStructure(
        name,
        hard,
        computation,
        deadline,
        interarrival,
        cost,
        firstArrival,
        preemptive,
        jitter,
        guarantee,
        priority,
        criticalSection,
        sporadic);
  }
}
