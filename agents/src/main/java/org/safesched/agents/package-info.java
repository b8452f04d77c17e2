/**
 * Schedulers, here called agents, behind one small interface. They include fixed rules, learners
 * and planners. {@link org.safesched.agents.Agents} makes, saves and loads them by name, and {@link
 * org.safesched.agents.Agent} is all that one of your own must implement.
 */
package org.safesched.agents;
