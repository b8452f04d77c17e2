package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.exact.OptimalPolicy;
import org.safesched.agents.exact.Solution;
import org.safesched.agents.exact.Solver;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.TrainingFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Find the least mean cost of any safe scheduler, as a proven interval.",
    footer = {"", "Example: safesched solve 1H3S --out runs/optimal"})
final class SolveCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;

  @Option(names = "--out", paramLabel = "DIR", description = "Save the optimal agent there.")
  private @Nullable Path out;

  @Option(names = "--force", description = "Replace an agent that is already saved there.")
  private boolean force;

  @Option(
      names = "--width",
      paramLabel = "W",
      description =
          "The interval's width (default 1e-6; scaled if the dearest miss costs under 1 or over 10,000).")
  private @Nullable String width;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      description = "Stop after so many sweeps (default 10,000).")
  private @Nullable String sweeps;

  @Option(names = "--seconds", paramLabel = "S", description = "Start no sweep after so long.")
  private @Nullable String seconds;

  @Mixin private RunOptions run;
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    checkOut();
    if (run.shield == ShieldKind.NONE && system.structure().basic()) {
      output.note("The optimum is that of the safe schedulers, so this solves for the MGS shield.");
      run.shield = ShieldKind.MGS;
    }
    Map<String, @Nullable String> settings = new LinkedHashMap<>();
    settings.put("width", width);
    settings.put("sweeps", sweeps);
    settings.put("seconds", seconds);
    settings.values().removeIf(value -> value == null);
    Solver solver = Solver.of(run.context(system, output).withSettings(Settings.of(settings)));
    OptimalPolicy policy = out == null ? null : solver.policy();
    boolean withholds = solver.shieldWithholds();
    Solution solution = policy == null || withholds ? solver.solve() : policy.solution();
    Solution shielded =
        !withholds ? solution : policy != null ? policy.solution() : behindShield(solver, output);
    boolean converged = solution.converged() && (shielded == null || shielded.converged());
    String saved = out == null ? "" : "No agent was saved.";
    if (out != null && policy != null && converged) {
      checkOut(); // Another command may have saved there meanwhile.
      Agents.save(policy, out);
      saved = "Saved in " + out + "; pass that folder to evaluate or verify as --agent.";
    }

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put("shield", run.shield.id()).put("converged", converged);
    json.put("optimum", converged ? Double.valueOf(solution.optimum()) : null);
    json.put(
        "shielded_optimum",
        converged && shielded != null ? Double.valueOf(shielded.optimum()) : null);
    json.put("lower", solution.lower()).put("upper", solution.upper());
    json.put("states", solution.states()).put("sweeps", solution.sweeps());
    json.put("seconds", solution.seconds());
    json.put("out", out != null && converged ? out.toString() : null);
    int decimals = decimals(system, solution);
    output.result(
        json,
        String.join(
            "\n",
            "%s, shield %s".formatted(system.label(), run.shield.id()),
            converged
                ? "optimum  " + Figures.fixed(solution.optimum(), decimals - 2)
                : "UNCONVERGED: the interval is wider than asked. Raise --width, --sweeps or --seconds.",
            "between  %s and %s"
                .formatted(
                    round(solution.lower(), decimals, RoundingMode.FLOOR),
                    round(solution.upper(), decimals, RoundingMode.CEILING)),
            "states   %s, swept %s in %s"
                .formatted(
                    Figures.count(solution.states()),
                    solution.sweeps() == 1 ? "once" : solution.sweeps() + " times",
                    Figures.duration(solution.seconds())),
            (withholds && converged && shielded != null
                    ? withheld(solution, shielded, decimals - 2)
                    : "")
                + saved));
    return converged ? Main.OK : Main.NEGATIVE;
  }

  private static @Nullable Solution behindShield(Solver solver, Output output) {
    try {
      return solver.policy().solution();
    } catch (RefusedException refused) {
      output.note(
          "A safe scheduler exists, and \"--shield none --out DIR\" saves it, but the MGS shield refuses the system: "
              + refused.getMessage());
      return null;
    }
  }

  private static String withheld(Solution optimum, Solution shielded, int decimals) {
    return shielded.lower() <= optimum.upper()
        ? ""
        : """
          The MGS shield withholds some safe actions here. Behind it the optimal agent costs %s.
          With --shield none it attains the optimum, and is still safe.
          """
            .formatted(Figures.fixed(shielded.optimum(), decimals));
  }

  private void checkOut() {
    if (out != null) {
      destination.checkFolder(out, TrainingFolder.agentFiles(out));
      TrainingFolder.checkFree(out, force);
    }
  }

  /** Returns two more decimals than the optimum is shown with. */
  private int decimals(TaskSystem system, Solution solution) {
    double usual = 1e-6 * Math.min(1, system.structure().costScale());
    double shown =
        Math.max(solution.upper() - solution.lower(), width == null ? usual : 1e-6 * usual);
    return 2 + (int) Math.max(0, Math.min(30, Math.floor(1e-9 - Math.log10(shown))));
  }

  private static String round(double value, int decimals, RoundingMode outwards) {
    return BigDecimal.valueOf(value).setScale(decimals, outwards).toPlainString();
  }
}
