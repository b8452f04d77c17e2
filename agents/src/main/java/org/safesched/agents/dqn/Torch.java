package org.safesched.agents.dqn;

import org.safesched.env.RefusedException;

/** Prepares DJL. It names no class of DJL's, so it runs before any of them loads. */
final class Torch {
  private Torch() {}

  /** Keeps DJL off the network: by default it calls a cloud metadata address and a tracker. */
  static void configure() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // Small networks gain nothing from threads, and one thread makes sums repeatable.
    System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
    System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
  }

  static RefusedException missing(Throwable cause) {
    RefusedException refusal =
        new RefusedException(
            "training a DQN needs DJL's PyTorch engine, which did not load ("
                + cause
                + "). Put ai.djl.pytorch's pytorch-engine, pytorch-jni and pytorch-native-cpu for"
                + " this platform on the class path.");
    refusal.initCause(cause);
    return refusal;
  }
}
