package org.safesched.training.internal.report;

import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.Trial;

/** A trial that has finished. */
record Run(Trial trial, Outcome outcome) {}
