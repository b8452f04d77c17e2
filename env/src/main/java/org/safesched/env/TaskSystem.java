package org.safesched.env;

import java.util.List;
import java.util.Objects;

/** Tasks that share one CPU. Immutable. Action i runs task i, and action {@link #size} idles. */
public final class TaskSystem {
  private final String name;
  private final String description;
  private final boolean standIn;
  private final List<Task> tasks;
  private final Structure structure;

  private TaskSystem(String name, String description, boolean standIn, List<Task> tasks) {
    this.name = name;
    this.description = description;
    this.standIn = standIn;
    this.tasks = List.copyOf(tasks);
    structure = Structure.of(tasks.stream().map(Task::structure).toList());
  }

  /** Returns a system of the given tasks, whose names must differ. */
  public static TaskSystem of(String name, List<Task> tasks) {
    return new TaskSystem(name, "", false, tasks);
  }

  /** Returns this system with a note on where it comes from. */
  public TaskSystem withDescription(String text) {
    return new TaskSystem(name, text, standIn, tasks);
  }

  /** Returns this system marked, or not, as a {@linkplain #standIn() stand-in}. */
  public TaskSystem withStandIn(boolean marked) {
    return new TaskSystem(name, description, marked, tasks);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the name to show beside results: it says so when the system is a stand-in. */
  public String label() {
    return standIn ? name + " (stand-in)" : name;
  }

  /** Returns the note on where the system comes from, which may be empty. */
  public String description() {
    return description;
  }

  /** Returns whether this only stands in for an unpublished system of the same name. */
  public boolean standIn() {
    return standIn;
  }

  /** Returns the number of tasks, which is also the action that idles. */
  public int size() {
    return structure.size();
  }

  /** Returns the tasks in file order. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the task that an action runs. */
  public Task task(int index) {
    return tasks.get(index);
  }

  /** Returns the system without its probabilities. */
  public Structure structure() {
    return structure;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TaskSystem that
        && name.equals(that.name)
        && description.equals(that.description)
        && standIn == that.standIn
        && tasks.equals(that.tasks);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, description, standIn, tasks);
  }

  @Override
  public String toString() {
    return label() + " " + tasks;
  }
}
