/**
 * Learns a system's probabilities while keeping its hard deadlines, and plans on what was learnt.
 * Every learner is made from a {@link org.safesched.env.Structure}, which holds no probability.
 */
package org.safesched.agents.learning;
