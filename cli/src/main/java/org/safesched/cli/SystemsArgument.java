package org.safesched.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The systems that a command learns from: those that it is given, and then generated ones. */
final class SystemsArgument {
  private static final int MOST_GENERATED = 10_000;

  @Parameters(
      arity = "0..*",
      paramLabel = "SYSTEM",
      description =
          "Built-in systems such as 2H5S (see 'safesched list'), system files, or files that import reads.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--generate",
      paramLabel = "N",
      description = "Also learn from so many generated systems, which follow from the seed.")
  private int generated;

  @Option(
      names = "--family",
      paramLabel = "KEY=VALUE",
      description = "An option of 'safesched generate' for those, such as soft=8. Repeatable.")
  private Map<String, String> family = new LinkedHashMap<>();

  List<TaskSystem> load(long seed, Output output) {
    if (generated < (family.isEmpty() ? 0 : 1) || generated > MOST_GENERATED) {
      throw new InputException(
          "--generate %s is out of range. Give it a number of systems, from 1 to %s."
              .formatted(generated, MOST_GENERATED));
    }
    SystemGenerator generator = SystemGenerator.of();
    for (var option : family.entrySet()) {
      generator = generator.with(option.getKey(), option.getValue());
    }
    List<TaskSystem> systems = new ArrayList<>();
    names.forEach(name -> systems.add(SystemArgument.load(name, output)));
    for (int k = 0; k < generated; k++) {
      // Derived seeds keep these apart from what generate makes of the small seeds that users type.
      systems.add(generator.generate(Rng.derive(Rng.derive(seed, "training systems"), k)));
    }
    return systems;
  }
}
