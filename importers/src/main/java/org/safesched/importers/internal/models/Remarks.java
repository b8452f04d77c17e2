package org.safesched.importers.internal.models;

import java.util.regex.Pattern;

/** Judges the free text in a model or around a task list. */
final class Remarks {
  private static final Pattern TIMING =
      Pattern.compile(
          "(?i)\\d ?([mun]?s|k?hz)\\b|preempt|interrupt|\\b(isr|irq|locks?|mutex|deadline|jitter)\\b");

  private Remarks() {}

  static boolean bearsOnTiming(String text) {
    return TIMING.matcher(text).find();
  }
}
