package org.safesched.cli.python;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Progress;

/** Keeps the latest progress for Python to read, and ends the work when Python asks for that. */
public final class Watch implements Progress {
  /** How far a stage has come. */
  public record Reading(String what, long done, long total) {}

  private @Nullable Runnable listener;
  private volatile @Nullable Reading latest;
  private volatile boolean cancelled;

  @Override
  public Stage start(String what, long total) {
    return done -> {
      if (cancelled) {
        throw new CancellationException("interrupted while " + what);
      }
      latest = new Reading(what, done, total);
      if (listener != null) {
        listener.run();
      }
    };
  }

  /** Sets what runs after each report, on the thread that reports. */
  public void setListener(@Nullable Runnable value) {
    listener = value;
  }

  /** Returns what was last reported, if anything. */
  public @Nullable Reading latest() {
    return latest;
  }

  /** Makes the work throw when it next reports. */
  public void cancel() {
    cancelled = true;
  }
}
