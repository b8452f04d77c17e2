package org.safesched.agents.embedded.internal;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.safesched.agents.internal.Workers;
import org.safesched.agents.internal.races.GoingPrice;
import org.safesched.agents.internal.races.Lane;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;

/**
 * Improves tables by a policy gradient on races. The races of an update are run on a fixed number
 * of streams of jobs, so any number of threads agree.
 */
final class Racing {
  private static final int STREAMS = 8;
  private static final double RATE = 0.013;

  /**
   * The weight of the entropy bonus at the end, in mean results of a race. It starts 5 times as
   * high.
   */
  private static final double ENTROPY = 0.06;

  /** The share of the going price that left-over work is charged, as some of it finds idle time. */
  private static final double CHARGED = 0.7;

  /** The mean size of a race's result is taken over about so many updates. */
  private static final int REMEMBERED = 80;

  /** Updating so many rows takes about as long as simulating one step for one task. */
  private static final double TASK_STEPS_PER_ROW = 6;

  private final TableLearner learner;
  private final List<Heats> streams;

  /** The tables that the races play, which lag one update behind the learner's. */
  private final LookupTables played;

  private long updates;
  private double meanStake;

  Racing(TaskSystem system, ActionFilter shield, TableLearner learner, long seed) {
    this.learner = learner;
    played = learner.tables.copy();
    GoingPrice going = GoingPrice.of(system);
    Race.Appraisal price = ticks -> CHARGED * going.ofTicks(ticks);
    var tariff = Lane.Tariff.ofMisses(system.structure().hardMissPenalty());
    streams =
        IntStream.range(0, STREAMS)
            .mapToObj(
                k -> {
                  // The two lanes seldom take turns, so they can share what a shield remembers.
                  ActionFilter own = shield.copy();
                  var course = new Race.Course(system, () -> own, tariff);
                  return new Heats(course, price, played, Rng.derive(seed, k));
                })
            .toList();
  }

  /**
   * Runs one batch of races, with a share of the training yet to come. Meanwhile it learns from the
   * batch before, in small pieces that keep the threads busy until the longest stream has ended.
   */
  void update(double rest, Workers workers) {
    double perCost = meanStake > 0 ? 1 / meanStake : 0;
    double entropy = meanStake > 0 ? ENTROPY * (1 + 4 * rest * rest * rest) : 0;
    double weight = 1.0 / (STREAMS * Heats.RACES);
    IntConsumer step = learner.step(streams.stream().map(Heats::collect).toList(), stepSize(rest));
    workers.forEach(
        STREAMS + learner.owners(),
        k -> {
          if (k < STREAMS) {
            streams.get(k).run(perCost, entropy, weight);
          } else {
            step.accept(k - STREAMS);
          }
        });
    played.copyFrom(learner.tables);
    double stakes = 0;
    for (Heats heats : streams) {
      stakes += heats.stakes;
    }
    updates++;
    meanStake += (stakes * weight - meanStake) / (double) Math.min(updates, REMEMBERED);
  }

  double stepSize(double rest) {
    return RATE * rest;
  }

  /** Returns the work so far in simulated decisions, of which learning counts as some. */
  long work() {
    LookupTables tables = learner.tables;
    double perUpdate = TASK_STEPS_PER_ROW * tables.biases.length / (tables.axes.length + 10);
    return steps() + (long) (perUpdate * (double) updates);
  }

  private long steps() {
    return streams.stream().mapToLong(heats -> heats.race.steps()).sum();
  }

  /** Returns the races so far. */
  long races() {
    return streams.stream().mapToLong(Heats::races).sum();
  }

  long ticks() {
    return streams.stream().mapToLong(heats -> heats.race.ticks()).sum();
  }

  long hardMisses() {
    return streams.stream().mapToLong(heats -> heats.race.hardMisses()).sum();
  }
}
