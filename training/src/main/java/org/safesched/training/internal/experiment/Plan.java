package org.safesched.training.internal.experiment;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.safesched.agents.internal.baselines.FlightRule;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldFactory;

/** An experiment, checked and written out as jobs. It needs no file but those of saved agents. */
public final class Plan {
  /** The shields that the experiment was given, by name. A stored plan has only the names. */
  final Map<String, ShieldFactory> shields = new HashMap<>();

  GivenShapes shapes = GivenShapes.NONE;

  private final Content plan;
  private final Map<String, TaskSystem> systems = new LinkedHashMap<>();
  private final Map<String, Trial> byId = new HashMap<>();

  /**
   * The stored form.
   *
   * @param partition whether the systems are the CPUs of one machine
   * @param leftOut which agents refused which system, and why
   * @param givenTo the names of the settings that the user gave, by agent
   */
  record Content(
      String name,
      String description,
      List<JsonNode> systems,
      List<String> givenSettings,
      List<Trial> trials,
      List<OptimumJob> optima,
      @JsonSetter(nulls = Nulls.AS_EMPTY) boolean partition,
      @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> leftOut,
      @JsonSetter(nulls = Nulls.AS_EMPTY) Map<String, List<String>> givenTo) {}

  Plan(Content plan, List<TaskSystem> parsed) {
    this.plan = plan;
    parsed.forEach(system -> systems.put(system.name(), system));
    plan.trials.forEach(trial -> byId.put(trial.id(), trial));
  }

  static Optional<Plan> load(Path file) {
    return Stored.read(file, "plan", Content.class)
        .map(
            plan ->
                new Plan(
                    plan,
                    plan.systems.stream()
                        .map(tree -> TaskSystems.parse(tree.toString(), file.toString(), w -> {}))
                        .toList()))
        .filter(it -> it.jobs().stream().allMatch(job -> it.systems.containsKey(job.system())));
  }

  void save(Path file) {
    Stored.write(file, "plan", plan);
  }

  /** Returns the title. */
  public String name() {
    return plan.name;
  }

  /** Returns the user's note, which may be empty. */
  public String description() {
    return plan.description;
  }

  /** Returns the systems in the order given. */
  public Collection<TaskSystem> systems() {
    return systems.values();
  }

  /** Returns the system that a job works on. */
  public TaskSystem system(Work job) {
    TaskSystem system = Objects.requireNonNull(systems.get(job.system()));
    boolean free = job instanceof Trial trial && trial.current() && switchesFreely(trial.agent());
    return free ? system.withSwitchTime(0).withDecisionTime(0) : system;
  }

  /**
   * Returns whether a current scheduler is run with no switch or decision time. A flight
   * controller's loop calls its jobs as functions, and the times in the file may well be those of
   * our own deciding. To charge it those would show a gain that is not real.
   */
  public static boolean switchesFreely(String current) {
    return FlightRule.named(current).isPresent();
  }

  /** Returns the names of the settings that the user gave to any agent. */
  public List<String> givenSettings() {
    return plan.givenSettings;
  }

  /** Returns the names of the settings that the user gave to one agent, if the plan says. */
  public List<String> givenTo(String agent) {
    return plan.givenTo.getOrDefault(agent, List.of());
  }

  /** Returns whether the systems are the CPUs of one machine, so that their costs add up. */
  public boolean partition() {
    return plan.partition;
  }

  /** Returns a sentence for each agent that refused a system. */
  public List<String> leftOut() {
    return plan.leftOut;
  }

  /** Returns the trials by system, agent, shield and seed. */
  public List<Trial> trials() {
    return plan.trials;
  }

  /** Returns at most one job per system. */
  public List<OptimumJob> optima() {
    return plan.optima;
  }

  /** Returns the trials, then the optima. */
  public List<Work> jobs() {
    return Stream.<Work>concat(plan.trials.stream(), plan.optima.stream()).toList();
  }

  Optional<Trial> guide(Work job) {
    return job instanceof Trial trial
        ? Optional.ofNullable(byId.get(trial.guide()))
        : Optional.empty();
  }

  ShieldFactory shield(Trial trial) {
    return Optional.ofNullable(shields.get(trial.shield()))
        .orElseGet(() -> ShieldFactory.named(trial.shield()));
  }
}
