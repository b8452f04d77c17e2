package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.agents.generalist.internal.Stages;
import org.safesched.agents.generalist.internal.SystemProfile;
import org.safesched.agents.generalist.internal.TaskProfile;
import org.safesched.env.RefusedException;

/**
 * The fixed-point constants of the {@code generalist} policy: the system's profile, and weights.
 */
final class GeneralistTables {
  private static final int FINEST_GRAIN = 10;

  /** A grain may be this coarse, if that saves a branch in each division or halves the list. */
  private static final int COARSE_GRAIN = 5;

  private static final int CHANCE_BITS = 15;
  private static final int RATE_BITS = 16;
  private static final int MOST_WORTH = 1 << 29;

  private final SystemProfile system;
  private final QuantisedNetwork network;
  private final int shortlist;
  private final List<String> stages = new ArrayList<>();
  private final List<Long> outlasting = new ArrayList<>();

  /** No time counts for more ticks than this. */
  private final double far;

  private final int grainBits;
  private final boolean smallTimes;
  private final boolean halfWords;

  GeneralistTables(Ranker ranker) {
    system = ranker.system();
    network = new QuantisedNetwork(ranker.network(), inputs(), ratio(system.load - 1.2, 0.5));
    shortlist = ranker.network().shortlist;
    far = 2.0 * Arrays.stream(system.tasks).mapToInt(task -> task.deadline).max().orElse(1);
    // A feature's divisor holds at most each listed job twice, the flow, and a few single times.
    double greatestSum = 6 * far;
    for (TaskProfile task : system.tasks) {
      greatestSum += far * task.share + 6 * Math.min(far, Math.max(most(task), task.fresh.mean));
    }
    int room = Math.getExponent(0x1p30 / greatestSum);
    if (room < 1) {
      throw new RefusedException(
          "this system's deadlines are too many ticks for the generalist's 32-bit arithmetic. Use a"
              + " longer tick, or --agent density.");
    }
    int forOneDivision = room + 1 - QuantisedNetwork.FEATURE_BITS;
    smallTimes = forOneDivision >= COARSE_GRAIN;
    int forHalfWords = 15 - Math.getExponent(far);
    halfWords = forHalfWords >= COARSE_GRAIN;
    grainBits =
        Math.min(
            Math.min(FINEST_GRAIN, smallTimes ? forOneDivision : room),
            halfWords ? forHalfWords : room);
  }

  /** Returns how many features can be other than 0. The last few need a system with features. */
  private int inputs() {
    if (Arrays.stream(system.tasks).anyMatch(task -> task.guarantee.present())) {
      return 39;
    }
    boolean preemptive = Arrays.stream(system.tasks).anyMatch(task -> task.preemptive);
    return system.basic ? 34 : preemptive && system.switchTime > 0 ? 37 : 36;
  }

  private double most(TaskProfile task) {
    return task.computation.ends[task.computation.ends.length - 1] + system.switchTime;
  }

  private long grains(double ticks) {
    return Math.round(Math.scalb(Math.min(ticks, far), grainBits));
  }

  /** Returns the bounds of the policy's loops, in words. */
  String bounds() {
    return CText.fill(
        """
        The generalist lists at most 3 SAFESCHED_TASKS jobs by insertion, and scores at most %d
        choices. For each it passes over that list twice, over at most %d stages of a job's time
        whenever it values the job, and over at most 32 outcomes of a guarantee. The network takes
        at most %,d multiplications in all.""",
        shortlist + 1, Stages.MOST, network.multiplications(shortlist + 1));
  }

