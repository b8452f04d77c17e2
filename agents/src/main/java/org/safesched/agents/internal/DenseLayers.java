package org.safesched.agents.internal;

/** The numbers of a trained Q-network, for the export to other formats. */
public interface DenseLayers {
  /** Returns the factor on each place of the observation. */
  float[] inputScales();

  /** Returns each layer's matrix, with a row for each input, and then its bias. */
  float[][] arrays();

  /** Returns the name of the hidden units' activation, as the setting has it. */
  String activation();
}
