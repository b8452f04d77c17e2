package org.safesched.cli;

import org.safesched.agents.AgentContext;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import picocli.CommandLine.Option;

/** The options of every command that runs a system. */
final class RunOptions {
  @Option(
      names = "--shield",
      paramLabel = "NAME",
      description =
          "What keeps hard deadlines: mgs (default; the most general safe scheduler), edf, none, or the name of your own.")
  ShieldFactory shield = ShieldKind.MGS;

  @Option(names = "--seed", paramLabel = "S", description = "Decides all randomness (default 1).")
  long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: every core). Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  AgentContext context(TaskSystem system, Output output) {
    return AgentContext.of(system)
        .withShield(shield)
        .withSeed(seed)
        .withThreads(threads)
        .withProgress(output.progress());
  }
}
