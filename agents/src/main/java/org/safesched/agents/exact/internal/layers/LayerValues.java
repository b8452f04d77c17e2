package org.safesched.agents.exact.internal.layers;

import java.util.Arrays;
import org.safesched.agents.exact.internal.slots.Cursor;
import org.safesched.agents.exact.internal.slots.Moves;
import org.safesched.env.State;
import org.safesched.env.internal.kernel.Edges;

/** The values of every layer at once, from which each action's regret follows. */
final class LayerValues {
  private final Layers layers;

  /** By time, the values of the layer that follows. */
  private final float[][] values;

  LayerValues(Layers layers) {
    this.layers = layers;
    values = new float[layers.count][];
  }

  void keep(int time, double[][] next) {
    int cells = layers.row(time + 1).size;
    float[] kept = new float[layers.rows(time + 1) * cells];
    for (int row = 0; row < kept.length / cells; row++) {
      for (int cell = 0; cell < cells; cell++) {
        kept[row * cells + cell] = (float) (next[row][cell] - next[0][0]);
      }
    }
    values[time] = kept;
  }

  double[] regrets(State state) {
    double[] regrets = new double[state.size() + 1];
    int time = layers.layerOf(state);
    int hard = time < 0 ? -1 : layers.hard.rankOf(state);
    if (hard < 0) {
      return regrets;
    }
    // The inner tasks vary fastest, so one cursor over all soft tasks numbers rows and cells alike.
    PhasedTask[] tasks = Arrays.copyOf(layers.inner, layers.inner.length + layers.outer.length);
    System.arraycopy(layers.outer, 0, tasks, layers.inner.length, layers.outer.length);
    Moves[] steps = Layers.steps(tasks, time);
    Cursor soft = new Cursor(steps, Layers.indexOf(tasks, time, state));
    int stride = Moves.nextProduct(steps);
    Arrays.fill(regrets, Double.NEGATIVE_INFINITY);
    int end = layers.hard.endOfChoices(time, hard);
    for (int choice = layers.hard.firstChoice(time, hard); choice < end; choice++) {
      int action = layers.hard.action(choice);
      regrets[action] = expected(time, choice, stride, soft.waited());
      for (int k = 0; action == state.size() && k < tasks.length; k++) {
        regrets[soft.action(k)] =
            soft.canRun(k)
                ? soft.expectedSaving(k)
                    + soft.chance(k) * expected(time, choice, stride, soft.finished(k))
                    + (1 - soft.chance(k)) * expected(time, choice, stride, soft.unfinished(k))
                : regrets[action];
      }
    }
    double best = Arrays.stream(regrets).max().orElseThrow();
    Arrays.setAll(regrets, action -> best - regrets[action]);
    return regrets;
  }

  private double expected(int time, int choice, int stride, int soft) {
    Edges outcomes = layers.hard.outcomes;
    double sum = 0;
    for (int edge = outcomes.start(choice); edge < outcomes.end(choice); edge++) {
      sum += outcomes.probabilities[edge] * values[time][outcomes.targets[edge] * stride + soft];
    }
    return sum;
  }
}
