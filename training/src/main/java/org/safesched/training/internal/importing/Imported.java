package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystem;
import org.safesched.shields.Schedulability;
import org.safesched.training.internal.Utilisation;

/**
 * The outcome of an import.
 *
 * @param system the tasks in ticks
 * @param format {@code table}, {@code trace} or {@code simso}
 * @param tick the length of a tick, in words
 * @param tickSeconds the same in seconds, unless the file counts in ticks
 * @param proposed whether the importer chose the tick
 * @param before the utilisation in real time
 * @param schedulability of the system in ticks
 * @param schedulableTick a shorter tick that works, if rounding alone made them unschedulable
 * @param warnings all that was left out, changed or assumed
 */
public record Imported(
    TaskSystem system,
    String format,
    String tick,
    @Nullable BigDecimal tickSeconds,
    boolean proposed,
    Utilisation before,
    Schedulability schedulability,
    @Nullable String schedulableTick,
    List<String> warnings) {}
