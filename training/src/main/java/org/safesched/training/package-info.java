/**
 * Measures agents, logs their training and records their runs. Start from {@link
 * org.safesched.training.Evaluator}, which every agent goes through.
 */
package org.safesched.training;
