package org.safesched.env;

/** Renders a state as text. */
final class TextView {
  private TextView() {}

  static String of(State state, ActionMask allowed, long tick) {
    var tasks = state.structure().tasks();
    int width = Math.max(4, tasks.stream().mapToInt(task -> task.name().length()).max().orElse(0));
    String row = "%s %-" + width + "s  %s";
    StringBuilder text = new StringBuilder("tick " + tick + " (* marks the allowed actions)\n");
    for (int i = 0; i < state.size(); i++) {
      String name = tasks.get(i).name().replaceAll("\\p{Cc}", "?");
      String kind = tasks.get(i).hard() ? "hard  " : "soft  ";
      text.append(row.formatted(allowed.allows(i) ? "*" : " ", name, kind + job(state, i)))
          .append('\n');
    }
    return text.append(allowed.allows(allowed.idle()) ? "*" : " ").append(" idle\n").toString();
  }

  private static String job(State state, int task) {
    if (!state.pending(task)) {
      return "no job, the next in " + state.earliestArrival(task) + " at the earliest";
    }
    return "ran %s of at most %s, due in %s%s"
        .formatted(
            state.work(task),
            state.work(task) + state.maxRemaining(task),
            state.timeLeft(task),
            state.canFinish(task) ? "" : ", cannot finish");
  }
}
