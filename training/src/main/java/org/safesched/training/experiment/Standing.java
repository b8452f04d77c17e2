package org.safesched.training.experiment;

import org.safesched.training.Estimate;

/**
 * One row of a ranking. {@link Report#toJson} has more on each.
 *
 * @param system the system's name
 * @param rank from 1, and equal for a tie; 0 for an agent that missed a hard deadline
 * @param label the agent's name, with what sets it apart from others of that name
 * @param shield the shield's name
 * @param cost the mean cost per tick; over four or more seeds, the interquartile mean of theirs
 * @param hardMisses over all seeds
 */
public record Standing(
    String system, int rank, String label, String shield, Estimate cost, long hardMisses) {}
