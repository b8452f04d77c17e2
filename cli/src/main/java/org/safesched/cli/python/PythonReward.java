package org.safesched.cli.python;

import java.nio.DoubleBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.agents.internal.BatchReward;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** A Python function of transitions, as one training's reward. */
final class PythonReward implements BatchReward {
  private final PythonFunctions.Line line;
  private final Question question = new Question();
  private @Nullable JobCounts counts;
  private int asked;
  private int played;
  private int ticks;
  private int hardMisses;
  private double cost;

  PythonReward(PythonFunctions.Line line) {
    this.line = line;
  }

  @Override
  public String name() {
    return BatchObservation.PYTHON;
  }

  @Override
  public String description() {
    return "Computed in Python.";
  }

  @Override
  public double of(Tick tick, State next) {
    return 0;
  }

  @Override
  public void begin(State before, int action) {
    if (counts == null) {
      counts = new JobCounts(1, before.size());
    }
    counts.clear();
    question.add(before);
    asked = action;
    ticks = 0;
    hardMisses = 0;
    cost = 0;
  }

  @Override
  public void add(Tick stretch) {
    Objects.requireNonNull(counts).add(0, stretch);
    played = ticks == 0 ? stretch.action() : played;
    ticks += stretch.ticks();
    hardMisses += stretch.hardMisses();
    cost += stretch.cost();
  }

  @Override
  public void end(State after) {
    question.add(after);
    question.add(Objects.requireNonNull(counts).counts);
    question.add(asked);
    question.add(played);
    question.add(ticks);
    question.add(hardMisses);
    question.addDouble(cost);
  }

  @Override
  public double[] settle() {
    DoubleBuffer answer = question.ask(line, "reward").asDoubleBuffer();
    double[] rewards = new double[answer.remaining()];
    answer.get(rewards);
    return rewards;
  }
}
