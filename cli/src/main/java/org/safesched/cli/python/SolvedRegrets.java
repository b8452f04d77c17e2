package org.safesched.cli.python;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.safesched.agents.exact.Regret;
import org.safesched.env.Dynamics;
import org.safesched.env.Structure;

/** The optimum's regrets, for states that Python holds. */
public record SolvedRegrets(Regret regret, Structure structure) {
  /** Returns each action's regret, row by row. */
  public double[] of(StateRows rows) {
    Dynamics reading = new Dynamics(structure);
    return IntStream.range(0, rows.size())
        .boxed()
        .flatMapToDouble(row -> Arrays.stream(regret.in(rows.read(row, reading)).clone()))
        .toArray();
  }
}
