package org.safesched.training.report;

import org.safesched.training.experiment.Outcome;
import org.safesched.training.experiment.Trial;

/** A trial that has finished. */
record Run(Trial trial, Outcome outcome) {}
