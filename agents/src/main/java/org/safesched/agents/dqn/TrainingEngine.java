package org.safesched.agents.dqn;

import org.safesched.agents.internal.Torch;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;

/** What computes a DQN's gradients. */
enum TrainingEngine {
  /** PyTorch, or plain Java with a warning where that cannot load. */
  AUTO,
  PYTORCH,
  JAVA;

  /** Returns the engine that will run, after loading it. */
  TrainingEngine resolve(DqnSettings settings) {
    if (this == JAVA) {
      return JAVA;
    }
    try {
      Torch.load("training a DQN");
      return PYTORCH;
    } catch (RefusedException missing) {
      if (this == PYTORCH || !settings.suitsPlainJava()) {
        throw missing;
      }
      System.getLogger("org.safesched")
          .log(
              System.Logger.Level.WARNING,
              "the DQN trains in plain Java, which is slower. Otherwise, " + missing.getMessage());
      return JAVA;
    }
  }

  /** Returns an untrained network. */
  QNetwork newNetwork(Architecture form, DqnSettings settings, Rng rng, int mostRowsPerState) {
    QNetwork network =
        this == JAVA
            ? new PlainNetwork(form, settings.mostStates() * mostRowsPerState)
            : new TorchNetwork(form, settings.descent(), rng.state());
    if (form.own() == null) {
      network.setWeights(form.random(rng));
    }
    return network;
  }
}
