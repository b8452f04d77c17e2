package org.safesched.agents.learning;

import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.safesched.agents.learning.SamplingConditions.Answer;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * A plan for learning a system's probabilities to a given accuracy and confidence. It names the
 * strongest of the paper's learners that applies, and the samples that it needs. {@link
 * Learning#pac} carries it out.
 */
public final class PacPlan {
  /** The paper's learners, from the strongest. */
  public enum Learner {
    /** There are no hard tasks. Each soft task in turn has the CPU to itself. */
    SOFT_ONLY,
    /** Each soft task in turn has all its jobs finished beside the hard ones. */
    EFFICIENT_SAMPLING,
    /** Each soft task in turn has those jobs finished that can be guaranteed on arrival. */
    SAMPLING
  }

  final SamplingConditions sampling;
  final double epsilon;
  final double gamma;
  private final Learner learner;
  private final long samples;

  private PacPlan(SamplingConditions sampling, double epsilon, double gamma) {
    this.sampling = sampling;
    this.epsilon = epsilon;
    this.gamma = gamma;
    samples = PacBounds.samples(sampling.structure, epsilon, gamma);
    if (sampling.goodForEfficientSampling() != Answer.YES) {
      learner = Learner.SAMPLING;
    } else {
      learner =
          sampling.structure.hardTasks().length == 0
              ? Learner.SOFT_ONLY
              : Learner.EFFICIENT_SAMPLING;
    }
  }

  /**
   * Plans to bring every probability within ε of the truth, with probability at least 1 - γ.
   *
   * @throws RefusedException if no learner applies, naming each task that is in the way
   */
  public static PacPlan of(SamplingConditions sampling, double epsilon, double gamma) {
    PacPlan plan = new PacPlan(sampling, epsilon, gamma);
    if (sampling.goodForSampling() != Answer.YES) {
      throw new RefusedException(
          sampling.softTasks().stream()
              .filter(task -> task.goodForSampling() != Answer.YES)
              .map(
                  task ->
                      "task \"%s\": %s"
                          .formatted(sampling.structure.task(task.index()).name(), task.reason()))
              .collect(
                  Collectors.joining(
                      " ",
                      "no PAC learner applies: ",
                      " Learn for a number of ticks instead (--ticks).")));
    }
    return plan;
  }

  /** Returns the learner. */
  public Learner learner() {
    return learner;
  }

  /** Returns how many samples it takes of each distribution. */
  public long samples() {
    return samples;
  }

  /**
   * Returns the ticks that it needs at worst, where there is a bound. Each soft task waits for the
   * hard backlog to clear and for its next job, and then yields a sample in every gap. Arrivals and
   * hard jobs are sampled meanwhile.
   */
  public OptionalDouble maxTicks() {
    Structure structure = sampling.structure;
    long backlog = HardFirst.busyPeriod(structure, true);
    boolean waits = structure.softTasks().length > 0;
    if (learner == Learner.SAMPLING || (waits && backlog == HardFirst.ENDLESS)) {
      return OptionalDouble.empty();
    }
    double started = 0;
    double inTurn = 0;
    double meanwhile = 0;
    for (TaskStructure task : structure.tasks()) {
      double own = (samples + 1.0) * task.interarrival().max();
      started = Math.max(started, task.firstArrival());
      inTurn += task.hard() ? 0 : backlog + own;
      meanwhile = Math.max(meanwhile, own);
    }
    return OptionalDouble.of(started + Math.max(inTurn, meanwhile));
  }

  /** Returns {@link PacBounds#steps} with this system's K, where that applies. */
  public OptionalDouble paperSteps() {
    long k =
        sampling.softTasks().stream().mapToLong(SamplingConditions.SoftTask::k).max().orElse(0);
    return learner == Learner.SAMPLING
        ? OptionalDouble.empty()
        : OptionalDouble.of(PacBounds.steps(sampling.structure, epsilon, gamma, k));
  }

  /** Returns ticks that it cannot do with less than. */
  double fewestTicks() {
    double inTurn = 0;
    double meanwhile = 0;
    for (TaskStructure task : sampling.structure.tasks()) {
      double own = (samples - 1.0) * task.interarrival().min();
      inTurn += task.hard() ? 0 : own;
      meanwhile = Math.max(meanwhile, own);
    }
    return Math.max(inTurn, meanwhile);
  }
}