  /** Returns the body of safesched_policy_config.h. */
  String source() {
    List<String> rows = Arrays.stream(system.tasks).map(this::row).toList();
    List<Integer> byDeadline =
        IntStream.range(0, system.tasks.length)
            .boxed()
            .sorted(Comparator.comparingInt(task -> system.tasks[task].deadline))
            .toList();
    List<Integer> levels = new ArrayList<>(Arrays.stream(system.levels).boxed().toList());
    levels.add(-SystemProfile.BOUND);
    List<Long> spare =
        IntStream.range(0, system.loads.length)
            .mapToObj(
                k ->
                    Math.round(
                        Math.scalb(
                            ratio(1 - system.loads[k], 0.25), QuantisedNetwork.FEATURE_BITS)))
            .toList();
    return CText.fill(
            """

            #define GRAIN_BITS %d
            #define SMALL_TIMES %d
            #define FAR INT32_C(%d)
            #define TYPICAL_DEADLINE INT32_C(%d)
            #define TYPICAL_JOB INT32_C(%d)
            #define LONGEST_SOFT_JOB INT32_C(%d)
            #define MOST_WORTH INT32_C(%d)
            #define SOFT_LEVELS %d
            #define BASIC_MODEL %d
            #define SHORTLIST %d

            typedef %s listed_time;
            """,
            grainBits,
            ShieldConstants.flag(smallTimes),
            grains(far),
            grains(system.typicalDeadline),
            grains(system.typicalJob),
            grains(
                Arrays.stream(system.tasks)
                    .filter(task -> !task.hard)
                    .mapToDouble(this::most)
                    .max()
                    .orElse(0)),
            MOST_WORTH,
            system.levels.length,
            ShieldConstants.flag(system.basic),
            shortlist,
            halfWords ? "uint16_t" : "int32_t")
        + CText.array("static const stage stages[]", stages)
        + CText.array("static const uint16_t outlasting[]", outlasting)
        + CText.table("static const task_profile profiles[SAFESCHED_TASKS]", rows)
        + CText.array("static const uint16_t by_deadline[SAFESCHED_TASKS]", byDeadline)
        + CText.array("static const int16_t falling_levels[SOFT_LEVELS + 1]", levels)
        + CText.array("static const int16_t spare_above[SOFT_LEVELS + 1]", spare)
        + network.source();
  }

  private static double ratio(double x, double unit) {
    return x / (Math.abs(x) + unit);
  }

  private String row(TaskProfile task) {
    double left = task.deadline - task.jitter.mean[0];
    double worth = Math.scalb((double) task.cost / system.price, grainBits);
    int exponent = worth > 0 ? Math.getExponent(worth) - 15 : 0;
    int inReach = task.computation.after((int) left - system.switchTime);
    return CText.braces(
        CText.braces(
            grains(task.fresh.mean),
            grains(most(task)),
            (1 << CHANCE_BITS) - chance(task.computation, 0, inReach),
            system.level(task.fresh.density)),
        grains(task.preemptive && most(task) > left ? task.fresh.mean : most(task)),
        grains(task.gap.mean[0]),
        grains(task.jitter.mean[0]),
        (int) Math.scalb(task.share, RATE_BITS),
        Math.min(MOST_WORTH, Math.round(worth)),
        (int) Math.scalb(worth, -exponent),
        exponent,
        add(task.computation, task.preemptive ? Stages.MOST : 1),
        add(task.gap, 0),
        add(task.jitter, 0));
  }

  /** A stage that can be outlasted keeps some chance of that, and of the opposite. */
  private static long chance(Stages times, int from, int to) {
    long chance = Math.round(Math.scalb((double) times.reach[to] / times.reach[from], CHANCE_BITS));
    boolean sure = to == from || to == times.ends.length;
    return sure ? chance : Math.max(1, Math.min(chance, (1 << CHANCE_BITS) - 1));
  }

  /** Lists a distribution's stages, with chances for the first few. Returns the first's place. */
  private int add(Stages times, int withChances) {
    if (outlasting.size() + withChances * (Stages.MOST + 1) > Character.MAX_VALUE) {
      throw new RefusedException(
          "this system has too many computation times for the generalist's tables. Use fewer values"
              + " for each task, or --agent density.");
    }
    int first = stages.size();
    int count = times.ends.length;
    boolean fits = Math.scalb((double) times.ends[count - 1], grainBits) < 0x1p30;
    for (int k = 0; k < count; k++) {
      long mean = fits ? Math.round(Math.scalb((double) times.mean[k], grainBits)) : -1;
      stages.add(
          CText.braces(
              times.ends[k], mean, k < withChances ? outlasting.size() : 0, k == count - 1));
      for (int to = k; k < withChances && to <= count; to++) {
        outlasting.add(chance(times, k, to));
      }
    }
    return first;
  }
}
