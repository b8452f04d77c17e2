package org.safesched.agents;

/**
 * Receives reports of how far a long piece of work has come, such as a training, so that a program
 * can draw a progress bar.
 */
@FunctionalInterface
public interface Progress {
  /** Shows nothing. */
  Progress SILENT = (what, total) -> done -> {};

  /** Starts a stage of {@code total} units, or of unknown length if that is negative. */
  Stage start(String what, long total);

  /** One piece of work, closed when it ends. */
  @FunctionalInterface
  interface Stage extends AutoCloseable {
    /** Reports the units done so far. */
    void update(long done);

    /** Shows a short status beside the count. */
    default void status(String text) {}

    @Override
    default void close() {}
  }
}
