package example;

import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Policy;

/** An agent that decides from the state alone, so that {@code verify} can check it too. */
public final class Dearest implements AgentFactory {
  @Override
  public String name() {
    return "dearest";
  }

  @Override
  public String description() {
    return "Runs the job whose miss costs most.";
  }

  @Override
  public Policy create(AgentContext context) {
    return (state, allowed) -> {
      int best = allowed.idle();
      double dearest = -1;
      for (int task = 0; task < state.size(); task++) {
        double cost = state.structure().task(task).cost();
        if (allowed.allows(task) && state.canFinish(task) && cost > dearest) {
          best = task;
          dearest = cost;
        }
      }
      return best;
    };
  }
}
