/**
 * Task systems, their simulator, and a Gym-style environment over it.
 *
 * <p>One CPU runs the jobs of several tasks, in whole units of time called <em>ticks</em>. A
 * <em>hard</em> task must never miss a deadline, and each miss of a <em>soft</em> task has a cost.
 * A scheduler picks the job to run, and a <em>shield</em> forbids the choices that could lead to a
 * hard miss. "The paper" on these pages is "Safe Learning for Near-Optimal Scheduling"
 * (Busatto-Gaston et al., QEST 2021), whose model this one extends by some {@linkplain
 * org.safesched.env.Feature features}.
 *
 * <p>Start from {@link org.safesched.env.TaskSystems} to load a system, and from {@link
 * org.safesched.env.Environment} to step through it.
 */
package org.safesched.env;
