/**
 * Turns task tables, SimSo models and traces into task systems. Not public API.
 *
 * <p>A reader gives tasks in real time, {@code Adjustments} applies the user's options and names
 * what the model cannot hold, and {@code Rounding} turns the rest into ticks.
 */
package org.safesched.training.internal.importing;
