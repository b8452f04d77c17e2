package org.safesched.env.internal.kernel;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.safesched.env.Interrupt;
import org.safesched.env.Rng;
import org.safesched.env.Support;
import org.safesched.env.TaskSystem;

/**
 * The CPU time that interrupts and decisions take from a simulator's jobs.
 *
 * <p>Handlers run in millionths of a tick. Each interrupt starts at a random phase and comes in
 * full bursts, whatever the scheduler does. A job gets a tick whenever the time that handlers have
 * left adds up to a whole one, so no window loses more than the interrupts declare, rounded up.
 *
 * <p>A decision takes the first free ticks after a release, a finish or a change of action. Going
 * on with a choice is free, so a run does not depend on how it is cut into steps.
 */
public final class Overheads {
  private static final long PARTS = 1_000_000;
  private static final int ANY_ACTION = -1;

  private final Source[] sources;
  private final int decisionTime;
  private final Rng rng = new Rng(0);

  /** The work of the handlers that have arrived, and the free time that is short of a tick. */
  private long backlog;

  private long fraction;
  private int deciding;
  private int lastAction;
  private boolean decisionDue;
  private int given;

  /** A random time, in parts of a tick. */
  private static final class Time {
    final long[] values;
    final int[] table;

    Time(SortedMap<Double, Double> odds, int count) {
      values = odds.keySet().stream().mapToLong(time -> count * Math.round(time * PARTS)).toArray();
      table =
          AliasTable.of(
              Support.ofDelays(IntStream.range(0, values.length).toArray()),
              odds.values().stream().mapToDouble(chance -> chance).toArray());
    }

    long draw(Rng rng) {
      return values[values.length == 1 ? 0 : AliasTable.draw(table, (int) rng.nextLong())];
    }
  }

  private static final class Source {
    final Time work;
    final Time gap;

    /** The free time in each period, if the times are fixed and leave some. Else 0. */
    final long spare;

    /** From now until the next burst. */
    long next;

    Source(Interrupt interrupt) {
      work = new Time(interrupt.computation(), interrupt.burst());
      gap = new Time(interrupt.interarrival(), 1);
      boolean fixed = work.values.length == 1 && gap.values.length == 1;
      spare = fixed ? Math.max(0, gap.values[0] - work.values[0]) : 0;
    }
  }

  public Overheads(TaskSystem system) {
    sources = system.interrupts().stream().map(Source::new).toArray(Source[]::new);
    decisionTime = system.structure().decisionTime();
  }

  /**
   * Starts the interrupts of a seed.
   *
   * @param fresh whether this is tick 0. Otherwise the past is unknown, so each interrupt first
   *     waits a whole gap, and the first decision is free. No imagined window then loses more than
   *     a real one can.
   */
  public void start(long seed, boolean fresh) {
    rng.reseed(Rng.derive(seed, "interrupts"));
    for (Source source : sources) {
      long gap = source.gap.draw(rng);
      source.next = fresh ? (long) (rng.nextDouble() * gap) : gap;
    }
    backlog = 0;
    fraction = fresh ? 0 : PARTS - 1;
    deciding = 0;
    lastAction = ANY_ACTION;
    decisionDue = fresh;
  }

  /** Notes a release or a finish, which calls for a decision once the CPU is not held. */
  public void expectDecision() {
    decisionDue = true;
  }

  /** Notes the action of a step in which the CPU is not held. */
  public void choose(int action) {
    if (decisionDue || (action != lastAction && lastAction != ANY_ACTION)) {
      deciding = decisionTime;
    }
    decisionDue = false;
    lastAction = action;
  }

  /** Lets time pass until the action has had some ticks, or up to a limit. Returns how much did. */
  public int pass(int limit, int wanted) {
    long end = limit * PARTS;
    long goal = ((long) wanted + deciding) * PARTS;
    long free = fraction;
    long time = 0;
    while (true) {
      Source first = null;
      long arrival = end;
      long second = end;
      for (Source source : sources) {
        second = Math.min(second, Math.max(arrival, source.next));
        first = source.next < arrival ? source : first;
        arrival = Math.min(arrival, source.next);
      }
      long gained = Math.max(0, arrival - time - backlog);
      if (free + gained >= goal) {
        end = (time + backlog + goal - free + PARTS - 1) / PARTS * PARTS;
        goal = Long.MAX_VALUE;
        continue;
      }
      free += gained;
      backlog = Math.max(0, backlog - (arrival - time));
      time = arrival;
      if (first == null) {
        break;
      }
      if (backlog == 0 && first.spare > 0 && second - time > 2 * first.gap.values[0]) {
        // Whole periods of one fixed interrupt are alike, so they pass at once.
        long periods =
            Math.min((second - time - 1) / first.gap.values[0], (goal - free - 1) / first.spare);
        time += periods * first.gap.values[0];
        free += periods * first.spare;
      }
      backlog = Math.min(Long.MAX_VALUE / 4, backlog + first.work.draw(rng));
      first.next = time + first.gap.draw(rng);
    }
    for (Source source : sources) {
      source.next -= end;
    }
    int ticks = (int) (free / PARTS);
    fraction = free - ticks * PARTS;
    given = Math.max(0, ticks - deciding);
    deciding -= ticks - given;
    return (int) (end / PARTS);
  }

  /** Returns the ticks of the last {@link #pass} that went to the action. */
  public int given() {
    return given;
  }

  /** Takes on the state and the future of the overheads of another run of the same system. */
  public void copyFrom(Overheads other) {
    rng.reseed(other.rng.state());
    for (int k = 0; k < sources.length; k++) {
      sources[k].next = other.sources[k].next;
    }
    backlog = other.backlog;
    fraction = other.fraction;
    deciding = other.deciding;
    lastAction = other.lastAction;
    decisionDue = other.decisionDue;
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(rng.state());
    for (Source source : sources) {
      out.writeLong(source.next);
    }
    out.writeLong(backlog);
    out.writeLong(fraction);
    out.writeInt(deciding);
    out.writeInt(lastAction);
    out.writeBoolean(decisionDue);
  }

  public void read(DataInput in) throws IOException {
    rng.reseed(in.readLong());
    for (Source source : sources) {
      source.next = in.readLong();
    }
    backlog = in.readLong();
    fraction = in.readLong();
    deciding = in.readInt();
    lastAction = in.readInt();
    decisionDue = in.readBoolean();
  }
}
