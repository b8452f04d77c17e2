package org.safesched.training.experiment;

/**
 * The least mean cost of any safe scheduler, or a lower bound on it.
 *
 * @param ci95 the half-width of the interval around the value
 * @param method how it was found, in a few words
 */
public record Optimum(double value, double ci95, boolean exact, String method, Origin origin) {}
