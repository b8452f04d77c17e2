package org.safesched.env.internal.generator;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Utilisation;
import org.safesched.env.internal.generator.Recipe.Setting;

/** Says where a generated system is not what its settings asked for. */
final class Departures {
  /** Whole ticks rarely meet a utilisation exactly, so a miss by up to this share goes unsaid. */
  private static final double TOLERANCE = 0.1;

  private final Recipe recipe;
  private final List<String> found = new ArrayList<>();

  private Departures(Recipe recipe) {
    this.recipe = recipe;
  }

  /** Returns a sentence for each departure. The tasks were drawn as {@code plain}, then eased. */
  static List<String> of(Recipe recipe, List<Task> plain, TaskSystem system) {
    Departures departures = new Departures(recipe);
    List<Task> tasks = system.tasks();
    departures.periods(plain, tasks);
    Utilisation load = Utilisation.of(system);
    double soft =
        tasks.stream().filter(task -> !task.hard()).mapToDouble(Utilisation::onAverage).sum();
    departures.utilisation(Setting.HARD, Setting.HARD_UTILISATION, load.hard());
    departures.utilisation(Setting.SOFT, Setting.SOFT_UTILISATION, soft);
    departures.share(
        Setting.GUARANTEES,
        tasks.stream().filter(task -> !task.hard()).count(),
        tasks.stream().filter(task -> task.guarantee().present()).count());
    departures.share(
        Setting.JITTER,
        tasks.size(),
        tasks.stream().filter(task -> task.jitter().support().max() > 0).count());
    return departures.found;
  }

  private void periods(List<Task> plain, List<Task> tasks) {
    List<Integer> split =
        IntStream.range(0, tasks.size())
            .filter(i -> period(tasks.get(i)) < period(plain.get(i)))
            .boxed()
            .sorted(Comparator.comparingInt(i -> period(tasks.get(i))))
            .toList();
    if (!split.isEmpty()) {
      int shortest = split.get(0);
      found.add(
          "the periods of %s of the %s tasks were shortened, down to %s ticks for %s, which was drawn with %s. Their non-preemptive jobs were too long for the hard deadlines, and were split. To keep the periods, lower non-preemptive or the utilisations, or narrow the range of the periods."
              .formatted(
                  split.size(),
                  tasks.size(),
                  period(tasks.get(shortest)),
                  tasks.get(shortest).name(),
                  period(plain.get(shortest))));
    }
  }

  private void utilisation(Setting count, Setting setting, double reached) {
    double asked = recipe.get(setting);
    if (recipe.get(count) > 0 && Math.abs(reached - asked) > TOLERANCE * asked) {
      found.add(
          String.format(
              Locale.ROOT,
              "%s is %.3f, not the %s that was asked for. Longer periods or a shorter tick let it come closer.",
              setting.key(),
              reached,
              Numbers.exact(asked)));
    }
  }

  private void share(Setting setting, long candidates, long reached) {
    long asked = (long) Math.ceil(recipe.get(setting) * (double) candidates - 1e-9);
    if (reached < asked) {
      found.add(
          "%s of the %s tasks that were to have %s have none, since it would not have been schedulable. Lower the utilisations."
              .formatted(asked - reached, asked, setting.key()));
    }
  }

  private static int period(Task task) {
    return task.interarrival().support().min();
  }
}
