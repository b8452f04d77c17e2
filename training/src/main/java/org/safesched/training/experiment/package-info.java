/**
 * Experiments: a grid of trials, the folder that keeps their results, and the ways to run them. The
 * files and commands are public API; these classes serve the command line, and are not.
 */
package org.safesched.training.experiment;
