package org.safesched.agents.generalist.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.safesched.agents.internal.Torch;
import org.safesched.agents.internal.Workers;
import org.safesched.env.Rng;

/**
 * Improves a network in place: each update runs races on every track, and takes a step of AdamW.
 */
final class RaceLearner implements AutoCloseable {
  static final String ACTIVITY = "training the generalist";

  /**
   * How to learn. A race costs far more than its gradient, so each update also replays some of the
   * latest batches.
   *
   * @param decay decoupled weight decay (AdamW). Races are so noisy that without it the weights of
   *     a long run drift, and units die.
   */
  record Method(int replays, int batches, double decay) {}

  private final Network network;
  private final Method method;
  private final TorchGradients gradients;
  private final Workers workers;
  private final List<RaceBatch> memory = new ArrayList<>();
  private final Rng rng = new Rng(0);
  private long updates;

  RaceLearner(Network network, Method method, int threads) {
    this.network = network;
    this.method = method;
    Torch.load(ACTIVITY);
    gradients = new TorchGradients(network, method.decay);
    workers = new Workers(threads);
  }

  long updates() {
    return updates;
  }

  /**
   * Makes one update.
   *
   * @param temperature the extra cost, in mean costs per job, that one point of score stands for
   */
  void update(List<Racetrack> tracks, double stepSize, double temperature) {
    RaceBatch fresh =
        memory.size() < method.batches
            ? new RaceBatch(tracks.size() * Racetrack.RACES, network.shortlist + 1)
            : memory.remove(0);
    workers.forEach(tracks.size(), k -> tracks.get(k).run(fresh, k * Racetrack.RACES));
    memory.add(fresh);
    rng.reseed(Rng.derive(++updates, "replay"));
    step(fresh, stepSize, temperature);
    for (int k = 0; k < method.replays && memory.size() > 2 * method.replays; k++) {
      step(memory.get(rng.nextInt(memory.size())), stepSize, temperature);
    }
  }

  /** Drops the races that are kept for replay, which a checkpoint does not hold. */
  void forget() {
    memory.clear();
  }

  private void step(RaceBatch batch, double stepSize, double temperature) {
    gradients.differentiate(batch, (float) temperature);
    gradients.step(stepSize);
  }

  /** Writes the optimiser's state. */
  void write(DataOutputStream out) throws IOException {
    out.writeLong(updates);
    gradients.write(out);
  }

  void read(DataInputStream in) throws IOException {
    updates = in.readLong();
    gradients.read(in);
  }

  @Override
  public void close() {
    workers.close();
    gradients.close();
  }
}
