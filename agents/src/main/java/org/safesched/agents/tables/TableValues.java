package org.safesched.agents.tables;

import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.Policy;
import org.safesched.agents.internal.Admission;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * Values actions through their afterstates. It finds the afterstate of idling once, and for each
 * job only the entries that running it would change.
 */
final class TableValues implements GreedyAgent.Learnt {
  private static final double HARD_MISS_FACTOR = 20;

  private final Layout layout;
  private final float[] weights;
  private final int[] cells;
  private final int[] located;
  private final double[] finishingLess;

  /** Per task, what a miss counts as. Only without a shield can a hard task meet it. */
  private final double[] missCosts;

  private Advice advice;
  private Admission adviser;
  private int advised;

  TableValues(Layout layout, float[] weights, Advice advice) {
    this.layout = layout;
    this.weights = weights;
    this.advice = advice;
    adviser = new Admission(layout.system, advice.margins());
    cells = new int[layout.cells.length];
    located = new int[layout.tuples.count()];
    finishingLess = new double[cells.length + 1];
    missCosts =
        layout.system.tasks().stream()
            .mapToDouble(task -> task.hard() ? hardPenalty(layout) : task.cost())
            .toArray();
  }

  /** Far less than other learners use: entries are shared, and would carry it into safe states. */
  private static double hardPenalty(Layout layout) {
    return HARD_MISS_FACTOR * layout.system.structure().costScale();
  }

  void follow(Advice next) {
    if (!next.margins().equals(advice.margins())) {
      adviser = new Admission(layout.system, next.margins());
    }
    advice = next;
  }

  @Override
  public void costs(State state, ActionMask actions, double[] out) {
    double ofIdling = 0;
    for (int task = 0; task < cells.length; task++) {
      TaskCells own = layout.cells[task];
      int age = state.age(task) + 1;
      boolean alive = state.canFinish(task);
      cells[task] = alive ? own.withJob(age, state.work(task)) : own.withoutJob(age);
      ofIdling += alive && !own.hasJob(cells[task]) ? missCosts[task] : 0;
    }
    layout.tuples.locate(cells, located);
    float sum = 0;
    for (int entry : located) {
      sum += weights[entry];
    }
    ofIdling += sum;
    advised = advice.weight() > 0 ? adviser.act(state, actions) : -1;
    for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
      finishingLess[action] = 0;
      boolean useful = action < cells.length && state.canFinish(action);
      out[action] = ofIdling + (useful ? changePerTick(state, action) : 0) + handicap(action);
    }
  }

  @Override
  public Policy greedy(int tasks) {
    return advice.weight() == Advice.DECISIVE ? adviser : GreedyAgent.Learnt.super.greedy(tasks);
  }

  /** Returns an action's cost from the last {@link #costs} as the tables alone see it. */
  double unadvised(int action, double[] costs) {
    return costs[action] - handicap(action);
  }

  private double handicap(int action) {
    return action == advised ? 0 : advice.weight();
  }

  /** Returns what the jobs that can no longer finish will cost at their deadlines. */
  double lost(State state) {
    double lost = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      lost += state.canFinish(task) ? 0 : missCosts[task];
    }
    return lost;
  }

  double costOf(Tick tick) {
    return tick.cost() + (tick.hardMisses() == 0 ? 0 : tick.hardMisses() * hardPenalty(layout));
  }

  @Override
  public double finishingLess(int action) {
    return finishingLess[action];
  }

  /** Writes the entries of the afterstate that an action led to from the state last valued. */
  void locateAfter(int task, int age, int work, boolean finished, int[] out) {
    System.arraycopy(located, 0, out, 0, located.length);
    if (task < cells.length) {
      TaskCells own = layout.cells[task];
      int cell = finished ? own.withoutJob(age) : own.withJob(age, work);
      layout.tuples.move(out, task, cell - cells[task]);
    }
  }

  /** Where cells are coarse, one tick changes none: it counts as its share of a longer run. */
  private double changePerTick(State state, int task) {
    TaskCells own = layout.cells[task];
    int work = state.work(task);
    int ticks = Math.min(own.quantum(work), state.timeLeft(task));
    int age = state.age(task) + ticks;
    double finishes = own.finishes(work, ticks);
    double ifSo = finishes > 0 ? move(task, own.withoutJob(age)) : 0;
    double ifNot = finishes < 1 ? loseOrMove(task, own.withJob(age, work + ticks)) : 0;
    finishingLess[task] = ticks == 1 && finishes > 0 && finishes < 1 ? ifNot - ifSo : 0;
    double change = finishes * ifSo + (1 - finishes) * ifNot;
    return (change - loseOrMove(task, own.withJob(age, work))) / ticks;
  }

  private double loseOrMove(int task, int cell) {
    TaskCells own = layout.cells[task];
    return move(task, cell) + (own.hasJob(cell) ? 0 : missCosts[task]);
  }

  private float move(int task, int cell) {
    if (cell == cells[task]) {
      return 0;
    }
    return layout.tuples.change(weights, located, task, cell - cells[task]);
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    advice.write(out);
    NumberArrays.write(out, weights);
  }
}
