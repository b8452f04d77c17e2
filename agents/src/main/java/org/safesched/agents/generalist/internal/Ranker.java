package org.safesched.agents.generalist.internal;

import org.safesched.agents.Agent;
import org.safesched.agents.Policy;
import org.safesched.agents.internal.baselines.Dasa;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * The generalist's decision: draw up a shortlist, describe it, score it, and run the best. It
 * depends on the state and the allowed actions alone. One instance serves one thread.
 */
public final class Ranker implements Policy {
  /** The features of each candidate of the last decision that had more than one. */
  final float[] rows;

  private final SystemProfile system;
  private final Network network;
  private final JobFeatures features;
  private final Shortlist shortlist;
  private final ForwardPass pass;
  private final float[] scores;
  private final Dasa dasa;
  private int advised;

  /** Creates the policy. It follows later changes to the network's weights. */
  public Ranker(SystemProfile system, Network network) {
    this.system = system;
    this.network = network;
    features = new JobFeatures(system);
    shortlist = new Shortlist(system, network.shortlist);
    int most = network.shortlist + 1;
    rows = new float[most * JobFeatures.WIDTH];
    pass = new ForwardPass(network, system.basic ? JobFeatures.BASIC : JobFeatures.WIDTH);
    scores = new float[most];
    dasa = new Dasa(system.tasks.length, features.outlook);
  }

  /** Returns the constants of the system that it believes in. */
  public SystemProfile system() {
    return system;
  }

  /** Returns its weights. */
  public Network network() {
    return network;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    return candidate(rank(state, allowed));
  }

  /** Scores the candidates of a state, and returns the number of the best, the first on a tie. */
  public int rank(State state, ActionMask allowed) {
    shortlist.open(state, allowed);
    if (shortlist.count == 1) {
      scores[0] = 0;
      return 0;
    }
    features.look(state);
    advised = network.knowsRules() ? dasa.act(state, allowed) : allowed.idle();
    shortlist.cut(state, allowed, features.outlook, advised);
    for (int k = 0; k < shortlist.count; k++) {
      features.row(state, candidate(k), rows, k * JobFeatures.WIDTH);
    }
    if (network.knowsRules()) {
      features.addRules(shortlist.actions, shortlist.count, advised, rows);
    }
    pass.score(rows, shortlist.actions, shortlist.count, scores);
    int best = 0;
    for (int k = 1; k < shortlist.count; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }

  /** Returns what {@code likely-dasa} would have run in the last decision that had a choice. */
  int advised() {
    return advised;
  }

  /** Returns the number of candidates in the last decision. */
  public int candidates() {
    return shortlist.count;
  }

  /** Copies a candidate's features, if the last decision had more than one. */
  public void copyRow(int number, float[] out, int at) {
    if (shortlist.count > 1) {
      System.arraycopy(rows, number * JobFeatures.WIDTH, out, at, JobFeatures.WIDTH);
    }
  }

  /** Returns the action of a candidate of the last decision. */
  public int candidate(int number) {
    return shortlist.actions[number];
  }

  /** Returns its score. Higher is better, and a lead of 5 or more is seldom wrong. */
  public float score(int number) {
    return scores[number];
  }

  /** A job holds to the end of its stage, where it finishes or turns out longer. */
  @Override
  public int holdFor(State state, int action) {
    if (action < system.tasks.length) {
      Stages times = system.tasks[action].computation;
      int work = state.work(action);
      return times.ends[Math.min(times.after(work), times.ends.length - 1)]
          - work
          + state.switchAhead(action);
    }
    return system.basic || state.nextPending(0) < 0 ? Agent.UNTIL_EVENT : features.idleFor(state);
  }
}
