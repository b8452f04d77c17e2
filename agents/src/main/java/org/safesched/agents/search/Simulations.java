package org.safesched.agents.search;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Values a state by simulations that choose uniformly among the safe actions.
 *
 * <p>The simulations are cut into a fixed number of parts, each with its own seed, and summed in
 * order, so the answer is the same on any number of threads. A batch lasts tens of microseconds,
 * less than it takes to wake a thread, so helpers spin between {@link #open} and {@link #close}.
 */
final class Simulations {
  private static final int MOST_PARTS = 20;
  private static final int SPINS_PER_YIELD = 256;
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "safesched-mcts");
            thread.setDaemon(true);
            return thread;
          });

  private final TaskSystem system;
  private final Mcts.Options options;
  private final int parts;
  private final int helpers;
  private final Worker own;

  /** Made by the threads that use them, which keeps them off each other's cache lines. */
  private final ThreadLocal<Worker> workers;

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

  Simulations(AgentContext context, ActionFilter shield, Mcts.Options options) {
    system = context.system();
    this.options = options;
    parts = Math.min(MOST_PARTS, options.simulations());
    helpers = Math.min(context.threads(), (parts + 1) / 2) - 1;
    own = new Worker(shield.copy());
    workers = ThreadLocal.withInitial(() -> new Worker(shield.copy()));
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
    own.share(batch);
    for (int spins = 1; batch.finished.get() < parts; spins++) {
      pause(spins);
    }
    double sum = 0;
    for (int part = 0; part < parts; part++) {
      sum += batch.sums[part];
    }
    return sum / options.simulations();
  }

  @SuppressWarnings("ReferenceEquality")
  private void help(int mine) {
    Worker worker = workers.get();
    Batch last = null;
    for (int spins = 1; opening == mine; spins++) {
      Batch batch = current;
      if (batch != null && batch != last) {
        worker.share(batch);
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

  private final class Worker {
    private final Simulator simulator = new Simulator(system, 0);
    private final ActionMask mask = new ActionMask(system.size());
    private final Rng rng = new Rng(0);
    private final ActionFilter shield;

    Worker(ActionFilter shield) {
      this.shield = shield;
    }

    /** Does parts of a batch until none is unclaimed. */
    void share(Batch batch) {
      int done = 0;
      for (int part = batch.claimed.getAndIncrement();
          part < parts;
          part = batch.claimed.getAndIncrement()) {
        rng.reseed(Rng.derive(batch.seed, part));
        double sum = 0;
        for (int k = part; k < options.simulations(); k += parts) {
          simulator.imagine(batch.from, rng.nextLong());
          sum += simulate(batch.ticks);
        }
        batch.sums[part] = sum;
        done++;
      }
      batch.finished.addAndGet(done);
    }

    private double simulate(int ticks) {
      State state = simulator.state();
      double cost = 0;
      int hardMisses = 0;
      for (int k = 0; k < ticks; k++) {
        shield.allowed(state, mask);
        Tick tick = simulator.step(mask.sample(rng));
        cost += tick.cost();
        hardMisses += tick.hardMisses();
      }
      return cost + options.hardPenalty() * hardMisses;
    }
  }
}
