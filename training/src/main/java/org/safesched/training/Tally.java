package org.safesched.training;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * Counts each task's jobs, misses and response times from the moment at which it is made.
 *
 * <p>Whether a step finishes a job is hard to predict, so every step is noted without a branch, and
 * only a finish keeps its note. A run of misses is the rise in the task's misses between two jobs
 * that meet their deadlines.
 */
final class Tally implements Runner.Listener {
  private static final int NOTES = 256;

  private final Simulator simulator;
  private final long[] missesBefore;
  private final long[] missesAtLastMet;
  private final long[] longestRun;
  private final long[] late;
  private final ResponseTimes[] responses;

  /** Two numbers for each note: the task and the response time, and the task's misses or -1. */
  private final long[] noted = new long[2 * NOTES];

  private int notes;

  Tally(Simulator simulator) {
    this.simulator = simulator;
    int size = simulator.state().size();
    missesBefore = IntStream.range(0, size).mapToLong(simulator::misses).toArray();
    missesAtLastMet = missesBefore.clone();
    longestRun = new long[size];
    late = new long[size];
    responses = new ResponseTimes[size];
    Arrays.setAll(responses, task -> new ResponseTimes());
  }

  @Override
  public void afterStep(int chosen, Tick tick, State next) {
    int at = notes;
    noted[at] = ((long) tick.action() << 32) | Integer.toUnsignedLong(tick.responseTime());
    noted[at + 1] = tick.late() ? -1 : tick.earlierMisses();
    notes = at + 2 * (tick.finished() ? 1 : 0);
    if (notes == 2 * NOTES) {
      countNotes();
    }
  }

  private void countNotes() {
    for (int at = 0; at < notes; at += 2) {
      int task = (int) (noted[at] >> 32);
      long misses = noted[at + 1];
      responses[task].add((int) noted[at]);
      if (misses < 0) {
        late[task]++;
      } else {
        longestRun[task] = Math.max(longestRun[task], misses - missesAtLastMet[task]);
        missesAtLastMet[task] = misses;
      }
    }
    notes = 0;
  }

  List<TaskStatistics> statistics() {
    countNotes();
    return IntStream.range(0, late.length).mapToObj(this::of).toList();
  }

  private TaskStatistics of(int task) {
    long misses = simulator.misses(task) - missesBefore[task];
    return new TaskStatistics(
        simulator.state().structure().task(task).name(),
        misses + responses[task].count() - late[task],
        misses,
        Math.max(longestRun[task], simulator.misses(task) - missesAtLastMet[task]),
        responses[task]);
  }
}
