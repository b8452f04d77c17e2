package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.exact.LowerBound;
import org.safesched.env.TaskSystem;
import org.safesched.training.internal.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Find a mean cost that no safe scheduler beats, for a system of any size.",
    footer = {"", "Example: safesched bound 3H6S"})
final class BoundCommand implements Callable<Integer> {
  private static final MathContext DIGITS = new MathContext(6);

  @Mixin private SystemArgument argument;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "solver, arrivals, coarse, jobs or fluid (default: the tightest that is quick).")
  private LowerBound.@Nullable Method method;

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description = "Ticks to sample; more narrow the interval (default: some seconds' worth).")
  private long ticks;

  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    long start = System.nanoTime();
    LowerBound bound = LowerBound.of(run.context(system, output), method, ticks);
    double seconds = (System.nanoTime() - start) * 1e-9;

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put("shield", run.shield.id()).put("seed", run.seed);
    json.put("lower_bound", bound.value()).put("ci95", bound.ci95());
    json.put("method", bound.method().toString()).put("ticks", bound.ticks());
    json.put("seconds", seconds);
    boolean sampled = bound.ticks() > 0;
    output.result(
        json,
        String.join(
            "\n",
            "%s, shield %s, seed %s".formatted(system.label(), run.shield.id(), run.seed),
            "lower bound  "
                + (sampled
                    ? Figures.interval(bound.value(), bound.ci95() < 1e-12 ? 0 : bound.ci95())
                    : new BigDecimal(bound.value(), DIGITS).stripTrailingZeros().toPlainString()),
            "method       " + bound.method().description(),
            sampled
                ? "ticks        "
                    + Figures.count(bound.ticks())
                    + " in "
                    + Figures.duration(seconds)
                : "time         " + Figures.duration(seconds)));
    return Main.OK;
  }
}
