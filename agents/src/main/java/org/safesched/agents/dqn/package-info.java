/**
 * Shielded deep Q-learning (Mnih et al., 2015). Training runs on DJL's PyTorch engine; a trained
 * network runs in plain Java.
 */
package org.safesched.agents.dqn;
