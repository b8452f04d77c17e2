package org.safesched.training.internal.python;

import java.util.concurrent.CancellationException;
import org.safesched.agents.Progress;

/** Shows no progress, but ends long work when Ctrl-C interrupts the thread that waits for it. */
public final class Interruptible implements Progress {
  private final Thread caller = Thread.currentThread();

  @Override
  public Stage start(String what, long total) {
    return done -> {
      if (caller.isInterrupted()) {
        throw new CancellationException("interrupted while " + what);
      }
    };
  }
}
