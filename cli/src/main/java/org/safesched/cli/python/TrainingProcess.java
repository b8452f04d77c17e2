package org.safesched.cli.python;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldFactory;

/**
 * Trains an agent for Python in a JVM of its own, since DJL's PyTorch and Python's cannot share a
 * process. Standard output has a line per report: {@code progress}, the units done, their total and
 * the stage's name, with tabs between. After a failure it ends with {@code error} and the message.
 */
final class TrainingProcess {
  private static final int REFUSED = 1;
  private static final int BAD_INPUT = 2;
  private static final long REPORT_NANOS = 50_000_000;

  private final PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
  private long due = System.nanoTime();

  private TrainingProcess() {}

  /**
   * Takes a folder that holds {@code system.json} and is to get the agent, then the agent's name,
   * {@code create} or {@code train} for the method of {@link Agents}, the shield, the seed, and the
   * name and value of each setting.
   */
  static void run(String[] args) {
    Thread orphaned = new Thread(TrainingProcess::endWithParent);
    orphaned.setDaemon(true);
    orphaned.start();
    // Halting spares the wait for the thread that reads.
    Runtime.getRuntime().halt(new TrainingProcess().train(args));
  }

  private int train(String[] args) {
    Path folder = Path.of(args[0]);
    try {
      AgentContext context =
          AgentContext.of(TaskSystems.read(folder.resolve("system.json"), warning -> {}))
              .withShield(ShieldFactory.named(args[3]))
              .withSeed(Long.parseLong(args[4]))
              .withProgress((what, total) -> done -> report(what, done, total));
      for (int i = 5; i < args.length; i += 2) {
        context = context.withSetting(args[i], args[i + 1]);
      }
      Agent made =
          args[2].equals("train")
              ? Agents.train(args[1], context)
              : Agents.create(args[1], context);
      if (!(made instanceof TrainedAgent agent)) {
        throw new RefusedException(
            "agent \"%s\" needs PyTorch, but cannot be saved. Use the command line for it."
                .formatted(args[1]));
      }
      Agents.save(agent, folder);
      return 0;
    } catch (InputException | RefusedException e) {
      out.println("error\t" + e.getMessage());
      return e instanceof InputException ? BAD_INPUT : REFUSED;
    }
  }

  private synchronized void report(String what, long done, long total) {
    if (System.nanoTime() - due >= 0 || done >= total) {
      due = System.nanoTime() + REPORT_NANOS;
      out.println("progress\t" + done + "\t" + total + "\t" + what);
    }
  }

  /** Python holds standard input open, so its end means that Python is gone, even by SIGKILL. */
  private static void endWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // That means the same.
    }
    Runtime.getRuntime().halt(REFUSED);
  }
}
