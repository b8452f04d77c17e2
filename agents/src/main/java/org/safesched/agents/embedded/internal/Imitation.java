package org.safesched.agents.embedded.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Fits tables to any agent's play (behaviour cloning). The teacher plays one ordinary run, so it
 * may have a memory or search. The loss is the cross-entropy of its choices under a softmax of the
 * scores.
 */
final class Imitation {
  private static final int PARTS = 8;
  private static final int PASSES = 4;
  private static final int STEPS_PER_NOTICE = 64;
  private static final int FEWEST_UPDATES = 400;
  private static final double RATE = 0.03;

  /** The doubt that is cast on each lesson, so that races can still overturn what was learnt. */
  private static final double SMOOTHING = 0.02;

  /**
   * A decision: each owner's row among its own, the candidates, and the number of the chosen one.
   */
  @SuppressWarnings("ArrayRecordComponent") // Lessons are never compared or changed.
  private record Lesson(char[] rows, char[] candidates, int chosen) {}

  private final TaskSystem system;
  private final ActionFilter shield;
  private final LookupTables cuts;
  private final int mostLessons;

  /** The lessons in each part of a batch. Updating many tasks is dear, so they get more at once. */
  private final int perPart;

  private final List<Lesson> lessons = new ArrayList<>();
  private long ticks;
  private long hardMisses;

  /** Prepares for tables that are cut like the given ones. */
  Imitation(TaskSystem system, ActionFilter shield, LookupTables cuts, int mostLessons) {
    this.system = system;
    this.shield = shield;
    this.cuts = cuts;
    this.mostLessons = mostLessons;
    perPart = Math.max(32, Math.min(128, 4 * system.size() / 3));
  }

  /** Watches a teacher until it has given enough lessons, or played so many ticks. */
  void watch(Agent teacher, long mostTicks, long seed, Progress.Stage stage) {
    Runner runner =
        new Runner(new Simulator(system, seed), shield.copy(), teacher.placement(), seed);
    Pupil pupil = new Pupil(teacher);
    teacher.start(Rng.derive(seed, "agent"));
    for (long steps = 0; ticks < mostTicks && lessons.size() < mostLessons; steps++) {
      ticks += runner.advance(pupil, Integer.MAX_VALUE).ticks();
      if (steps % STEPS_PER_NOTICE == 0) {
        long byLessons = (long) ((double) mostTicks * lessons.size() / mostLessons);
        stage.update(Math.min(mostTicks, Math.max(ticks, byLessons)));
      }
    }
    stage.update(mostTicks);
    hardMisses = runner.hardMisses();
  }

  long ticks() {
    return ticks;
  }

  long hardMisses() {
    return hardMisses;
  }

  /** Teaches what was seen. */
  void teach(TableLearner learner, long seed, Workers workers) {
    if (lessons.isEmpty()) {
      return;
    }
    List<Pushes> batch =
        IntStream.range(0, PARTS).mapToObj(k -> new Pushes(learner.tables, perPart)).toList();
    List<LookupPolicy> policies =
        IntStream.range(0, PARTS).mapToObj(k -> new LookupPolicy(learner.tables)).toList();
    float unit = RowParts.scoreUnit(learner.tables);
    int updates = Math.max(FEWEST_UPDATES, PASSES * lessons.size() / (PARTS * perPart));
    for (int update = 0; update < updates; update++) {
      long own = Rng.derive(seed, update);
      workers.forEach(
          PARTS, k -> study(policies.get(k), batch.get(k), unit, new Rng(Rng.derive(own, k))));
      workers.forEach(learner.owners(), learner.step(batch, RATE * (updates - update) / updates));
    }
  }

  private void study(LookupPolicy policy, Pushes pushes, float unit, Rng rng) {
    pushes.count = 0;
    double[] odds = new double[policy.candidates.length];
    while (pushes.count < perPart) {
      Lesson lesson = lessons.get(rng.nextInt(lessons.size()));
      for (int owner = 0; owner < policy.rows.length; owner++) {
        policy.rows[owner] = cuts.first[owner] + lesson.rows[owner];
      }
      policy.count = lesson.candidates.length;
      for (int k = 0; k < policy.count; k++) {
        policy.candidates[k] = lesson.candidates[k];
      }
      int top = policy.scores[policy.score()];
      double total = 0;
      for (int k = 0; k < policy.count; k++) {
        odds[k] = odds(unit * (float) (top - policy.scores[k]));
        total += odds[k];
      }
      int decision = pushes.note(policy);
      for (int k = 0; k < policy.count; k++) {
        double slope =
            odds[k] / total - (k == lesson.chosen ? 1 - SMOOTHING : 0) - SMOOTHING / policy.count;
        pushes.push(decision, policy.candidates[k], (float) slope / (PARTS * perPart));
      }
    }
  }

  /** Returns about e to the minus lead, as (1 - lead / 16) to the 16th, which is 0 far behind. */
  private static double odds(float lead) {
    double odds = Math.max(0, 1 - lead / 16);
    for (int k = 0; k < 4; k++) {
      odds *= odds;
    }
    return odds;
  }

  /** Plays as the teacher, and notes its choices where the tables would be asked for theirs. */
  private final class Pupil implements Agent {
    private final Agent teacher;
    private final ActionFilter own = shield.copy();
    private final LookupPolicy policy = new LookupPolicy(cuts);
    private final ActionMask safe = new ActionMask(cuts.axes.length);
    private int last = -1;

    /** The ticks for which the tables would keep to the last choice. */
    private int stands;

    Pupil(Agent teacher) {
      this.teacher = teacher;
    }

    @Override
    public int act(State state, ActionMask allowed) {
      if (teacher.placement() == Placement.MASK) {
        safe.copyFrom(allowed);
      } else {
        own.allowed(state, safe);
      }
      int choice = teacher.act(state, allowed);
      if (safe.allows(choice) && (stands <= 0 || choice != last)) {
        policy.list(state, safe);
        note(choice);
        stands = policy.holdFor(state, choice);
        last = choice;
      }
      return choice;
    }

    private void note(int choice) {
      int chosen = -1;
      char[] candidates = new char[policy.count];
      for (int k = 0; k < candidates.length; k++) {
        int action = policy.candidates[k];
        candidates[k] = (char) action;
        boolean standsIn = !cuts.commits && hard(action) && hard(choice);
        chosen = action == choice || standsIn ? k : chosen;
      }
      if (chosen >= 0 && candidates.length > 1) {
        char[] rows = new char[policy.rows.length];
        for (int owner = 0; owner < rows.length; owner++) {
          rows[owner] = (char) (policy.rows[owner] - cuts.first[owner]);
        }
        lessons.add(new Lesson(rows, candidates, chosen));
      }
    }

    private boolean hard(int action) {
      return action < cuts.axes.length && cuts.axes[action].task.hard();
    }

    @Override
    public int holdFor(State state, int action) {
      return teacher.holdFor(state, action);
    }

    @Override
    public void observe(Tick tick, State next) {
      stands = tick.endedAtEvent() ? 0 : stands - tick.ticks();
      teacher.observe(tick, next);
    }
  }
}
