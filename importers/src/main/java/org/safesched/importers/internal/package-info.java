/**
 * Turns tables, models and traces into task systems. Not public API.
 *
 * <p>{@code Input} finds a file's format, and its reader gives tasks in real time. {@code
 * Adjustments} applies the user's options and names what the model cannot hold, {@code Rounding}
 * turns the rest into ticks, and {@code Conversion} gives the verdict. To add a format, add it to
 * {@code Format}, and have its reader pass all that it does not understand to {@code Notes.unread}.
 */
package org.safesched.importers.internal;
