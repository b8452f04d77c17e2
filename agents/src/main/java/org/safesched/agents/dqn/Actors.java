package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.AgentContext;
import org.safesched.agents.dqn.DqnSettings.TrainingShield;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Tick;
import org.safesched.env.VectorEnvironment;

/** The environments that a DQN trains in. Each is played from one real choice to the next. */
final class Actors {
  private final DqnSettings settings;
  private final VectorEnvironment environments;
  private final Commitment commitment;

  /** Some systems never offer a choice, so a transition also ends after this many ticks. */
  private final int longestTransition;

  long ticks;
  long hardMisses;
  long interventions;
  double totalCost;
  double totalReward;

  Actors(AgentContext context, DqnSettings settings) {
    this.settings = settings;
    Structure structure = context.system().structure();
    // Made in every case, so that an unschedulable system is refused before the training.
    ActionFilter shield = context.shield().create(structure);
    boolean shielded = settings.trainingShield() != TrainingShield.NONE;
    environments =
        Environment.builder(context.system())
            .shield(shielded ? shield : ActionFilter.NONE)
            .placement(shielded ? settings.trainingShield().placement() : Placement.MASK)
            .reward(settings.reward())
            .shaping(settings.shaping())
            .hardPenalty(settings.hardPenalty())
            .interventionPenalty(settings.interventionPenalty())
            .rewardScale(settings.rewardScale())
            .timeLimit(settings.episode())
            .buildVector(settings.environments(), VectorEnvironment.AutoReset.DISABLED);
    for (int i = 0; i < environments.size(); i++) {
      environments.get(i).reset(Rng.derive(Rng.derive(context.seed(), "dqn jobs"), i));
    }
    commitment = new Commitment(settings.hold());
    longestTransition = 2 * structure.timeScale();
  }

  State state(int actor) {
    return environments.get(actor).state();
  }

  ActionMask choices(int actor) {
    Environment environment = environments.get(actor);
    if (settings.prune()) {
      Choices.prune(environment.state(), environment.actionMask());
    }
    return environment.actionMask();
  }

  /** Plays an action and the ticks without a choice that follow it, and stores the transition. */
  void play(int actor, int action, Replay replay) {
    Environment environment = environments.get(actor);
    replay.begin(environment.state(), action);
    double reward = 0;
    double span = 0;
    double discount = 1;
    int next = commitment.to(action);
    for (int length = 1; next >= 0; length++) {
      double earned = advance(environment, next);
      reward += discount * earned;
      span += discount;
      discount *= settings.discount();
      ActionMask choices = choices(actor);
      if (environment.truncated() || length == longestTransition) {
        next = -1;
      } else if (settings.prune() && choices.count() == 1) {
        next = choices.next(0);
      } else {
        next = commitment.stands(choices) ? action : -1;
      }
    }
    boolean last = environment.truncated();
    discount = last && !settings.bootstrap() ? 0 : discount;
    replay.end(reward, span, discount, last, environment.state(), environment.actionMask());
    if (last) {
      environment.reset();
    }
  }

  private double advance(Environment environment, int action) {
    double earned = environment.advance(action);
    Tick tick = environment.lastTick();
    commitment.observe(tick);
    ticks++;
    hardMisses += tick.hardMisses();
    interventions += tick.action() == action ? 0 : 1;
    totalCost += tick.cost();
    totalReward += earned;
    return earned;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeLong(ticks);
    out.writeLong(hardMisses);
    out.writeLong(interventions);
    out.writeDouble(totalCost);
    out.writeDouble(totalReward);
    for (int i = 0; i < environments.size(); i++) {
      environments.get(i).save(out);
    }
  }

  void read(DataInputStream in) throws IOException {
    ticks = in.readLong();
    hardMisses = in.readLong();
    interventions = in.readLong();
    totalCost = in.readDouble();
    totalReward = in.readDouble();
    for (int i = 0; i < environments.size(); i++) {
      environments.get(i).restore(in);
    }
  }
}
