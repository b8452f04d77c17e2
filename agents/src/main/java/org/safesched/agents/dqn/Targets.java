package org.safesched.agents.dqn;

import org.safesched.env.State;

/** Computes what a batch of transitions should be worth, and how far the network is from that. */
final class Targets {
  private final DqnSettings settings;
  private final Replay replay;
  private final long[] ends;
  private final int[] actions;

  // Each start and its choices are copied, since the replay moves on during an update.
  private final int[][] starts;
  private final int[] systems;
  private final int[] choices;

  private final int[] choiceCounts;
  private final double[] discounts;
  private final double[] values;

  /** The mean of the latest batch's predictions. */
  double predicted;

  /** The mean size of the latest batch's errors. */
  double errorSize;

  /** The mean of target less prediction in the latest batch, clipped as the loss clips it. */
  double error;

  /** The mean of the discounted ticks in the latest batch's first transitions. */
  double span;

  Targets(DqnSettings settings, Replay replay) {
    this.settings = settings;
    this.replay = replay;
    starts = new int[settings.batch()][replay.stateLength()];
    systems = new int[settings.batch()];
    ends = new long[settings.batch()];
    actions = new int[settings.batch()];
    choices = new int[settings.batch() * replay.actions()];
    choiceCounts = new int[settings.batch()];
    discounts = new double[settings.batch()];
    values = new double[settings.batch()];
  }

  /** Makes a transition a row of the batch, and sums the rewards from it on. */
  void sumRewards(int row, long first, double centre) {
    replay.copyState(first, starts[row]);
    systems[row] = replay.system(first);
    span = (row == 0 ? 0 : span) + replay.span(first) / values.length;
    actions[row] = replay.action(first);
    choiceCounts[row] = replay.choices(first, choices, row * replay.actions());
    values[row] = 0;
    discounts[row] = 1;
    long transition = first;
    for (int step = 0; step < settings.returnSteps() && transition >= 0; step++) {
      values[row] += discounts[row] * replay.reward(transition, centre);
      discounts[row] *= replay.discount(transition);
      ends[row] = transition;
      transition = replay.successor(transition);
    }
  }

  /** Returns the state in which a row's action was taken, until the next call. */
  State start(int row) {
    return replay.state(systems[row], starts[row]);
  }

  /** Returns the state after the last reward in a row's sum, until the next call. */
  State end(int row) {
    return replay.next(ends[row]);
  }

  /** Adds the value of the best allowed action at each end: one network picks, another values. */
  void bootstrap(Inputs layout, float[] picking, float[] valuing) {
    for (int row = 0; row < values.length; row++) {
      if (settings.centresAdvantages()) {
        values[row] += discounts[row] * layout.stateValue(valuing, row);
        continue;
      }
      int best = -1;
      for (int action = 0; action < replay.actions(); action++) {
        if (replay.allowsNext(ends[row], action)
            && (best < 0
                || layout.advantage(picking, row, action) > layout.advantage(picking, row, best))) {
          best = action;
        }
      }
      values[row] += discounts[row] * layout.value(valuing, row, best);
    }
  }

  /** Asks that the value of each row's action be its target, given the outputs at the starts. */
  void ask(Inputs layout, float[] outputs, Regression into) {
    predicted = 0;
    errorSize = 0;
    error = 0;
    int rows = values.length;
    for (int row = 0; row < rows; row++) {
      into.add(layout.placeOf(row, actions[row]), 1);
      if (settings.dueling()) {
        layout.addStateValue(row, into);
      }
      into.add(favourite(layout, outputs, row), -1);
      into.aimAt(values[row]);
      double off = into.error(row, outputs);
      predicted += (values[row] + off) / rows;
      errorSize += Math.abs(off) / rows;
      error -= into.slope(off) / rows;
    }
  }

  /** Returns the output of the best choice at a row's start if advantages are centred, or -1. */
  private int favourite(Inputs layout, float[] outputs, int row) {
    int best = -1;
    for (int k = 0; k < choiceCounts[row]; k++) {
      int place = layout.placeOf(row, choices[row * replay.actions() + k]);
      best = place >= 0 && (best < 0 || outputs[place] > outputs[best]) ? place : best;
    }
    return best;
  }
}
