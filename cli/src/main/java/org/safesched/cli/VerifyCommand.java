package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.exact.Verification.Verdict;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Names;
import org.safesched.shields.ShieldKind;
import org.safesched.training.internal.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Follow one agent into every state that it can reach.",
      "Report its exact mean cost, or the shortest run to a hard miss."
    },
    footer = {"", "Example: safesched verify 1H3S --agent density --shield none"})
final class VerifyCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;
  @Mixin private AgentOptions choice;

  @Option(
      names = "--states",
      paramLabel = "N",
      description = "Give up past so many states (default 4e7, and fewer above 8 tasks).")
  private @Nullable Long states;

  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    AgentContext context = run.context(system, output);
    AgentContext chosen = choice.apply(context, output);
    Agent agent = choice.obtain(chosen);
    boolean simplified =
        !(agent instanceof Policy) && Names.canonical(choice.name).equals("first-fit");
    if (simplified) {
      output.warn(
          "first-fit's extra time depends on the past, so it is verified with extra_time=false.");
      agent = choice.obtain(chosen.withSetting("extra_time", false));
    }
    if (!(agent instanceof Policy policy)) {
      throw new InputException(
          "agent \"%s\" does not decide from the state alone, so it cannot be verified. Evaluate it instead."
              .formatted(choice.name));
    }
    long start = System.nanoTime();
    Verification result =
        states == null
            ? Verification.of(context, policy)
            : Verification.of(context, policy, states);
    double seconds = (System.nanoTime() - start) * 1e-9;
    // With no shield, extra time could bring a hard miss that the simpler rule does not have.
    boolean withheld =
        simplified
            && result.verdict() == Verdict.SAFE
            && context.shieldFactory() == ShieldKind.NONE;
    Verdict verdict = withheld ? Verdict.UNDECIDED : result.verdict();
    String explanation =
        withheld
            ? "it is safe with extra_time=false, but may not be with it."
            : result.explanation();

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put("agent", choice.name).put("shield", run.shield.id());
    json.put(
        "safe", verdict == Verdict.UNDECIDED ? null : Boolean.valueOf(verdict == Verdict.SAFE));
    Output.putFinite(json, "mean_cost", result.meanCost().orElse(Double.NaN));
    Output.putFinite(json, "soft_cost", result.softCost().orElse(Double.NaN));
    json.put("states", result.states()).put("seconds", seconds);
    json.put("explanation", explanation);
    result.timeline().forEach(json.putArray("timeline")::add);
    result.actions().forEach(json.putArray("actions")::add);
    List<String> lines = new ArrayList<>();
    lines.add("%s on %s, shield %s".formatted(choice.name, system.label(), run.shield.id()));
    lines.add(verdict + ": " + explanation);
    String label = verdict == Verdict.SAFE ? "mean cost  " : "soft cost  ";
    result.softCost().ifPresent(cost -> lines.add(label + Figures.fixed(cost, 7)));
    lines.add("states     " + Figures.count(result.states()) + " in " + Figures.duration(seconds));
    lines.add(
        result.verdict() == Verdict.UNDECIDED
            ? "Evaluate it instead, or raise --states (to 3e8 at most)."
            : "");
    lines.addAll(result.timeline());
    output.result(json, String.join("\n", lines));
    return result.meanCost().isPresent() && !withheld ? Main.OK : Main.NEGATIVE;
  }
}
