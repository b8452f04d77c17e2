package org.safesched.cli.python;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.internal.Json;

/**
 * The user's functions that take part in making an agent, wherever Python runs. {@code
 * _functions.py} is the other side.
 *
 * @param observed the length of the observation function's rows, or 0 if there is none
 * @param rewards whether there is a reward function
 * @param reports whether there is a callback
 */
public record PythonFunctions(Line line, int observed, boolean rewards, boolean reports) {
  /** Calls Python. Numbers travel in the machine's byte order. */
  public interface Line {
    /**
     * Returns the answer to a question of the kind {@code observe}, {@code reward} or {@code row}.
     */
    byte[] ask(String kind, byte[] question);
  }

  /** Ends a training that the callback has stopped. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Agent current;

    Stop(Agent current) {
      super(null, null, false, false);
      this.current = current;
    }
  }

  AgentContext plug(AgentContext context) {
    AgentContext seeing =
        observed == 0 ? context : context.withPlugin(new PythonObservation(line, observed));
    return rewards ? seeing.withPlugin(new PythonReward(line)) : seeing;
  }

  /** Makes an agent, or returns it as it stood when the callback stopped its training. */
  Agent make(String name, AgentContext given, boolean tunes) {
    AgentContext context = reports ? plug(given).withListener(this::report) : plug(given);
    try {
      return tunes ? Agents.train(name, context) : Agents.create(name, context);
    } catch (Stop stop) {
      return stop.current;
    }
  }

  private void report(long steps, Map<String, Double> metrics, Agent current) {
    ObjectNode row = Json.MAPPER.createObjectNode().put("time/total_timesteps", steps);
    metrics.forEach(row::put);
    if (line.ask("row", row.toString().getBytes(StandardCharsets.UTF_8))[0] == 0) {
      throw new Stop(current);
    }
  }
}
