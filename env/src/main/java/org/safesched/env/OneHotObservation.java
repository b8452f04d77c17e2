package org.safesched.env;

/**
 * The whole state: per task, one place for each pair of age and work. An age before the first
 * arrival has no place of its own; one more place holds the share of that wait still to go.
 */
final class OneHotObservation implements Observation {
  private static final int MOST_PLACES = 100_000;

  @Override
  public String name() {
    return "one-hot";
  }

  @Override
  public String description() {
    return "Per task: a one-hot of its age and work. It grows with deadline times computation.";
  }

  @Override
  public Box space(Structure structure) {
    return Box.of(starts(structure)[structure.size()], 0, 1);
  }

  @Override
  public Encoder encoder(Structure structure) {
    int[] starts = starts(structure);
    return (state, out, offset) -> {
      for (int task = 0; task < state.size(); task++) {
        int age = state.age(task);
        if (age < 0) {
          out[offset + starts[task + 1] - 1] = (float) -age / structure.task(task).firstArrival();
        } else {
          int work = state.work(task);
          long row =
              work < 0
                  ? 0
                  : structure.gaps[task].max() + rowsBefore(work, structure.deadlines[task]) - work;
          out[offset + starts[task] + (int) row + age] = 1;
        }
      }
    };
  }

  /** A job with work w has an age from w up to the deadline, so each row is one shorter. */
  private static long rowsBefore(long work, long deadline) {
    return work * deadline - work * (work - 1) / 2;
  }

  private static int[] starts(Structure structure) {
    int[] starts = new int[structure.size() + 1];
    for (int i = 0; i < structure.size(); i++) {
      TaskStructure task = structure.task(i);
      long pending =
          rowsBefore(Math.min(task.computation().max(), task.deadline()), task.deadline());
      long end =
          starts[i] + task.interarrival().max() + pending + (task.firstArrival() > 0 ? 1 : 0);
      if (end > MOST_PLACES) {
        throw new InputException(
            "observation one-hot would have over 100,000 places on this system. Use compact.");
      }
      starts[i + 1] = (int) end;
    }
    return starts;
  }
}
