package org.safesched.env;

import java.util.Locale;

/**
 * A way in which a system differs from the file or the times that it was made from. It is saved
 * with the system, and is to be shown beside any verdict on it.
 *
 * @param kind what it means for a verdict
 * @param text one or two whole sentences
 */
public record Caveat(Kind kind, String text) {
  /** What a caveat means for a verdict. */
  public enum Kind {
    /** Something that may bear on timing was not read, so no verdict is given. */
    UNREAD,
    /** The user set something aside, and the verdict holds only if it does not matter. */
    IGNORED,
    /** The source was outside the model, and was replaced by something harder to schedule. */
    APPROXIMATED,
    /** The source left something open, and a choice was made. */
    ASSUMED,
    /**
     * Arrival times were rounded, so tasks line up differently than they really do. A verdict that
     * rests on releases that never coincide does not hold for the real system.
     */
    ROUNDED,
    /** Times were measured, so a verdict holds "as measured": only within the times seen. */
    MEASURED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns the line to show, as in {@code Ignored: ...}. */
  @Override
  public String toString() {
    return kind.name().charAt(0) + kind.toString().substring(1) + ": " + text;
  }
}
