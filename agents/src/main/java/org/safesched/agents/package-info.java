/**
 * Schedulers behind one small interface. {@link org.safesched.agents.Agents} makes, saves and loads
 * them by name.
 */
package org.safesched.agents;
