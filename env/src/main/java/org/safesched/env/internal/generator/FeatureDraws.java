package org.safesched.env.internal.generator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.generator.Recipe.Setting;

/**
 * Gives drawn tasks features of the model, and then eases them until the hard deadlines and the
 * guarantees can certainly be met.
 */
final class FeatureDraws {
  private final Recipe recipe;
  private final Random random;
  private final int switchTime;
  private final int decisionTime;
  private final List<Task> tasks = new ArrayList<>();
  private final List<Interrupt> interrupts = new ArrayList<>();

  FeatureDraws(Recipe recipe, Random random) {
    this.recipe = recipe;
    this.random = random;
    switchTime = (int) recipe.get(Setting.SWITCH_TIME);
    decisionTime = (int) recipe.get(Setting.DECISION_TIME);
  }

  /** Returns the tasks with their features, or nothing if no easing makes them schedulable. */
  Optional<List<Task>> addTo(List<Task> plain) {
    tasks.addAll(plain);
    changeShare(Setting.NON_PREEMPTIVE, task -> true, task -> task.withPreemptive(false));
    changeShare(Setting.JITTER, task -> slack(task) > 0, this::withJitter);
    changeShare(Setting.GUARANTEES, task -> !task.hard(), this::withGuarantee);
    addOverheads();
    if (switchTime > 0 || hasOverheads() || !tasks.equals(plain)) {
      while (!passes(true)) {
        if (!ease()) {
          return Optional.empty();
        }
      }
      shortenSoftJobs();
    }
    if (recipe.get(Setting.PRIORITIES) > 0) {
      List<Integer> order = indices(task -> true);
      order.sort(
          Comparator.comparing((Integer i) -> !tasks.get(i).hard())
              .thenComparingInt(i -> tasks.get(i).deadline()));
      for (int rank = 0; rank < order.size(); rank++) {
        tasks.set(order.get(rank), tasks.get(order.get(rank)).withPriority(rank + 1));
      }
    }
    return Optional.of(tasks);
  }

  /** Returns the interrupts that {@link #addTo} drew. */
  List<Interrupt> interrupts() {
    return interrupts;
  }

  /** Draws no number unless it is asked for one of these, so other settings keep their systems. */
  private void addOverheads() {
    int shortest = tasks.stream().mapToInt(Task::deadline).min().orElse(1);
    if (recipe.get(Setting.SPORADIC) > 0) {
      changeShare(Setting.SPORADIC, task -> late(task) == 0, task -> task.withSporadic(true));
    }
    if (recipe.get(Setting.CRITICAL_SECTIONS) > 0) {
      changeShare(
          Setting.CRITICAL_SECTIONS,
          task -> true,
          task ->
              task.withCriticalSection(
                  1 + random.nextInt(Math.min(longest(task), 1 + shortest / 10))));
    }
    int count =
        recipe.get(Setting.INTERRUPT_UTILISATION) > 0 ? (int) recipe.get(Setting.INTERRUPTS) : 0;
    for (int k = 1; k <= count; k++) {
      // Each comes 2 to 20 times in the shortest deadline, and every third one in bursts.
      double gap = Math.ceil(100 * shortest / (2 * Math.pow(10, random.nextDouble()))) / 100;
      int burst = k % 3 == 0 ? 2 + random.nextInt(7) : 1;
      double work = gap * recipe.get(Setting.INTERRUPT_UTILISATION) / count / burst;
      interrupts.add(
          Interrupt.of("interrupt" + k, Math.max(1, Math.floor(1e5 * work)) / 1e5, gap)
              .withBurst(burst));
    }
  }

  private boolean hasOverheads() {
    return decisionTime > 0 || !interrupts.isEmpty() || longestSection() > 0;
  }

  private int longestSection() {
    return tasks.stream().mapToInt(Task::criticalSection).max().orElse(0);
  }

  /** Returns the most that overheads can take from a window, on a straight line. */
  private double lost(int window) {
    if (!hasOverheads()) {
      return 0;
    }
    double lost = decisionTime + 2.0 + 2 * longestSection();
    for (Interrupt one : interrupts) {
      lost += one.burst() * one.longest() * (1 + window / one.shortestGap());
    }
    for (Task task : tasks) {
      lost += decisionTime * (1 + (double) (window + late(task)) / period(task));
    }
    return lost;
  }

  private void changeShare(Setting share, Predicate<Task> able, UnaryOperator<Task> change) {
    List<Integer> candidates = indices(able);
    Collections.shuffle(candidates, random);
    int count = (int) Math.ceil(recipe.get(share) * candidates.size() - 1e-9);
    candidates.subList(0, count).forEach(i -> tasks.set(i, change.apply(tasks.get(i))));
  }

  /** Jitter needs one period: a hard task keeps its shortest gap, and a soft task its mean. */
  private Task withJitter(Task task) {
    Distribution gaps = task.interarrival();
    int period = task.hard() ? gaps.support().min() : (int) Math.round(gaps.mean());
    int late = 1 + random.nextInt(Math.max(1, slack(task) / 2));
    int tenths = 1 + random.nextInt(5);
    return retimed(task, task.computation(), task.deadline(), Distribution.fixed(period), 0)
        .withJitter(
            Distribution.of(Support.ofDelays(0, late), (10 - tenths) / 10.0, tenths / 10.0));
  }

  private Task withGuarantee(Task task) {
    int window = 2 + random.nextInt(4);
    return task.withGuarantee(new Guarantee(1 + random.nextInt(window - 1), window));
  }

