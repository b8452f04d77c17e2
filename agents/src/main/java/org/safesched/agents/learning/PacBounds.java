package org.safesched.agents.learning;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;

/**
 * The paper's formulas for how long it takes to learn a model that is probably approximately
 * correct (PAC): within ε of the truth, with probability at least 1 - γ. Only {@link #samples} is a
 * guarantee, and each other method says why it is not.
 */
public final class PacBounds {
  private PacBounds() {}

  /**
   * Returns how many samples of each distribution bring every probability within ε of the truth,
   * with probability at least 1 - γ. The paper counts the possible inter-arrival times alone, and
   * this takes the larger of those and the computation times.
   */
  public static long samples(Structure structure, double epsilon, double gamma) {
    requireFraction("epsilon", epsilon);
    requireFraction("gamma", gamma);
    int domain = 1;
    for (TaskStructure task : structure.tasks()) {
      domain = Math.max(domain, Math.max(task.computation().size(), task.interarrival().size()));
    }
    double logarithm = Math.log(4.0 * domain * structure.size()) - Math.log(gamma);
    return (long) (domain * Math.ceil(logarithm / (2 * epsilon * epsilon)));
  }

  /**
   * Returns the paper's bound on the ticks, for soft tasks alone or a system that is good for
   * efficient sampling with some K. It ignores first arrivals: {@link PacPlan#maxTicks} does not.
   */
  public static double steps(Structure structure, double epsilon, double gamma, long k) {
    int longest =
        structure.tasks().stream().mapToInt(task -> task.interarrival().max()).max().orElse(1);
    double phase = (double) longest * samples(structure, epsilon, gamma);
    int soft = structure.softTasks().length;
    return soft == structure.size() ? soft * phase : phase + soft * (phase + k);
  }

  /**
   * Returns the paper's η, its distance between the MDPs of two ε-close systems. Transitions carry
   * conditional probabilities, which can move by much more.
   */
  public static double eta(TaskSystem system, double epsilon) {
    requireFraction("epsilon", epsilon);
    double greatest = Math.min(1, probabilities(system).max().orElse(1) + epsilon);
    return Math.pow(greatest, 2 * system.size()) - Math.pow(greatest - epsilon, 2 * system.size());
  }

  /**
   * Returns the paper's ε for planning on the model to lose at most β. It skips η, and does not
   * scale with the costs. For the number of states this takes the product of the tasks' own.
   */
  public static double epsilonFor(TaskSystem system, double beta) {
    requireFraction("beta", beta);
    double states = 1;
    for (Task task : system.tasks()) {
      double longest = Math.min(task.computation().support().max(), task.deadline());
      double pending = longest * task.deadline() - longest * (longest - 1) / 2;
      states *= task.firstArrival() + task.interarrival().support().max() - 1 + pending;
    }
    double least = probabilities(system).filter(p -> p > 0).min().orElse(1);
    return beta * least / (8 * states + beta * least);
  }

  private static DoubleStream probabilities(TaskSystem system) {
    return system.tasks().stream()
        .flatMap(task -> Stream.of(task.computation(), task.interarrival()))
        .flatMapToDouble(
            time -> IntStream.range(0, time.support().size()).mapToDouble(time::probabilityAt));
  }

  private static void requireFraction(String name, double value) {
    if (!(value > 0 && value < 1)) {
      throw new InputException(
          "%s %s is out of range. Use a number between 0 and 1, such as 0.05."
              .formatted(name, value));
    }
  }
}
