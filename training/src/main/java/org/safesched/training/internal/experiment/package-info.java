/** Experiments: a grid of trials, the folder that keeps their results, and the ways to run them. */
package org.safesched.training.internal.experiment;