  /** Makes one change towards schedulability, and returns whether there was one to make. */
  private boolean ease() {
    if (passes(false)) {
      return changeGreatest(
          task -> isCritical(task) && !task.preemptive() && longest(task) > 1, this::split);
    }
    return changeGreatest(
            task -> task.criticalSection() > 1,
            task -> task.withCriticalSection(task.criticalSection() / 2))
        || changeGreatest(
            task -> task.guarantee().met() > 1,
            task -> task.withGuarantee(new Guarantee(1, task.guarantee().of())))
        || changeGreatest(
            task -> isCritical(task) && task.deadline() < period(task),
            task ->
                retimed(task, task.computation(), period(task), task.interarrival(), late(task)))
        || changeGreatest(
            task -> task.guarantee().present(), task -> task.withGuarantee(Guarantee.NONE))
        || changeGreatest(
            task -> task.hard() && late(task) > 0,
            task ->
                retimed(
                    task,
                    task.computation(),
                    task.deadline(),
                    task.interarrival(),
                    late(task) / 2));
  }

  /** A soft job that holds the CPU must fit between two jobs of each critical task. */
  private void shortenSoftJobs() {
    int room =
        tasks.stream()
            .filter(FeatureDraws::isCritical)
            .mapToInt(
                task -> period(task) - longest(task) - 2 * switchTime - (int) lost(period(task)))
            .min()
            .orElse(Integer.MAX_VALUE);
    for (int i : indices(task -> !isCritical(task) && !task.preemptive())) {
      while (longest(tasks.get(i)) > Math.max(1, room)) {
        tasks.set(i, split(tasks.get(i)));
      }
    }
  }

  /** Runs half the work twice as often, as the author of a cooperative system would. */
  private Task split(Task task) {
    int work = longest(task);
    int half = work / 2;
    // Rounding the period up keeps the worst-case utilisation from growing.
    IntUnaryOperator scale = ticks -> (int) (((long) ticks * half + work - 1) / work);
    return retimed(
        task,
        mapped(task.computation(), scale),
        scale.applyAsInt(task.deadline()),
        mapped(task.interarrival(), scale),
        (int) ((long) late(task) * half / work));
  }

  /**
   * Devi's sufficient test, on a straight line above each task's demand. A job is charged two
   * switches: its own, and that of the job that it preempts.
   */
  private boolean passes(boolean withBlocking) {
    List<Task> critical = new ArrayList<>(tasks.stream().filter(FeatureDraws::isCritical).toList());
    critical.sort(Comparator.comparingInt(task -> task.deadline() - late(task)));
    double rate = 0;
    double burst = 0;
    for (Task task : critical) {
      int window = task.deadline() - late(task);
      double work = longest(task) + 2.0 * switchTime + decisionTime;
      int met = task.hard() ? 1 : task.guarantee().met();
      double share = task.hard() ? 1 : met / (double) task.guarantee().of();
      rate += work * share / period(task);
      burst += work * (share * (period(task) - window) / period(task) + met * (1 - share));
      int blocking = switchTime;
      for (Task other : critical) {
        if (withBlocking
            && !other.preemptive()
            && (hasOverheads() || !other.name().equals(task.name()))
            && other.deadline() > window) {
          blocking = Math.max(blocking, switchTime + longest(other) - 1);
        }
      }
      if (rate * window + burst + blocking + lost(window) > window * (1 - 1e-9)) {
        return false;
      }
    }
    return true;
  }

  /** Changes the task with the longest job among those that match, if there is one. */
  private boolean changeGreatest(Predicate<Task> matches, UnaryOperator<Task> change) {
    Optional<Integer> index =
        indices(matches).stream().max(Comparator.comparingInt(i -> longest(tasks.get(i))));
    index.ifPresent(i -> tasks.set(i, change.apply(tasks.get(i))));
    return index.isPresent();
  }

  private List<Integer> indices(Predicate<Task> matches) {
    return new ArrayList<>(
        IntStream.range(0, tasks.size()).filter(i -> matches.test(tasks.get(i))).boxed().toList());
  }

  private static Task retimed(
      Task task, Distribution computation, int deadline, Distribution gaps, int late) {
    Distribution jitter =
        late == 0
            ? Distribution.NO_DELAY
            : Distribution.of(
                Support.ofDelays(0, late),
                task.jitter().probabilityAt(0),
                task.jitter().probabilityAt(1));
    TaskDraft draft = new TaskDraft(task.structure());
    draft.deadline = deadline;
    draft.criticalSection = Math.min(draft.criticalSection, computation.support().max());
    return draft.task(computation, gaps, jitter);
  }

  private static Distribution mapped(Distribution times, IntUnaryOperator change) {
    Map<Integer, Double> probabilities = new TreeMap<>();
    for (int i = 0; i < times.support().size(); i++) {
      probabilities.merge(
          change.applyAsInt(times.support().value(i)),
          times.probabilityAt(i),
          (a, b) -> Math.round(1e9 * (a + b)) / 1e9);
    }
    return Distribution.of(probabilities);
  }

  private static boolean isCritical(Task task) {
    return task.hard() || task.guarantee().present();
  }

  private static int longest(Task task) {
    return task.computation().support().max();
  }

  private static int period(Task task) {
    return task.interarrival().support().min();
  }

  private static int late(Task task) {
    return task.jitter().support().max();
  }

  private static int slack(Task task) {
    return task.deadline() - longest(task);
  }
}
