/**
 * The {@code tables} agent, which learns the value of the state just after a choice as a sum of
 * table entries. It is an n-tuple network (Szubert and Jaśkowski, 2014), trained on pairs of runs
 * that meet the same jobs.
 */
package org.safesched.agents.tables;
