package org.safesched.agents.search;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;
import org.safesched.env.State;

/**
 * Values a state by simulations that choose uniformly among the safe actions.
 *
 * <p>The simulations are cut into a fixed number of parts, each with its own seed, and summed in
 * order, so the answer is the same on any number of threads. A batch lasts tens of microseconds,
 * less than it takes to wake a thread, so helpers spin between {@link #open} and {@link #close}.
 */
final class Simulations {
  private static final int MOST_PARTS = 16;
  private static final int FEWEST_PER_PART = 25;
  private static final int SPINS_PER_YIELD = 256;
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "safesched-mcts");
            thread.setDaemon(true);
            return thread;
          });

  private final int simulations;
  private final int parts;
  private final int helpers;
  private final Rollouts own;

  /** Made by the threads that use them, which keeps them off each other's cache lines. */
  private final ThreadLocal<Rollouts> theirs;

  private volatile @Nullable Batch current;
  private volatile int opening;

  private static final class Batch {
    final State from;
    final int ticks;
    final long seed;
    final double[] sums = new double[MOST_PARTS];
    final AtomicInteger claimed = new AtomicInteger();
    final AtomicInteger finished = new AtomicInteger();

    Batch(State from, int ticks, long seed) {
      this.from = from;
      this.ticks = ticks;
      this.seed = seed;
    }
  }

  Simulations(AgentContext context, ActionFilter shield, MctsFactory.Options options) {
    simulations = options.simulations();
    parts = Math.max(1, Math.min(MOST_PARTS, simulations / FEWEST_PER_PART));
    helpers = Math.min(context.threads(), parts) - 1;
    own = Rollouts.of(context.system(), shield.copy(), options.hardPenalty());
    theirs =
        ThreadLocal.withInitial(
            () -> Rollouts.of(context.system(), shield.copy(), options.hardPenalty()));
  }

  void open() {
    int mine = opening;
    for (int k = 0; k < helpers; k++) {
      THREADS.execute(() -> help(mine));
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the deciding thread writes it.
  void close() {
    opening++;
  }

  double meanCost(State from, int ticks, long seed) {
    Batch batch = new Batch(from, ticks, seed);
    current = batch;
    share(batch, own);
    for (int spins = 1; batch.finished.get() < parts; spins++) {
      pause(spins);
    }
    double sum = 0;
    for (int part = 0; part < parts; part++) {
      sum += batch.sums[part];
    }
    return sum / simulations;
  }

  @SuppressWarnings("ReferenceEquality")
  private void help(int mine) {
    Rollouts rollouts = theirs.get();
    Batch last = null;
    for (int spins = 1; opening == mine; spins++) {
      Batch batch = current;
      if (batch != null && batch != last) {
        share(batch, rollouts);
        last = batch;
      }
      pause(spins);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // On a busy machine the awaited thread needs the core.
  private static void pause(int spins) {
    if (spins % SPINS_PER_YIELD == 0) {
      Thread.yield();
    } else {
      Thread.onSpinWait();
    }
  }

  /** Does parts of a batch until none is unclaimed. */
  private void share(Batch batch, Rollouts rollouts) {
    int done = 0;
    for (int part = batch.claimed.getAndIncrement();
        part < parts;
        part = batch.claimed.getAndIncrement()) {
      int count = (simulations + part) / parts;
      batch.sums[part] =
          rollouts.totalCost(batch.from, batch.ticks, count, Rng.derive(batch.seed, part));
      done++;
    }
    batch.finished.addAndGet(done);
  }
}
