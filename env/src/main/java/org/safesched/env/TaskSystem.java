package org.safesched.env;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The tasks that share one CPU, with that CPU's overheads. Immutable: each {@code with} method
 * returns a changed copy. Action i runs task i, and action {@link #size} idles. {@link TaskSystems}
 * loads and saves systems, and this builds one:
 *
 * <pre>{@code
 * Task gyro = Task.hard("gyro", Distribution.fixed(3), 20, Distribution.fixed(20));
 * Distribution frame = Distribution.of(Map.of(60, 0.8, 300, 0.2));
 * Task video = Task.soft("video", frame, 330, Distribution.fixed(330), 3);
 * TaskSystem drone =
 *     TaskSystem.of("drone", List.of(gyro, video)).withTick(Duration.ofNanos(100_000));
 * TaskSystems.write(drone, Path.of("drone.yaml"));
 * }</pre>
 */
public final class TaskSystem {
  private String name;
  private String description = "";
  private boolean standIn;
  private List<Task> tasks;
  private Structure structure;
  private Optional<Duration> tick = Optional.empty();
  private List<Caveat> caveats = List.of();
  private List<Interrupt> interrupts = List.of();
  private Optional<String> scheduler = Optional.empty();

  private TaskSystem(String name, List<Task> tasks, Structure structure) {
    this.name = name;
    this.tasks = tasks;
    this.structure = structure;
  }

  /** Returns a system of the given tasks, whose names must differ. */
  public static TaskSystem of(String name, List<Task> tasks) {
    return new TaskSystem(
        name, List.copyOf(tasks), Structure.of(tasks.stream().map(Task::structure).toList()));
  }

  /** Returns this system with another name. */
  public TaskSystem withName(String text) {
    return with(copy -> copy.name = text);
  }

  /** Returns this system with other tasks, and all else kept. */
  public TaskSystem withTasks(List<Task> others) {
    return with(
        copy -> {
          copy.tasks = List.copyOf(others);
          copy.structure = structure.withTasks(others.stream().map(Task::structure).toList());
        });
  }

  /** Returns this system with a note on where it comes from. */
  public TaskSystem withDescription(String text) {
    return with(copy -> copy.description = text);
  }

  /** Returns this system marked, or not, as a {@linkplain #standIn() stand-in}. */
  public TaskSystem withStandIn(boolean marked) {
    return with(copy -> copy.standIn = marked);
  }

  /** Returns this system with another {@linkplain Structure#switchTime switch time}, in ticks. */
  public TaskSystem withSwitchTime(int ticks) {
    return with(copy -> copy.structure = structure.withSwitchTime(ticks));
  }

  /**
   * Returns this system with another {@linkplain Structure#decisionTime decision time}, in ticks.
   */
  public TaskSystem withDecisionTime(int ticks) {
    return with(copy -> copy.structure = structure.withDecisionTime(ticks));
  }

  /** Returns this system with other interrupts. */
  public TaskSystem withInterrupts(List<Interrupt> others) {
    return with(
        copy -> {
          copy.interrupts = List.copyOf(others);
          copy.structure = structure.withInterrupts(others);
        });
  }

  /** Returns the interrupts, in file order. */
  public List<Interrupt> interrupts() {
    return interrupts;
  }

  /** Returns this system with a length for its tick. Its times stay the same numbers of ticks. */
  public TaskSystem withTick(Duration length) {
    if (length.isNegative() || length.isZero()) {
      throw new InputException("the tick is too short. Use at least 1 ns.");
    }
    return with(copy -> copy.tick = Optional.of(length));
  }

  /** Returns this system with other {@linkplain #caveats caveats}. */
  public TaskSystem withCaveats(List<Caveat> others) {
    return with(copy -> copy.caveats = List.copyOf(others));
  }

  /** Returns this system with the name of {@linkplain #scheduler the agent that runs it today}. */
  public TaskSystem withScheduler(String agent) {
    return with(copy -> copy.scheduler = Optional.of(agent));
  }

  private TaskSystem with(Consumer<TaskSystem> change) {
    TaskSystem copy = new TaskSystem(name, tasks, structure);
    copy.description = description;
    copy.standIn = standIn;
    copy.tick = tick;
    copy.scheduler = scheduler;
    copy.caveats = caveats;
    copy.interrupts = interrupts;
    change.accept(copy);
    return copy;
  }

  /** Returns the length of a tick, if the system states one. */
  public Optional<Duration> tick() {
    return tick;
  }

  /** Returns how the system differs from its source. Show these beside any verdict on it. */
  public List<Caveat> caveats() {
    return caveats;
  }

  /** Returns whether there is a caveat of a kind. With an unread one, no verdict may be given. */
  public boolean has(Caveat.Kind kind) {
    return caveats.stream().anyMatch(caveat -> caveat.kind() == kind);
  }

  /** Returns the agent that stands for the system's own scheduler, such as {@code first-fit}. */
  public Optional<String> scheduler() {
    return scheduler;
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
        && tasks.equals(that.tasks)
        && structure.equals(that.structure)
        && interrupts.equals(that.interrupts)
        && tick.equals(that.tick)
        && scheduler.equals(that.scheduler)
        && caveats.equals(that.caveats);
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
