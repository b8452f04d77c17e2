package example;

import org.safesched.env.Box;
import org.safesched.env.Observation;
import org.safesched.env.Structure;

/** An observation of one number per task. */
public final class Pressure implements Observation {
  @Override
  public String name() {
    return "pressure";
  }

  @Override
  public String description() {
    return "Per task: the share of its time left that the job may need.";
  }

  @Override
  public Box space(Structure structure) {
    return Box.of(structure.size(), 0, 1);
  }

  @Override
  public Encoder encoder(Structure structure) {
    return (state, out, offset) -> {
      for (int task = 0; task < state.size(); task++) {
        if (state.canFinish(task)) {
          out[offset + task] = Math.min(1, (float) state.maxRemaining(task) / state.timeLeft(task));
        }
      }
    };
  }
}
