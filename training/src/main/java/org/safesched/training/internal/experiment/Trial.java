package org.safesched.training.internal.experiment;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import java.util.Map;

/**
 * One agent, made once and evaluated once.
 *
 * @param agentId a digest of everything that decides the agent, so not of its evaluation
 * @param label the agent's name with what sets it apart from others of that name
 * @param learnTicks how long a model is learnt for the agent to believe; 0 gives it the true one
 * @param curveTicks the length of each evaluation on the learning curve; 0 for no curve
 * @param settings all of them, defaults included
 * @param guide the id of the trial whose agent guides this one, or empty
 * @param loadFrom the folder of a saved agent to evaluate, or empty
 * @param keepAgent whether a trained agent stays on disk after its evaluation
 * @param current whether this is the scheduler that the system runs today
 * @param mostSteps how often the agent may be asked before its ticks are cut short; 0 for no limit
 * @param exact whether its cost is to be worked out exactly, where that can be done
 * @param evaluationSeed the one seed of its jobs, or none if that is the seed of its training
 */
public record Trial(
    String id,
    String agentId,
    String system,
    String agent,
    String label,
    String shield,
    long seed,
    long ticks,
    long learnTicks,
    long curveTicks,
    Map<String, Object> settings,
    String guide,
    String loadFrom,
    boolean keepAgent,
    @JsonSetter(nulls = Nulls.AS_EMPTY) boolean current,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long mostSteps,
    @JsonSetter(nulls = Nulls.AS_EMPTY) boolean exact,
    @JsonSetter(nulls = Nulls.AS_EMPTY) List<Long> evaluationSeed)
    implements Work {

  /** Checks the ids, which become the names of files. */
  public Trial {
    Digest.check(id);
    Digest.check(agentId);
  }

  /** Returns the seed of the jobs that it is evaluated on. */
  public long jobSeed() {
    return evaluationSeed.isEmpty() ? seed : evaluationSeed.get(0);
  }

  /** Returns the trial of the same agent under another evaluation, which has another id. */
  Trial evaluated(boolean exactly, List<Long> jobs, List<Long> guidesJobs, boolean keep) {
    return new Trial(
        idOf(id, exactly, jobs),
        agentId,
        system,
        agent,
        label,
        shield,
        seed,
        ticks,
        learnTicks,
        curveTicks,
        settings,
        guide.isEmpty() ? "" : idOf(guide, exactly, guidesJobs),
        loadFrom,
        keepAgent || keep,
        current,
        mostSteps,
        exactly,
        jobs);
  }

  private static String idOf(String plain, boolean exactly, List<Long> jobs) {
    return exactly || !jobs.isEmpty() ? Digest.of(plain, exactly, jobs) : plain;
  }

  @Override
  public String describe() {
    return "%s on %s, shield %s, seed %s".formatted(label, system, shield, seed)
        + (evaluationSeed.isEmpty() ? "" : ", evaluation seed " + jobSeed());
  }
}
