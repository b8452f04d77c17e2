package org.safesched.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.Environment;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluator;

/**
 * Times this build against another in one JVM, in many short turns of CPU time. Arguments: the
 * other build's lib folder, a system, ticks per turn, and an agent's name or folder, or
 * "environment".
 */
public final class Regression {
  private static final int WARM_TURNS = 15;
  private static final int TURNS = 41;

  /** The work that is timed. It is loaded once with each build, so it keeps to the released API. */
  public static final class Workload implements LongConsumer {
    private final LongConsumer work;

    /** Sets it up. */
    public Workload(String name, String agentName) {
      TaskSystem system = TaskSystems.load(name);
      if (agentName.equals("environment")) {
        Environment environment =
            Environment.builder(system).shield(ShieldKind.MGS.create(system.structure())).build();
        Rng rng = new Rng(1);
        work =
            ticks -> {
              for (long tick = 0; tick < ticks; tick++) {
                environment.step(environment.actionMask().sample(rng));
              }
            };
      } else {
        Agent agent =
            agentName.contains("/")
                ? Agents.load(Path.of(agentName), system)
                : Agents.create(agentName, AgentContext.of(system).withThreads(1));
        work = ticks -> Evaluator.of(system).withWarmUp(0).withTicks(ticks).evaluate(agent);
      }
    }

    @Override
    public void accept(long ticks) {
      work.accept(ticks);
    }
  }

  private Regression() {}

  /** Prints the median and range of each build's nanoseconds per tick, and of their ratio. */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    List<URL> urls =
        new ArrayList<>(
            List.of(Regression.class.getProtectionDomain().getCodeSource().getLocation()));
    for (File jar : Objects.requireNonNull(new File(args[0]).listFiles())) {
      urls.add(jar.toURI().toURL());
    }
    try (var loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      var other =
          (LongConsumer)
              loader
                  .loadClass(Workload.class.getName())
                  .getConstructor(String.class, String.class)
                  .newInstance(args[1], args[3]);
      var own = new Workload(args[1], args[3]);
      long ticks = Long.parseLong(args[2]);
      Repeats[] figures = {new Repeats(1), new Repeats(1), new Repeats(2)};
      for (int turn = -WARM_TURNS; turn < TURNS; turn++) {
        double ours = nanosPerTick(own, ticks);
        double theirs = nanosPerTick(other, ticks);
        if (turn >= 0) {
          figures[0].add(ours);
          figures[1].add(theirs);
          figures[2].add(ours / theirs);
        }
      }
      System.out.printf(
          "%s on %s: %s ns against %s, ratio %s%n",
          args[3], args[1], figures[0], figures[1], figures[2]);
    }
  }

  private static double nanosPerTick(LongConsumer work, long ticks) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.accept(ticks);
    return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start)
        / (double) ticks;
  }
}
