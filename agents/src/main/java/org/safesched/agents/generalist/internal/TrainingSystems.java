package org.safesched.agents.generalist.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Rng;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/**
 * Draws the systems that the shipped weights learn from. Where {@code SystemGenerator} makes a
 * system to a user's settings, this varies everything at once, shapes of distributions included, so
 * that no benchmark's family is the training set.
 */
final class TrainingSystems {
  private static final int[] AUTOMOTIVE = {1, 2, 5, 10, 10, 20, 20, 50, 100, 100, 200, 1000};

  private final Rng rng;
  private final int size;
  private final int hard;

  /** The shortest period, and the ratio of the longest to it. */
  private final double shortest;

  private final double spread;
  private final int periodLaw;
  private final int costLaw;
  private final double costRange;

  /** Whether it is like measured software: skewed histograms, and loads of very different sizes. */
  private final boolean measured;

  // The chance that a task has each trait.
  private final double sporadic;
  private final double constrained;
  private final double heavyTailed;
  private final double offset;
  private final double blocking;
  private final double jittered;
  private final double guaranteed;
  private final boolean switches;

  private TrainingSystems(Rng rng) {
    this.rng = rng;
    double scale = rng.nextDouble();
    boolean fine = scale > 0.6;
    measured = scale > 0.85;
    double sizeClass = rng.nextDouble();
    size =
        (int)
            (sizeClass < (measured ? 0.7 : 0.91)
                ? between(2.6, 11)
                : sizeClass < 0.985 ? logBetween(11, measured ? 20 : 30) : logBetween(30, 101));
    hard =
        chance(0.15) ? 0 : Math.min(size - 1, 1 + (int) (size * between(0, measured ? 0.5 : 0.4)));
    shortest = fine ? 2000 : 2 + size * (scale < 0.42 ? between(0.35, 1.1) : between(0.8, 3));
    spread =
        fine
            ? logBetween(2, measured ? 300 : 60)
            : scale < 0.42 ? between(1.6, 3.2) : logBetween(3, 14);
    periodLaw = fine ? rng.nextInt(measured ? 3 : 7) : chance(0.08) ? 0 : 2;
    costLaw = rng.nextInt(8);
    costRange = logBetween(3, 100);
    sporadic = chance(fine ? 0.55 : 0.15) ? 0 : between(0.3, 1.3);
    constrained = chance(measured ? 0.6 : 0.2) ? 0 : between(0.3, 1.5);
    heavyTailed = chance(0.85) ? 0 : between(0, 1);
    offset = chance(0.5) ? 0 : 1;
    boolean featured = chance(0.4);
    blocking = featured && chance(0.5) ? between(0.2, 1.8) : 0;
    jittered = featured && chance(0.25) ? between(0.2, 1) : 0;
    guaranteed = featured && chance(0.35) ? between(0.15, 0.7) : 0;
    switches = featured && chance(0.3);
  }

  /** A system, and whether it is like measured software. */
  record Drawn(TaskSystem system, boolean measured) {}

  /** Returns the system of a seed. Its hard deadlines and guarantees pass a sufficient test. */
  static Drawn draw(long seed) {
    Rng rng = new Rng(Rng.derive(seed, "training system"));
    while (true) {
      TrainingSystems kind = new TrainingSystems(rng);
      for (int attempt = 0; attempt < 12; attempt++) {
        TaskSystem system = kind.attempt("training-" + seed, 1 - attempt / 14.0);
        if (passes(system)) {
          return new Drawn(system, kind.measured);
        }
      }
    }
  }

