package org.safesched.agents.dqn;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Runs two jobs that share nothing they write: side by side, or else one after the other. */
final class Tandem implements AutoCloseable {
  private final @Nullable ExecutorService secondThread;

  Tandem(boolean parallel) {
    secondThread = parallel ? Executors.newSingleThreadExecutor() : null;
  }

  /** Neither job is left running, even if one fails: the caller may then free their tensors. */
  void run(Runnable first, Runnable second) {
    if (secondThread == null) {
      first.run();
      second.run();
      return;
    }
    CompletableFuture<Void> other = CompletableFuture.runAsync(second, secondThread);
    try {
      first.run();
    } finally {
      other.exceptionally(failure -> null).join();
    }
    try {
      other.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException unchecked ? unchecked : e;
    }
  }

  @Override
  public void close() {
    if (secondThread != null) {
      secondThread.shutdown();
    }
  }
}
