package org.safesched.importers.internal.verdict;

import java.util.List;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.shields.Overload;
import org.safesched.shields.Schedulability;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.Headroom;

/**
 * The verdict that a user is given: a system's {@link Schedulability}, unless its caveats mean that
 * this may not hold for what it was made from.
 *
 * @param schedulable empty where the verdict is withheld or not proven
 * @param explanation the verdict and its reason
 * @param overload the window that makes the system unschedulable, if one was found
 * @param restsOnArrivals whether it is schedulable only for exactly its arrival times
 * @param withheld whether a caveat is the reason that there is no verdict
 */
public record Assessment(
    Optional<Boolean> schedulable,
    String explanation,
    Optional<Overload> overload,
    boolean restsOnArrivals,
    boolean withheld) {

  /** Judges a system. */
  public static Assessment of(TaskSystem system) {
    if (system.has(Caveat.Kind.UNREAD)) {
      return withheld("no verdict: part of the source file was not read.", false);
    }
    Schedulability answer = Schedulability.of(system.structure());
    if (answer.restsOnArrivals() && system.has(Caveat.Kind.ROUNDED)) {
      return withheld(
          "no verdict: the system is schedulable only with exactly its arrival times, and those"
              + " were rounded. Import it at a tick that divides them.",
          true);
    }
    Verdict verdict = answer.verdict();
    String tick =
        system.tick().isPresent() && answer.explanation().contains(" ticks")
            ? " A tick is " + Durations.show(system.tick().get()) + "."
            : "";
    return new Assessment(
        verdict == Verdict.NOT_PROVEN
            ? Optional.empty()
            : Optional.of(verdict == Verdict.SCHEDULABLE),
        answer.explanation().replaceFirst("^(not )?schedulable", "$0" + qualifier(system)) + tick,
        answer.overload(),
        answer.restsOnArrivals(),
        false);
  }

  /** Returns the words to put after "schedulable" in any verdict on a system. */
  public static String qualifier(TaskSystem system) {
    return system.has(Caveat.Kind.MEASURED) ? " as measured" : "";
  }

  private static Assessment withheld(String explanation, boolean restsOnArrivals) {
    return new Assessment(Optional.empty(), explanation, Optional.empty(), restsOnArrivals, true);
  }

  /** Returns whether the system is proven schedulable. */
  public boolean proven() {
    return schedulable.orElse(false);
  }

  /** Returns whether the system is proven schedulable as written, whatever its caveats withhold. */
  public boolean provenAsWritten(TaskSystem system) {
    return withheld ? of(system.withCaveats(List.of())).proven() : proven();
  }

  /** Returns what to tell a user about each soft task of a schedulable system that never starts. */
  public static List<String> unstartable(TaskSystem system) {
    return Headroom.unstartable(system.structure()).stream()
        .map(job -> describe(system, job))
        .toList();
  }

  /** Returns why a soft task never starts, and what would help. */
  public static String describe(TaskSystem system, Headroom.Unstartable job) {
    long fits = job.room() - system.structure().switchTime();
    String help =
        fits < 1
            ? "Shorten the switch time"
            : "Make it preemptive, split it into jobs of at most "
                + Durations.show((double) fits, system.tick());
    return ("task \"%s\" can never be started safely, so every job of it misses: it can hold the"
            + " CPU for %s, and the hard deadlines never leave more than %s. %s, or lengthen the"
            + " shortest hard deadline and inter-arrival time.")
        .formatted(
            system.task(job.task()).name(),
            Durations.show((double) job.hold(), system.tick()),
            Durations.show((double) job.room(), system.tick()),
            help);
  }
}
