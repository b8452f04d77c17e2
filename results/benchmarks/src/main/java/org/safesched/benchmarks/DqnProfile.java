package org.safesched.benchmarks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.safesched.agents.AgentContext;
import org.safesched.env.TaskSystems;

/**
 * Samples the stack of a DQN's training every millisecond, and prints where the time goes.
 * Arguments: SYSTEM AGENT, with the agent as for {@link Gaps}.
 */
public final class DqnProfile {
  /** A sample counts for the first of these that is on its stack. */
  private static final List<Map.Entry<String, String>> PARTS =
      List.of(
          Map.entry("Trainer.<init>", "start-up"),
          Map.entry("Targets.", "Java: replay and targets"),
          Map.entry("Replay.", "Java: replay and targets"),
          Map.entry("Inputs.", "Java: observations"),
          Map.entry("Actors.", "Java: simulation, shield and rewards"),
          Map.entry("TorchPass.inputs", "Java: handing inputs to PyTorch"),
          Map.entry("TorchNetwork.step", "PyTorch: the optimiser"),
          Map.entry("TorchNetwork.differentiate", "PyTorch: the loss and its gradient"),
          Map.entry("TorchNetwork.target", "PyTorch: the target network"),
          Map.entry("TorchNetwork.online", "PyTorch: choosing actions"));

  private DqnProfile() {}

  /** Prints each part's share of the samples. */
  public static void main(String[] args) throws InterruptedException {
    AgentContext context = AgentContext.of(TaskSystems.load(args[0])).withThreads(1);
    Thread training = new Thread(() -> Gaps.agent(args[1], context));
    Map<String, Integer> counts = new LinkedHashMap<>();
    long start = System.nanoTime();
    training.start();
    while (training.isAlive()) {
      counts.merge(part(training.getStackTrace()), 1, Integer::sum);
      Thread.sleep(1);
    }
    double samples = counts.values().stream().mapToInt(Integer::intValue).sum();
    System.out.printf(
        Locale.ROOT, "%.1f s, %.0f samples%n", (System.nanoTime() - start) * 1e-9, samples);
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .forEach(
            count ->
                System.out.printf(
                    Locale.ROOT,
                    "%5.1f%%  %s%n",
                    100 * count.getValue() / samples,
                    count.getKey()));
  }

  private static String part(StackTraceElement[] stack) {
    String frames = Arrays.toString(stack);
    return PARTS.stream()
        .filter(part -> frames.contains(".dqn." + part.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("the rest");
  }
}