  /** Draws a system of this kind. Less {@code boldness} asks less of the shield. */
  private TaskSystem attempt(String name, double boldness) {
    double loadClass = rng.nextDouble() * (measured ? 0.6 : 1);
    double load =
        loadClass < 0.25
            ? between(0.6, 0.95)
            : loadClass < 0.7 ? between(0.95, 1.6) : between(1.6, shortest < 100 ? 2.8 : 2.2);
    double hardLoad = hard == 0 ? 0 : between(0.1, 0.75) * boldness;
    double[] weights = new double[size];
    double[] sums = new double[2];
    double evenness = logBetween(0.1, 3);
    for (int i = 0; i < size; i++) {
      weights[i] = evenness - StrictMath.log(1 - rng.nextDouble());
      weights[i] *= measured && chance(0.4) ? logBetween(1e-4, 1) : 1;
      sums[i < hard ? 0 : 1] += weights[i];
    }
    double softLoad =
        Math.max(0.3, load - (measured ? 0.4 : 0.8) * hardLoad) * (switches ? 0.8 : 1);
    int switchTime = switches ? 1 + (int) (shortest / size * logBetween(0.02, 0.5)) : 0;
    int room = Integer.MAX_VALUE;
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double share = weights[i] * (i < hard ? hardLoad / sums[0] : softLoad / sums[1]);
      Task task = task(i, period() + 3 * switchTime, Math.min(share, 0.8), room, boldness);
      if (task.hard()) {
        int slack = task.deadline() - task.computation().support().max();
        room = Math.min(room, Math.max(1, slack + task.interarrival().support().min() / 2));
      }
      tasks.add(task);
    }
    return TaskSystem.of(name, tasks).withSwitchTime(switchTime);
  }

  /** A job that blocks for longer than {@code room} could seldom start, so it is made shorter. */
  private Task task(int index, int period, double share, int room, double boldness) {
    boolean isHard = index < hard;
    boolean preemptive = !chance(blocking);
    int longest = preemptive ? period : Math.min(period, room);
    Distribution computation = computation(share * period, isHard, longest);
    int most = computation.support().max();
    int deadline = chance(constrained) ? (int) Math.round(period * between(0.4, 1)) : period;
    boolean outlasts = !isHard && chance(0.1);
    deadline = Math.max(deadline, outlasts ? computation.support().min() : most);
    boolean jitters = chance(jittered) && deadline > most;
    Distribution gaps = !jitters && chance(sporadic) ? gaps(period) : Distribution.fixed(period);
    Task task =
        isHard
            ? Task.hard("t" + index, computation, deadline, gaps)
            : Task.soft("t" + index, computation, deadline, gaps, cost(computation));
    if (jitters) {
      int late = 1 + (int) ((deadline - most) * between(0, isHard ? 0.7 * boldness : 1));
      double prompt = between(0.2, 0.9);
      task = task.withJitter(Distribution.of(Support.ofDelays(0, late), prompt, 1 - prompt));
    }
    if (!isHard && deadline >= most && chance(guaranteed * boldness)) {
      int window = 2 + rng.nextInt(chance(0.8) ? 4 : 9);
      task = task.withGuarantee(new Guarantee(1 + rng.nextInt(window - 1), window));
    }
    return task.withPreemptive(preemptive)
        .withFirstArrival(chance(offset) ? rng.nextInt(period) : 0);
  }

  private int period() {
    double ratio = logBetween(1, spread);
    if (periodLaw == 1) {
      ratio = AUTOMOTIVE[rng.nextInt(AUTOMOTIVE.length)];
    } else if (periodLaw == 0) {
      ratio = Integer.highestOneBit((int) (ratio * 1.4));
    }
    return (int) Math.round(Math.floor(shortest) * ratio);
  }

  /** The length is the longest time of a hard task, and the mean time of a soft one. */
  private Distribution computation(double length, boolean isHard, int longest) {
    boolean heavy = chance(measured ? 0.85 : heavyTailed);
    int points = heavy ? 4 + rng.nextInt(13) : chance(0.22) ? 1 : chance(0.8) ? 2 : 3;
    double width = heavy ? logBetween(3, measured ? 40 : 20) : logBetween(1.3, 4.5);
    double decay = heavy ? between(0.5, 2) : 0;
    // The tail of a measured time falls exponentially, and any other by a power law.
    double fall = heavy && measured ? between(2, 10) / width : 0;
    double[] times = new double[points];
    double[] odds = new double[points];
    double total = 0;
    double mean = 0;
    for (int k = 0; k < points; k++) {
      times[k] = StrictMath.pow(width, k / Math.max(1.0, points - 1.0));
      odds[k] =
          fall > 0
              ? StrictMath.sqrt(times[k]) * StrictMath.exp(-fall * times[k])
              : between(0.1, 1) * StrictMath.pow(times[k], -decay);
      total += odds[k];
      mean += odds[k] * times[k];
    }
    double scale = length / (isHard ? times[points - 1] : mean / total);
    Map<Integer, Double> probabilities = new TreeMap<>();
    for (int k = 0; k < points; k++) {
      int ticks = (int) Math.max(1, Math.min(longest, times[k] * scale + rng.nextDouble()));
      probabilities.merge(ticks, odds[k] / total, (a, b) -> Math.min(1, a + b));
    }
    return Distribution.of(probabilities);
  }

  private Distribution gaps(int period) {
    int longer = period + 1 + (int) (period * logBetween(0.02, chance(0.85) ? 0.3 : 2));
    double prompt = between(0.1, 0.9);
    return Distribution.of(Support.of(period, longer), prompt, 1 - prompt);
  }

  private double cost(Distribution computation) {
    return switch (costLaw) {
      case 0 -> 1;
      case 1 -> computation.mean() * logBetween(1, 3);
      case 2, 3, 4 -> logBetween(1, costRange);
      default -> 1 + rng.nextInt(12);
    };
  }

  /** The density test with blocking, which takes every job of a guarantee to be bound. */
  private static boolean passes(TaskSystem system) {
    int switchTime = system.structure().switchTime();
    List<Task> critical =
        system.tasks().stream()
            .filter(task -> task.hard() || task.guarantee().present())
            .sorted(Comparator.comparingInt(TrainingSystems::window))
            .toList();
    double density = 0;
    for (int k = 0; k < critical.size(); k++) {
      Task task = critical.get(k);
      density += (task.computation().support().max() + 2.0 * switchTime) / window(task);
      int blocked = switchTime;
      for (Task later : critical.subList(k + 1, critical.size())) {
        int holds = later.preemptive() ? 0 : later.computation().support().max() - 1;
        blocked = Math.max(blocked, switchTime + holds);
      }
      if (density + blocked / (double) window(task) > 0.98) {
        return false;
      }
    }
    return true;
  }

  private static int window(Task task) {
    return Math.max(1, task.deadline() - task.jitter().support().max());
  }

  private boolean chance(double probability) {
    return rng.nextDouble() < probability;
  }

  private double between(double low, double high) {
    return low + (high - low) * rng.nextDouble();
  }

  private double logBetween(double low, double high) {
    return low * StrictMath.pow(high / low, rng.nextDouble());
  }
}
