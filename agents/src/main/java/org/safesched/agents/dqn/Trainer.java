package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionMask;
import org.safesched.env.Observation;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.State;

/**
 * The training loop. In a round every environment decides once, and the network learns from one
 * batch. Neither sees the other's work before the next round, so two threads give what one does.
 */
final class Trainer implements AutoCloseable {
  /** With fewer multiplications in a pass, waking a second thread takes longer than it saves. */
  private static final long WORTH_SHARING = 2_000_000;

  private final AgentContext context;
  private final DqnSettings settings;
  private final Architecture form;
  private final Inputs inputs;
  private final Inputs learnersInputs;
  private final Actors actors;
  private final Replay replay;
  private final Targets targets;
  private final Regression regression;
  private final Demonstrations demonstrations;
  private final QNetwork network;
  private final Rng rng;
  private final Workers workers;
  private final double[] costs;
  private final Logbook logbook = new Logbook();
  private double loss;

  /** Prepares a training whose context has every setting spelled out, the engine included. */
  Trainer(AgentContext context, DqnSettings settings) {
    this.context = context;
    this.settings = settings;
    rng = new Rng(Rng.derive(context.seed(), "dqn"));
    Observation observation = Parts.observation(context, settings);
    inputs = Inputs.of(context.trainingSystems(), observation, settings);
    learnersInputs = Inputs.of(context.trainingSystems(), observation, settings);
    form = Architecture.of(context, settings, inputs);
    actors = new Actors(context, settings);
    // A checkpoint holds the whole ring. Otherwise a short training needs only what it can fill.
    long filled = context.checkpoint().isPresent() ? Long.MAX_VALUE : settings.steps();
    replay =
        new Replay(context.trainingSystems(), settings, (int) Math.min(settings.replay(), filled));
    targets = new Targets(settings, replay);
    regression =
        new Regression(settings.mostStates(), 2 + inputs.mostRowsPerState(), settings.huber());
    costs = new double[replay.actions()];
    Start start = Start.of(context, settings);
    demonstrations = start.demonstrations();
    network = settings.engine().newNetwork(form, settings, rng, inputs.mostRowsPerState());
    start.weights().ifPresent(network::setWeights);
    // A user's block need not be safe on two threads.
    boolean shares =
        form.own() == null
            && form.weightCount() * settings.batch() * inputs.mostRowsPerState() >= WORTH_SHARING;
    workers = new Workers(shares ? Math.min(2, context.threads()) : 1);
  }

  TrainedAgent train() {
    Checkpoint checkpoint = new Checkpoint(context);
    checkpoint.resume(this::read);
    try (Progress.Stage stage = context.progress().start("training dqn", settings.steps())) {
      while (actors.ticks < settings.steps()) {
        if (actors.ticks < Math.max(1, settings.learningStarts())) {
          act();
        } else {
          sampleBatch();
          CountDownLatch targetsKnown = new CountDownLatch(1);
          workers.both(() -> bootstrapAndAct(targetsKnown), () -> differentiate(targetsKnown));
          step();
        }
        stage.update(Math.min(actors.ticks, settings.steps()));
        if (logbook.due(done())) {
          var row = logbook.row(done(), actors, exploration(), stepSize(), network.updates());
          context.listener().report(actors.ticks, row, agent());
          checkpoint.saveIfDue(this::write);
        }
      }
    }
    return agent();
  }

  /** Lets each environment take an epsilon-greedy action among those that the shield allows. */
  private void act() {
    double exploration = exploration();
    int count = settings.environments();
    float[] outputs = network.online(inputs.of(count, actors::state));
    for (int actor = 0; actor < count && actors.ticks < settings.steps(); actor++) {
      ActionMask choices = actors.choices(actor);
      for (int action = choices.next(0); action >= 0; action = choices.next(action + 1)) {
        costs[action] = -inputs.advantage(outputs, actor, action) - noise();
      }
      boolean explores = rng.nextDouble() < exploration;
      actors.play(actor, explores ? choices.sample(rng) : Choices.least(choices, costs), replay);
    }
    actors.endRound(replay);
  }

  /** The best of values that each get Gumbel noise is a draw from their softmax. */
  private double noise() {
    double temperature = settings.temperature();
    return temperature == 0 ? 0 : -temperature * Math.log(-Math.log(rng.nextDouble()));
  }

  private void sampleBatch() {
    for (int row = 0; row < settings.batch(); row++) {
      long transition = replay.sample(rng);
      targets.sumRewards(row, transition, actors.centre(replay.system(transition)));
    }
    demonstrations.sample(rng, done());
  }

  /**
   * Completes the targets with the target network's value of where each transition led, and acts.
   */
  private void bootstrapAndAct(CountDownLatch targetsKnown) {
    try {
      SparseRows rows = inputs.of(settings.batch(), targets::end);
      float[] ahead = network.target(rows);
      targets.bootstrap(inputs, settings.doubleQ() ? network.online(rows) : ahead, ahead);
    } finally {
      targetsKnown.countDown();
    }
    act();
  }

  private State batchState(int row) {
    return row < settings.batch()
        ? targets.start(row)
        : demonstrations.state(row - settings.batch());
  }

  /** Computes the gradient of the loss. The forward pass need not wait for the targets. */
  private void differentiate(CountDownLatch targetsKnown) {
    loss =
        network.differentiate(
            learnersInputs.of(settings.batch() + demonstrations.sampled(), this::batchState),
            outputs -> {
              await(targetsKnown);
              regression.clear();
              targets.ask(learnersInputs, outputs, regression);
              demonstrations.ask(learnersInputs, outputs, regression);
              return regression;
            });
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while training dqn");
    }
  }

  private void step() {
    if (!Double.isFinite(loss)) {
      throw new RefusedException(
          "the training diverged after %s ticks. Lower learning_rate, discount or reward_scale."
              .formatted(actors.ticks));
    }
    logbook.addUpdate(loss, targets);
    if (logbook.due(done())) {
      logbook.noteGradient(network.gradient());
    }
    network.step(stepSize());
    if (settings.centring() == DqnSettings.Centring.TD) {
      actors.moveCentre(targets.error / (settings.hold() > 0 ? settings.hold() : targets.span));
    }
    if (network.updates() % settings.targetInterval() == 0) {
      network.copyToTarget();
    }
  }

  private double done() {
    return Math.min(1, (double) actors.ticks / (double) settings.steps());
  }

  private double exploration() {
    double fallen =
        done() >= settings.explorationFraction() ? 1 : done() / settings.explorationFraction();
    return 1 + fallen * (settings.exploration() - 1);
  }

  private double stepSize() {
    return settings.learningRate() * (settings.decay() ? 1 - done() : 1);
  }

  private TrainedAgent agent() {
    var made =
        new Provenance(
            DqnFactory.NAME, context, actors.ticks, logbook.seconds(), actors.hardMisses);
    return DqnFactory.agent(made, settings, network.weights());
  }

  private void write(DataOutputStream out) throws IOException {
    out.writeLong(rng.state());
    logbook.write(out);
    actors.write(out);
    replay.write(out);
    network.write(out);
  }

  private void read(DataInputStream in, int version) throws IOException {
    rng.reseed(in.readLong());
    double centre = version == 1 ? in.readDouble() : 0;
    logbook.read(in);
    actors.read(in, version);
    if (version == 1) {
      actors.restoreCentre(centre);
    }
    logbook.startStretch(actors);
    replay.read(in);
    network.read(in);
  }

  @Override
  public void close() {
    workers.close();
    network.close();
  }
}
