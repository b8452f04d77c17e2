package org.safesched.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/**
 * Measures the embedded agent's races in a second, on one core and on two, in turns with a peer. It
 * also measures a decision, with the shield and the simulation. Arguments: PROGRAM FILE..., where
 * the peer is called as {@code PROGRAM lookup FILE SECONDS JOBS} and prints {@code N races}.
 */
public final class EmbeddedSpeed {
  private static final int TURNS = 3;
  private static final double SECONDS = 1.5;
  private static final Pattern RACES = Pattern.compile("(\\d+) races");

  private record Trained(Agent agent, double racesPerSecond) {}

  private EmbeddedSpeed() {}

  /** Prints the medians and ranges over the turns. */
  public static void main(String[] args) throws IOException, InterruptedException {
    for (int k = 1; k < args.length; k++) {
      TaskSystem system = TaskSystems.read(Path.of(args[k]));
      Repeats thousands = new Repeats(0);
      Repeats ofPeer = new Repeats(2);
      Repeats ofOneCore = new Repeats(2);
      Repeats nanoseconds = new Repeats(0);
      decision(system, train(system, 1).agent);
      for (int turn = 0; turn < TURNS; turn++) {
        Trained alone = train(system, 1);
        thousands.add(alone.racesPerSecond / 1000);
        ofPeer.add(alone.racesPerSecond / peer(args[0], args[k]));
        ofOneCore.add(train(system, 2).racesPerSecond / alone.racesPerSecond);
        nanoseconds.add(decision(system, alone.agent));
      }
      System.out.printf(
          "%s: %s thousand races/s, %s times the peer's; two cores %s times one; %s ns a decision%n",
          system.name(), thousands, ofPeer, ofOneCore, nanoseconds);
    }
  }

  /**
   * The rate is taken between the first and the last report during the races, learning included.
   */
  private static Trained train(TaskSystem system, int threads) {
    List<double[]> reports = new ArrayList<>();
    AgentContext context =
        AgentContext.of(system)
            .withThreads(threads)
            .withSetting("steps", (long) (SECONDS * 1e8 / (system.size() + 10)))
            .withSetting("from", "density")
            .withSetting("lessons", 5000)
            .withListener(
                (steps, metrics, current) -> {
                  Double races = metrics.get("train/races");
                  if (races != null) {
                    reports.add(new double[] {races, 1e-9 * (double) System.nanoTime()});
                  }
                });
    Agent agent = Agents.train("embedded", context);
    double[] first = reports.get(0);
    double[] last = reports.get(reports.size() - 1);
    return new Trained(agent, (last[0] - first[0]) / (last[1] - first[1]));
  }

  /** Returns the time of a whole run, over the offers that held more than one action. */
  private static double decision(TaskSystem system, Agent agent) {
    Runner runner = new Runner(new Simulator(system, 1), AgentContext.of(system).newShield());
    long began = System.nanoTime();
    runner.play(agent, Pace.ticksFor(system, 500_000));
    return (double) (System.nanoTime() - began) / (double) runner.decisions();
  }

  private static double peer(String program, String file) throws IOException, InterruptedException {
    String line = Speed.output(program, "lookup", file, Double.toString(SECONDS), "1000");
    Matcher races = RACES.matcher(line);
    if (!races.find()) {
      throw new IOException("no count of races in: " + line);
    }
    return Double.parseDouble(races.group(1)) / SECONDS;
  }
}
