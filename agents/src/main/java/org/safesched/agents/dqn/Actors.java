package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.dqn.DqnSettings.TrainingShield;
import org.safesched.agents.internal.BatchReward;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.Placement;
import org.safesched.env.Reward;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.env.VectorEnvironment;

/**
 * The environments that a DQN trains in. Each is played from one real choice to the next. With
 * several systems, they are dealt to the environments in turn.
 */
final class Actors {
  private static final double CENTRE_STEP = 0.01;

  private final DqnSettings settings;
  private final List<Group> groups = new ArrayList<>();
  private final Environment[] environments;
  private final Commitment commitment;
  private final @Nullable BatchReward deferred;
  private final List<Owed> owed = new ArrayList<>();

  /** The action of a step, until its first stretch has shown whether it was replaced. */
  private int asked;

  long ticks;
  long hardMisses;
  long interventions;
  double totalCost;

  /** A step that a batched reward has yet to pay for, and its discount within its transition. */
  private record Owed(Group group, long transition, double discount) {}

  /** What the environments of one system share. */
  private static final class Group {
    final DqnSettings settings;

    /** Some systems never offer a choice, so a transition also ends after this many ticks. */
    final int longestTransition;

    /** The reward per tick that is taken off every reward (Naik et al., 2024). */
    double centre;

    long ticks;
    long roundTicks;
    double roundReward;

    Group(DqnSettings settings, TaskSystem system) {
      this.settings = settings;
      longestTransition = 2 * system.structure().timeScale();
    }
  }

  Actors(AgentContext context, DqnSettings settings) {
    this.settings = settings;
    commitment = new Commitment(settings.hold());
    Reward reward = Parts.reward(context, settings);
    deferred = reward instanceof BatchReward batched ? batched : null;
    environments = new Environment[settings.environments()];
    List<TaskSystem> systems = context.trainingSystems();
    for (TaskSystem system : systems) {
      int first = groups.size();
      Group group = new Group(settings.scaled(systems.get(0), system), system);
      groups.add(group);
      int copies = (environments.length - first - 1) / systems.size() + 1;
      VectorEnvironment vector = build(context.withSystem(system), group.settings, reward, copies);
      for (int copy = 0; copy < copies; copy++) {
        environments[first + copy * systems.size()] = vector.get(copy);
      }
    }
    for (int i = 0; i < environments.length; i++) {
      environments[i].reset(Rng.derive(Rng.derive(context.seed(), "dqn jobs"), i));
      environments[i].setListener(this::count);
    }
  }

  private static VectorEnvironment build(
      AgentContext context, DqnSettings settings, Reward reward, int copies) {
    // Made in every case, so that an unschedulable system is refused before the training.
    ActionFilter shield = context.newShield();
    boolean shielded = settings.trainingShield() != TrainingShield.NONE;
    return Environment.builder(context.system())
        .shield(shielded ? shield : ActionFilter.NONE)
        .placement(shielded ? settings.trainingShield().placement() : Placement.MASK)
        .reward(reward)
        .shaping(settings.shaping())
        .hardPenalty(settings.hardPenalty())
        .interventionPenalty(settings.interventionPenalty())
        .rewardScale(settings.rewardScale())
        .eventSteps(settings.hold() == Commitment.ON_EVENTS)
        .timeLimit(settings.episode())
        .buildVector(copies, VectorEnvironment.AutoReset.DISABLED);
  }

  State state(int actor) {
    return environments[actor].state();
  }

  ActionMask choices(int actor) {
    Environment environment = environments[actor];
    if (settings.prune()) {
      Choices.prune(environment.state(), environment.actionMask(), settings.hold());
    }
    return environment.actionMask();
  }

