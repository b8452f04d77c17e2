package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.util.function.Consumer;

/** Cuts a trace into jobs. Each task's jobs come in the order of their releases. */
@FunctionalInterface
public interface JobReader {
  /** Reads on by a line, passes on any jobs that it ends, and returns false at the end. */
  boolean advance(Consumer<TraceJob> jobs) throws IOException;
}
