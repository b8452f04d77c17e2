/**
 * The {@code tables} agent. It values the state just after a choice as a sum of table entries, in
 * the manner of n-tuple networks (Szubert and Jaśkowski, 2014), and learns them from pairs of runs
 * that meet the same jobs.
 */
package org.safesched.agents.tables;