  /** Plays an action and the steps without a choice that follow it, and stores the transition. */
  void play(int actor, int action, Replay replay) {
    Environment environment = environments[actor];
    Group group = groups.get(actor % groups.size());
    double perTick = group.settings.discount();
    long transition = replay.begin(environment.state(), environment.actionMask(), action);
    double reward = 0;
    double span = 0;
    double discount = 1;
    int next = commitment.to(action);
    long start = ticks;
    while (next >= 0) {
      double earned = advance(environment, next);
      if (deferred != null) {
        owed.add(new Owed(group, transition, discount));
      }
      int passed = environment.stepTicks();
      group.roundReward += earned;
      reward += discount * earned;
      span += discount * passed;
      discount *= passed == 1 ? perTick : Math.pow(perTick, passed);
      ActionMask choices = choices(actor);
      if (environment.truncated() || ticks - start >= group.longestTransition) {
        next = -1;
      } else if (settings.prune() && choices.count() == 1) {
        next = choices.next(0);
      } else {
        next = commitment.stands(choices) ? action : -1;
      }
    }
    group.roundTicks += ticks - start;
    boolean last = environment.truncated();
    discount = last && !settings.bootstrap() ? 0 : discount;
    replay.end(reward, span, discount, last, environment.state(), environment.actionMask());
    if (last) {
      environment.reset();
    }
  }

  private double advance(Environment environment, int action) {
    asked = action;
    if (deferred == null) {
      return environment.advance(action);
    }
    deferred.begin(environment.state(), action);
    double penalties = environment.advance(action);
    deferred.end(environment.state());
    return penalties;
  }

  private void count(Tick tick) {
    commitment.observe(tick);
    ticks += tick.ticks();
    hardMisses += tick.hardMisses();
    totalCost += tick.cost();
    interventions += asked >= 0 && tick.action() != asked ? 1 : 0;
    asked = -1;
    if (deferred != null) {
      deferred.add(tick);
    }
  }

  /** Ends a round: collects what a batched reward owes, and follows each system's mean reward. */
  void endRound(Replay replay) {
    double[] paid = deferred == null ? new double[0] : deferred.settle();
    for (int k = 0; k < paid.length; k++) {
      Owed step = owed.get(k);
      double earned = step.group.settings.rewardScale() * paid[k];
      step.group.roundReward += earned;
      replay.addReward(step.transition, step.discount * earned);
    }
    owed.clear();
    double least = CENTRE_STEP * Math.min(1, environments.length / 256.0 / groups.size());
    for (Group group : groups) {
      group.ticks += group.roundTicks;
      if (settings.centring() == DqnSettings.Centring.MEAN && group.roundTicks > 0) {
        double played = (double) group.roundTicks;
        double step = Math.max(least, played / (double) group.ticks);
        group.centre += step * (group.roundReward / played - group.centre);
      }
      group.roundTicks = 0;
      group.roundReward = 0;
    }
  }

  double centre(int system) {
    return groups.get(system).centre;
  }

  /** Moves the first system's centre towards the error per tick that the network still has. */
  void moveCentre(double errorPerTick) {
    groups.get(0).centre += CENTRE_STEP * errorPerTick;
  }

  /** Takes on the one centre that a checkpoint of version 1 has, after {@link #read}. */
  void restoreCentre(double centre) {
    groups.get(0).centre = centre;
    groups.get(0).ticks = ticks;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeLong(ticks);
    out.writeLong(hardMisses);
    out.writeLong(interventions);
    out.writeDouble(totalCost);
    for (Environment environment : environments) {
      environment.save(out);
    }
    for (Group group : groups) {
      out.writeDouble(group.centre);
      out.writeLong(group.ticks);
    }
  }

  void read(DataInputStream in, int version) throws IOException {
    ticks = in.readLong();
    hardMisses = in.readLong();
    interventions = in.readLong();
    totalCost = in.readDouble();
    in.skipNBytes(version == 1 ? Double.BYTES : 0);
    for (Environment environment : environments) {
      environment.restore(in);
    }
    for (Group group : version == 1 ? List.<Group>of() : groups) {
      group.centre = in.readDouble();
      group.ticks = in.readLong();
    }
  }
}
