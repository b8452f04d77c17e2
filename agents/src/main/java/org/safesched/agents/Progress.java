package org.safesched.agents;

/** Hears how far long work has come. */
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
