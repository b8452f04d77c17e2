package org.safesched.agents.learning;

/**
 * The estimated probability of one possible time.
 *
 * @param ticks the time
 * @param estimate its probability in the learnt model
 * @param lower the lower end of an approximate 95% interval
 * @param upper the upper end of that interval
 */
public record Probability(int ticks, double estimate, double lower, double upper) {}
