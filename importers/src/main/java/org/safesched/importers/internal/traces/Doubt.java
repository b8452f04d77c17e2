package org.safesched.importers.internal.traces;

/** Why a trace does not show what a task needs. For a hard task, each withholds the verdict. */
enum Doubt {
  UNFINISHED(
      "unfinished",
      "The work of %s, of which no job both began and ended in the trace,",
      "Record for longer, or leave it out with --skip."),
  HOLE(
      "missing-events",
      "The work of %s around a start or an end that the trace lacks",
      "Record all switches, with no filter and a larger buffer."),
  MIGRATION(
      "migration",
      "That %s ran on several CPUs, so that more of its work may come to this one,",
      "Bind it to one CPU, or put all work on one with --cpu all."),
  SPLIT(
      "wake-ups",
      "That %s woke twice within half of its --period, as when a job waits for a lock or for input,",
      "Leave out --period to take the measured gaps."),
  LATE("slack", "That a job of %s ended after its timer was due", "Import the use case as well.");

  /** What {@code --ignore} calls it. */
  final String key;

  final String what;
  final String remedy;

  Doubt(String key, String what, String remedy) {
    this.key = key;
    this.what = what;
    this.remedy = remedy;
  }
}
