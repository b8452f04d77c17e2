package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Numbers;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;

/**
 * Cuts the events of one rt-app thread into jobs. A job is the work between two waits, and its
 * period is what the second wait adds to its timer.
 */
final class RtAppEvents {
  /** The names of the timers. Those that start with "unique" are each thread's own. */
  final Set<String> timers = new TreeSet<>();

  /** Whether the thread has several timers, and its phases repeat, so that they drift apart. */
  final boolean tangled;

  private final Draft draft;
  private final Map<BigDecimal, Double> work = new TreeMap<>();
  private final Map<BigDecimal, Double> gaps = new TreeMap<>();
  private BigDecimal pending = BigDecimal.ZERO;

  /** Plays the phases of a thread. One with no phases is its own. */
  RtAppEvents(List<Node> phases, Draft draft) {
    this.draft = draft;
    Map<String, BigDecimal> advances = new HashMap<>();
    BigDecimal runs = BigDecimal.ZERO;
    for (Node phase : phases) {
      for (Node.Entry event : phase.entries("a phase")) {
        String key = event.key().text("an event");
        if (key.startsWith("timer")) {
          String timer = event.value().find("ref").map(ref -> ref.text("ref")).orElse("unknown");
          advances.merge(timer, period(event), BigDecimal::add);
        } else if (isRun(key)) {
          runs = runs.add(time(event.value(), key, draft));
        }
      }
    }
    timers.addAll(advances.keySet());
    boolean repeats = phases.size() > 1 && phases.stream().anyMatch(phase -> loops(phase) != 1);
    tangled = timers.size() > 1 && repeats;
    if (timers.size() > 1 && !repeats) {
      // Timers run side by side, so a round lasts as long as the slowest takes.
      pending = runs;
      endJob(advances.values().stream().reduce(BigDecimal.ZERO, BigDecimal::max), 1);
    } else if (round(phases, 0)) {
      // The work after the last wait belongs to the first job of the next round.
      round(phases, 1);
    }
  }

  /** rt-app knows an event by the start of its key, so that "run1" and "runtime" are both runs. */
  static boolean isRun(String key) {
    return key.startsWith("run") || key.equals("exec");
  }

  static BigDecimal time(Node node, String what, Draft draft) {
    return node.placing(
        () -> draft.clock.seconds(what, Numbers.decimal(what, node.text(what)), Unit.MICROSECONDS));
  }

  private BigDecimal period(Node.Entry timer) {
    return time(timer.value().require("period"), "period", draft);
  }

  /** A phase ends when its count of passes equals "loop", so one of 0 or less never does. */
  private static long loops(Node phase) {
    long loops = phase.find("loop").map(it -> it.whole("loop", -1, Integer.MAX_VALUE)).orElse(1L);
    return loops > 0 ? loops : Integer.MAX_VALUE;
  }

  /** Plays all phases once, and returns whether any waits. */
  private boolean round(List<Node> phases, double weight) {
    boolean waits = false;
    for (Node phase : phases) {
      long loops = loops(phase);
      BigDecimal before = pending;
      if (!play(phase, weight)) {
        pending = before.add(pending.subtract(before).multiply(BigDecimal.valueOf(loops)));
      } else {
        waits = true;
        if (loops > 1) {
          play(phase, weight * (loops - 1));
        }
      }
    }
    return waits;
  }

  /** Plays a phase once, counting each job so many times, and returns whether one ended. */
  private boolean play(Node phase, double weight) {
    boolean ended = false;
    for (Node.Entry entry : phase.entries("a phase")) {
      String key = entry.key().text("an event");
      if (isRun(key)) {
        pending = pending.add(time(entry.value(), key, draft));
      } else if (key.startsWith("timer")) {
        ended |= endJob(period(entry), weight);
      } else if (key.startsWith("sleep") && timers.isEmpty()) {
        BigDecimal sleep = time(entry.value(), key, draft);
        ended |= sleep.signum() > 0 && endJob(pending.add(sleep), weight);
      }
    }
    return ended;
  }

  private boolean endJob(BigDecimal gap, double weight) {
    if (gap.signum() == 0) {
      return false;
    }
    if (pending.signum() > 0 && weight > 0) {
      work.merge(pending, weight, Double::sum);
      gaps.merge(gap, weight, Double::sum);
    }
    pending = BigDecimal.ZERO;
    return true;
  }

  /** Returns whether the thread ever waits after some work. */
  boolean hasJobs() {
    return !gaps.isEmpty();
  }

  /** Returns whether the jobs differ in their work or their period. */
  boolean varies() {
    return work.size() > 1 || gaps.size() > 1;
  }

  /** Returns the work of a job, or of a round if the thread never waits. */
  Times work() {
    return work.isEmpty() ? Times.fixed(pending) : shares(work);
  }

  Times gaps() {
    return shares(gaps);
  }

  private static Times shares(Map<BigDecimal, Double> counts) {
    double total = counts.values().stream().mapToDouble(count -> count).sum();
    Map<BigDecimal, Double> shares = new TreeMap<>(counts);
    shares.replaceAll((time, count) -> count / total);
    return Times.of(shares);
  }
}
