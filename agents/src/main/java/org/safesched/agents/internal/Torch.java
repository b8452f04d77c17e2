package org.safesched.agents.internal;

import org.safesched.agents.internal.torch.TorchModel;
import org.safesched.env.RefusedException;

/** Prepares DJL. It names no class of DJL's, so it runs before any of them loads. */
public final class Torch {
  private Torch() {}

  /** Keeps DJL off the network: by default it calls a cloud metadata address and a tracker. */
  public static void configure() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    // Small networks gain nothing from threads, and one thread makes sums repeatable.
    System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
    System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
  }

  /** Loads the engine for some work, such as "training a DQN", or refuses that work. */
  public static void load(String what) {
    configure();
    try {
      TorchModel.engine();
    } catch (LinkageError | RuntimeException e) {
      throw missing(what, e);
    }
  }

  /** Returns the refusal of some work, such as "training a DQN", for want of the engine. */
  public static RefusedException missing(String what, Throwable cause) {
    // Only Java on an Intel Mac gives its processor this name.
    boolean intelMac = "x86_64".equals(System.getProperty("os.arch"));
    RefusedException refusal =
        new RefusedException(
            what
                + " needs DJL's PyTorch engine, which did not load ("
                + cause
                + "). Put ai.djl.pytorch's pytorch-engine, pytorch-jni and pytorch-native-cpu for"
                + " this platform on the class path."
                + (intelMac
                    ? " PyTorch is not built for Intel Macs: train elsewhere, as a saved agent runs without it."
                    : ""));
    refusal.initCause(cause);
    return refusal;
  }
}
