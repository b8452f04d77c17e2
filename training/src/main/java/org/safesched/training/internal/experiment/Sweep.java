package org.safesched.training.internal.experiment;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.Optimum;
import org.safesched.agents.internal.Workers;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;

/** Runs the unfinished jobs of a folder on this machine, each on a thread. */
public final class Sweep {
  private static final int MOST_WORKERS = 4096;
  private static final Duration RETRY = Duration.ofMillis(50);

  private final ResultFolder folder;
  private final int workers;
  private final Consumer<String> warnings;
  private final Origin origin = Origin.here();
  private final Queue<Work> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger left = new AtomicInteger();
  private final AtomicInteger failed = new AtomicInteger();

  private Sweep(ResultFolder folder, int workers, Consumer<String> warnings) {
    this.folder = folder;
    this.workers = workers;
    this.warnings = warnings;
  }

  /** Refuses a number of workers that is out of range, under the name that the user gave it by. */
  public static void checkWorkers(String name, int workers) {
    if (workers < 1 || workers > MOST_WORKERS) {
      throw new InputException(
          "%s %s is out of range. Use 1 to %s.".formatted(name, workers, MOST_WORKERS));
    }
  }

  /**
   * Runs jobs to their end, and waits for those that another run is doing. A job that fails is
   * recorded, and the rest go on; a file that cannot be written ends the sweep, as do an interrupt
   * and an exception from {@code progress}.
   *
   * @return how many failed
   */
  public static int run(
      ResultFolder folder,
      List<Work> jobs,
      int workers,
      Progress progress,
      Consumer<String> warnings) {
    Sweep sweep = new Sweep(folder, workers, warnings);
    sweep.queue.addAll(inOrder(jobs));
    sweep.left.set(jobs.size());
    try (Meter meter = new Meter(progress, jobs);
        Workers pool = new Workers(workers)) {
      pool.forEach(pool.threads(), worker -> sweep.work(meter));
      meter.check();
      return sweep.failed.get();
    }
  }

  /**
   * Evaluates agents that are given as objects. They run on this thread, one trial at a time, and
   * what they throw reaches the caller.
   */
  public static void runSupplied(
      ResultFolder folder,
      Map<String, Agent> agents,
      Progress progress,
      Consumer<String> warnings) {
    for (Trial trial : folder.experiment().trials()) {
      Agent agent = agents.get(trial.label());
      if (agent != null) {
        new TrialRun(folder, trial, warnings)
            .evaluate(BySeed.of(agent, trial.seed()), 0, progress, Origin.here());
      }
    }
  }

  /**
   * Seed by seed, so that a report made halfway compares like with like, and the pace stays even.
   * Within a seed the long jobs start first.
   */
  static <W extends Work> List<W> inOrder(List<W> jobs) {
    long firstSeed =
        jobs.stream()
            .mapToLong(j -> j instanceof Trial t ? t.seed() : Long.MAX_VALUE)
            .min()
            .orElse(0);
    return jobs.stream()
        .sorted(
            Comparator.<Work>comparingLong(job -> job instanceof Trial t ? t.seed() : firstSeed)
                .thenComparingDouble(job -> -Meter.weight(job)))
        .toList();
  }

  private void work(Meter meter) {
    try {
      for (Work job = queue.poll(); job != null; job = queue.poll()) {
        meter.check();
        if (attempt(job, meter)) {
          left.decrementAndGet();
          meter.finish(job);
        } else {
          queue.add(job);
          LockSupport.parkNanos(RETRY.toNanos());
        }
      }
    } catch (RuntimeException e) {
      meter.stop(e);
    }
  }

  /** Returns false if the job must wait for another worker. */
  private boolean attempt(Work job, Meter meter) {
    Optional<Claims.Claim> claim = folder.claim(job);
    if (claim.isEmpty()) {
      return false;
    }
    try {
      if (folder.finished(job)) {
        return true;
      }
      if (!guideIsReady(job, meter)) {
        return false;
      }
      execute(job, job, meter);
    } catch (UncheckedIOException e) {
      meter.check();
      throw new UncheckedIOException(
          e.getMessage() + " Finished trials are kept, and the same command goes on from them.",
          Objects.requireNonNull(e.getCause()));
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
      meter.check();
      String message = explain(e);
      failed.incrementAndGet();
      folder.storeFailure(job, message, e);
      warnings.accept(job.describe() + " failed: " + message);
    } finally {
      claim.get().close();
    }
    return true;
  }

  private boolean guideIsReady(Work job, Meter meter) {
    Optional<Trial> guide = folder.experiment().guide(job);
    if (guide.isEmpty() || Agents.isSaved(folder.agentFolder(guide.get()))) {
      return true;
    }
    Optional<Claims.Claim> claim = folder.claim(guide.get());
    if (claim.isEmpty()) {
      return false;
    }
    try {
      execute(guide.get(), job, meter);
      return true;
    } finally {
      claim.get().close();
    }
  }

  private void execute(Work job, Work shownAs, Meter meter) {
    int threads = Math.max(1, workers / left.get());
    if (job instanceof Trial trial) {
      new TrialRun(folder, trial, warnings)
          .run(threads, meter.making(shownAs), meter.evaluating(shownAs), origin);
    } else if (job instanceof OptimumJob search) {
      AgentContext context =
          AgentContext.of(folder.experiment().system(job))
              .withThreads(threads)
              .withProgress(meter.evaluating(job));
      folder.store(search, floor(context, search.effort()));
    }
  }

  private Floor floor(AgentContext context, double effort) {
    try {
      Optimum best = Optimum.orBound(context, effort);
      return new Floor(best.value(), best.ci95(), best.exact(), best.description(), origin, "");
    } catch (RefusedException e) {
      return new Floor(0, 0, false, "", origin, String.valueOf(e.getMessage()));
    }
  }

  private static String explain(Throwable e) {
    if (e instanceof OutOfMemoryError) {
      return "out of memory. Use fewer workers, or allow more: SAFESCHED_JAVA_OPTS=-Xmx8g.";
    }
    boolean forUsers = e instanceof InputException || e instanceof RefusedException;
    return forUsers ? String.valueOf(e.getMessage()) : e.toString();
  }
}
