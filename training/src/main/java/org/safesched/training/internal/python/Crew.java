package org.safesched.training.internal.python;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shares out work that lasts a fraction of a millisecond, where a fork-join pool gains nothing.
 * Each thread starts on the same parts every time, so those stay in its core's cache, and it waits
 * awake for a moment afterwards, since waking it takes as long as the work.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding only lends a busy core; nothing relies on it.
final class Crew {
  static final Crew SHARED = new Crew(Math.min(4, Runtime.getRuntime().availableProcessors()));

  private static final long AWAKE_NANOS = 200_000;

  private final Thread[] others;
  private volatile @Nullable Round round;

  Crew(int threads) {
    others = new Thread[threads - 1];
    for (int i = 0; i < others.length; i++) {
      int seat = i + 1;
      others[i] = new Thread(() -> serve(seat), "safesched-steps-" + seat);
      others[i].setDaemon(true);
      others[i].start();
    }
  }

  /** Runs each part once. The caller works too, and never waits for a thread to wake. */
  void run(int parts, IntConsumer work) {
    Round next = new Round(parts, work);
    round = next;
    for (Thread other : others) {
      LockSupport.unpark(other);
    }
    next.join(0);
    while (next.left.get() > 0) {
      Thread.yield();
    }
    round = null;
    Throwable failure = next.failure;
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure != null) {
      throw new IllegalStateException(failure);
    }
  }

  private void serve(int seat) {
    long idleSince = System.nanoTime();
    while (true) {
      Round current = round;
      if (current != null && current.join(seat)) {
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < AWAKE_NANOS) {
        Thread.yield();
      } else {
        LockSupport.park(this);
        idleSince = System.nanoTime();
      }
    }
  }

  private final class Round {
    final IntConsumer work;
    final AtomicIntegerArray taken;
    final AtomicInteger left;
    volatile @Nullable Throwable failure;

    Round(int parts, IntConsumer work) {
      this.work = work;
      taken = new AtomicIntegerArray(parts);
      left = new AtomicInteger(parts);
    }

    /** Takes a seat's own parts, then any others from their far end. Returns whether it got any. */
    boolean join(int seat) {
      int parts = taken.length();
      int first = parts * seat / (others.length + 1);
      int own = parts * (seat + 1) / (others.length + 1) - first;
      boolean worked = false;
      for (int i = 0; i < parts; i++) {
        int part = Math.floorMod(i < own ? first + i : first - 1 - (i - own), parts);
        if (taken.get(part) == 0 && taken.compareAndSet(part, 0, 1)) {
          worked = true;
          try {
            work.accept(part);
          } catch (RuntimeException | Error e) {
            failure = e;
          }
          left.decrementAndGet();
        }
      }
      return worked;
    }
  }
}
