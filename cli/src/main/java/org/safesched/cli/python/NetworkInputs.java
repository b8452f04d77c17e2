package org.safesched.cli.python;

import org.safesched.agents.TrainedAgent;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.JobFeatures;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.agents.internal.HoldingAgent;
import org.safesched.env.ActionMask;
import org.safesched.env.Observation;
import org.safesched.env.State;

/** What an agent gives its network in one state, for a copy of that network outside Java. */
public final class NetworkInputs {
  /** The observation. The generalist's has a row for each action, and zeros outside the mask. */
  public final float[] observation;

  /** For each action, whether the agent weighs it. */
  public final boolean[] mask;

  /** Looks at a state as a DQN or the generalist does. It may change {@code allowed}. */
  NetworkInputs(TrainedAgent agent, State state, ActionMask allowed) {
    if (agent instanceof Generalist generalist) {
      Ranker ranker = generalist.ranker();
      observation = new float[(state.size() + 1) * JobFeatures.WIDTH];
      mask = new boolean[state.size() + 1];
      ranker.rank(state, allowed);
      for (int k = 0; k < ranker.candidates(); k++) {
        int action = ranker.candidate(k);
        mask[action] = true;
        ranker.copyRow(k, observation, action * JobFeatures.WIDTH);
      }
    } else {
      String name = String.valueOf(agent.provenance().settings().asMap().get("observation"));
      Observation shown =
          agent
              .provenance()
              .context()
              .plugin(Observation.class)
              .orElseGet(() -> Observation.named(name));
      observation = new float[shown.space(state.structure()).size()];
      shown.encoder(state.structure()).encode(state, observation, 0);
      ((HoldingAgent) agent).narrow(state, allowed);
      mask = allowed.toArray();
    }
  }
}
