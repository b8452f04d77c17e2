package org.safesched.env;

/** A task's latest job. One small object per task costs a tick fewer checks than several arrays. */
final class Job {
  final int deadline;

  /** When it arrived. Only differences of times count, so the clock may wrap. */
  int release;

  /** Meaningful only while it is pending. */
  int work;

  /** The task's earlier misses, each counted as the next job arrives. */
  long misses;

  Job(int deadline) {
    this.deadline = deadline;
  }
}
