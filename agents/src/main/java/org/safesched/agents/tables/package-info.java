/**
 * The {@code tables} agent: a value of afterstates as a sum of table entries, in the manner of
 * n-tuple networks (Szubert and Jaśkowski, 2014), learnt on pairs of runs that share their jobs.
 */
package org.safesched.agents.tables;
