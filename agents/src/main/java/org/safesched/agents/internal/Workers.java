package org.safesched.agents.internal;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs the parts of a job on a fixed number of threads. */
public final class Workers implements AutoCloseable {
  /** How many parts a range is cut into, whatever the number of threads. */
  public static final int PARTS = 64;

  /** Less work than this, in states, is done sooner than it is handed out. */
  private static final long WORTH_SHARING = 20_000;

  private final int threads;
  private final ForkJoinPool pool;

  /** Works on one part of a range. */
  public interface Range {
    void run(int worker, int part, int from, int to);
  }

  public Workers(int threads) {
    this.threads = Math.min(threads, PARTS);
    pool = new ForkJoinPool(this.threads);
  }

  public int threads() {
    return threads;
  }

  /** Covers 0 to {@code size}. Parts that run at one time have different worker numbers. */
  public void split(int size, long work, Range range) {
    if (work < WORTH_SHARING) {
      range.run(0, 0, 0, size);
      return;
    }
    int parts = Math.min(size, PARTS);
    AtomicInteger next = new AtomicInteger();
    IntConsumer worker =
        id -> {
          for (int part = next.getAndIncrement(); part < parts; part = next.getAndIncrement()) {
            range.run(
                id, part, (int) ((long) size * part / parts), (int) (size * (part + 1L) / parts));
          }
        };
    var others =
        IntStream.range(1, threads).mapToObj(id -> pool.submit(() -> worker.accept(id))).toList();
    worker.accept(0);
    others.forEach(other -> other.join());
  }

  /** Runs an action for each index below {@code size}. */
  public void forEach(int size, IntConsumer action) {
    split(
        size, WORTH_SHARING, (worker, part, from, to) -> IntStream.range(from, to).forEach(action));
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
