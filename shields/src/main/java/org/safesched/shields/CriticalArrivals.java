package org.safesched.shields;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/** When the critical tasks can arrive, which limits how long a shield's answer stands. */
final class CriticalArrivals {
  /**
   * The critical tasks with several inter-arrival times, by deadline. A sporadic task that does not
   * arrive adds slack in every tick, which is not worth a decision each.
   */
  private final int[] tasks;

  private final int[] deadlines;

  /** The critical task whose longest gap is shortest. */
  private final int fastest;

  private final int longestGap;

  CriticalArrivals(Structure structure) {
    fastest =
        IntStream.range(0, structure.size())
            .filter(i -> structure.task(i).critical() && !structure.task(i).sporadic())
            .boxed()
            .min(Comparator.comparingInt(i -> structure.task(i).interarrival().max()))
            .orElse(0);
    TaskStructure sure = structure.task(fastest);
    longestGap = sure.sporadic() ? Integer.MAX_VALUE : sure.interarrival().max();
    tasks =
        IntStream.range(0, structure.size())
            .filter(i -> structure.task(i).critical() && !structure.task(i).sporadic())
            .filter(i -> structure.task(i).interarrival().size() > 1)
            .boxed()
            .sorted(Comparator.comparingInt(i -> structure.task(i).deadline()))
            .mapToInt(i -> i)
            .toArray();
    deadlines = IntStream.of(tasks).map(i -> structure.task(i).deadline()).toArray();
  }

  /** Returns ticks within which some job is sure to arrive. */
  int untilNext(State state) {
    int age = state.age(fastest);
    return Math.max(1, age < 0 ? -age : longestGap - age);
  }

  /**
   * Returns ticks within which an event is sure to come. A hold need not be known beyond them, so a
   * remembered bound that reaches them gives the same answer as a new scan.
   */
  int untilEvent(State state, int action, boolean bound) {
    int ticks = untilNext(state);
    // A bound job may overrun, and then ends later than its longest time.
    return bound || action == state.size() ? ticks : Math.min(ticks, state.maxRemaining(action));
  }

  /**
   * Returns the ticks, up to a limit, before a window or a shorter one can gain slack without an
   * event. That takes a task that does not arrive at its earliest time, so its jobs fall due later.
   */
  long untilLate(State state, long window, long limit) {
    long ticks = limit;
    for (int k = 0; k < tasks.length && deadlines[k] < window; k++) {
      int arrival = state.earliestArrival(tasks[k]);
      ticks = arrival < ticks && arrival <= window - deadlines[k] ? arrival : ticks;
    }
    return ticks;
  }
}
