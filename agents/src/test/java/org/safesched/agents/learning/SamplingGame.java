package org.safesched.agents.learning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.safesched.env.Dynamics;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/** The sampling conditions by their definitions, as games on every state of the whole system. */
final class SamplingGame {
  private record Move(int target, boolean hardMiss, BitSet missed, int finished) {}

  private final StateTable table;
  private final List<List<List<Move>>> choices = new ArrayList<>();
  private final BitSet safe;
  private final BitSet reachable;

  SamplingGame(TaskSystem system) {
    table = new StateTable(system.structure());
    Dynamics now = new Dynamics(system.structure());
    Outcomes outcomes = new Outcomes(system);
    table.add(now.state());
    for (int state = 0; state < table.size(); state++) {
      table.load(state, now);
      choices.add(new ArrayList<>());
      for (int action = 0; action <= system.size(); action++) {
        List<Move> moves = new ArrayList<>();
        outcomes.forEach(
            now.state(),
            action,
            (p, tick, next) -> {
              BitSet missed = new BitSet();
              IntStream.range(0, system.size()).filter(tick::missed).forEach(missed::set);
              int finished = tick.finished() ? tick.action() : -1;
              return moves.add(new Move(table.add(next), tick.hardMisses() > 0, missed, finished));
            });
        choices.get(state).add(moves);
      }
    }
    safe = neverMissing(-1);
    for (List<List<Move>> own : choices) {
      own.removeIf(moves -> moves.stream().anyMatch(m -> m.hardMiss || !safe.get(m.target)));
    }
    reachable = reachable();
  }

  private BitSet where(IntPredicate holds) {
    BitSet set = new BitSet();
    IntStream.range(0, table.size()).filter(holds).forEach(set::set);
    return set;
  }

  private boolean canForce(int state, Predicate<Move> good) {
    return choices.get(state).stream().anyMatch(moves -> moves.stream().allMatch(good));
  }

  private BitSet neverMissing(int soft) {
    BitSet kept = where(state -> true);
    while (true) {
      BitSet before = kept;
      kept =
          where(
              s ->
                  canForce(
                      s,
                      m ->
                          !m.hardMiss
                              && (soft < 0 || !m.missed.get(soft))
                              && before.get(m.target)));
      if (kept.equals(before)) {
        return kept;
      }
    }
  }

  private BitSet reachable() {
    BitSet seen = where(state -> state == 0);
    List<Integer> open = new ArrayList<>(List.of(0));
    while (!open.isEmpty()) {
      for (List<Move> moves : choices.get(open.remove(open.size() - 1))) {
        for (Move move : moves) {
          if (!seen.get(move.target)) {
            seen.set(move.target);
            open.add(move.target);
          }
        }
      }
    }
    return seen;
  }

  /** Returns whether, from every safe state, a new job that is sure to finish can be reached. */
  boolean goodForSampling(int soft) {
    BitSet sure = new BitSet();
    for (BitSet before = null; !sure.equals(before); ) {
      BitSet known = sure;
      before = sure;
      sure =
          where(
              s ->
                  table.work(s, soft) >= 0
                      && canForce(
                          s,
                          m -> m.finished == soft || (!m.missed.get(soft) && known.get(m.target))));
    }
    BitSet leads = where(state -> table.age(state, soft) == 0);
    leads.and(sure);
    for (BitSet before = null; !leads.equals(before); ) {
      BitSet known = leads;
      before = leads;
      leads =
          where(
              s ->
                  known.get(s)
                      || choices.get(s).stream()
                          .flatMap(List::stream)
                          .anyMatch(m -> known.get(m.target)));
    }
    return reachable.stream().allMatch(leads::get);
  }

  /** Returns the least K, or -1 if there is none. */
  int k(int soft) {
    BitSet near = neverMissing(soft);
    for (int ticks = 0; ; ticks++) {
      BitSet before = near;
      if (reachable.stream().allMatch(before::get)) {
        return ticks;
      }
      near = where(s -> before.get(s) || canForce(s, m -> before.get(m.target)));
      if (near.equals(before)) {
        return -1;
      }
    }
  }
}
