package org.safesched.training.internal.report;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.explain.Explainer;
import org.safesched.training.internal.explain.Explanation;

/**
 * Explains a ranking's winner against the best of the fixed rules that are not the winner.
 *
 * @param haste what the usual lengths of the runs and the races are divided by
 * @param objects the labels of agents that were given as objects, which cannot be run again
 */
public record Rivalry(int haste, Set<String> objects, Progress progress) {
  /** A slow winner plays this share of its trial again. */
  private static final int SHARE_OF_TRIAL = 4;

  /** A quick comparison has no time to explain a larger system. */
  private static final int MOST_TASKS_IN_HASTE = 32;

  /** Returns the folder's explanation. If it has none, one is made where a rivalry is given. */
  static Optional<ExplanationView> explain(
      ResultFolder folder, Ranking ranking, @Nullable Rivalry rivalry) {
    Entry winner = ranking.leader;
    Set<String> rules =
        Baselines.factories().stream().map(AgentFactory::name).collect(Collectors.toSet());
    return ranking.entries.stream()
        .filter(
            it ->
                it != winner
                    && it.rank > 0
                    && rules.contains(it.first.agent())
                    && it.first.shield().equals(winner.first.shield()))
        .findFirst()
        .flatMap(
            rule ->
                folder
                    .explanation(winner.first, rule.first, Explanation.class)
                    .or(
                        () ->
                            rivalry == null ? Optional.empty() : rivalry.make(folder, winner, rule))
                    .map(
                        found ->
                            new ExplanationView(ranking.system, winner.name, rule.name, found)));
  }

  private Optional<Explanation> make(ResultFolder folder, Entry winner, Entry rule) {
    AgentContext context = folder.evaluationOf(winner.first).withProgress(progress);
    if (objects.contains(winner.first.label())
        || objects.contains(rule.first.label())
        || Pace.nearlyFull(context.system())
        || (haste > 1 && context.system().size() > MOST_TASKS_IN_HASTE)) {
      return Optional.empty();
    }
    long ticks =
        Math.min(
            Explainer.usualTicks(context.system()) / haste,
            Math.min(
                rule.ticks(),
                winner.ticks() < rule.ticks() ? winner.ticks() / SHARE_OF_TRIAL : winner.ticks()));
    // Races cost in proportion to the run that they explain, however short a user made that.
    long steps =
        Math.min(
            Explainer.USUAL_STEPS / haste,
            (long) (20 * (double) ticks * Pace.jobsPerTick(context.system())));
    Explanation found =
        new Explainer(context, Math.max(1, ticks), Math.max(1, steps))
            .explain(folder.agent(winner.first), folder.agent(rule.first));
    folder.storeExplanation(winner.first, rule.first, found);
    return Optional.of(found);
  }
}
