/**
 * Task systems, the rules of a tick, and a Gym-style environment over them.
 *
 * <p>Start from {@link org.safesched.env.TaskSystems} to load a system, and from {@link
 * org.safesched.env.Environment} to step through it.
 */
package org.safesched.env;
