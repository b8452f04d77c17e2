package org.safesched.training.internal.experiment;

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
    boolean keepAgent)
    implements Job {

  /** Checks the ids, which become the names of files. */
  public Trial {
    Digest.check(id);
    Digest.check(agentId);
  }

  @Override
  public String describe() {
    return "%s on %s, shield %s, seed %s".formatted(label, system, shield, seed);
  }
}
