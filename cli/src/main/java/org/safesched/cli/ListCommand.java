package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.env.Observation;
import org.safesched.env.Reward;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Names;
import org.safesched.shields.ShieldFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "List the systems, agents, shields, observations and rewards, or one agent's settings.",
    footer = {"", "Example: safesched list dqn"})
final class ListCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "AGENT",
      description = "The agent whose settings to list.")
  private @Nullable String agent;

  @Option(
      names = "--system",
      paramLabel = "SYSTEM",
      description = "The system to show defaults for, since some follow its scale (default 2H5S).")
  private String system = "2H5S";

  @Mixin private Output output;

  private final ObjectNode json = Output.object();
  private final StringBuilder text = new StringBuilder();

  @Override
  public Integer call() {
    if (agent == null) {
      var systems = TaskSystems.builtInNames().stream().map(TaskSystems::builtIn).toList();
      section("systems", systems, TaskSystem::name, TaskSystem::description);
      section("agents", Agents.factories(), AgentFactory::name, AgentFactory::description);
      List<String> shields = ShieldFactory.all().stream().map(ShieldFactory::id).toList();
      json.set("shields", Json.tree(shields));
      text.append("shields\n  ").append(String.join(", ", shields)).append("\n\n");
      section("observations", Observation.all(), Observation::name, Observation::description);
      section("rewards", Reward.all(), Reward::name, Reward::description);
    } else {
      settings(Agents.factory(agent));
    }
    output.result(json, text.toString());
    return Main.OK;
  }

  private <T> void section(
      String title, List<T> items, Function<T, String> name, Function<T, String> description) {
    List<List<String>> rows = new ArrayList<>();
    ObjectNode entries = json.putObject(title);
    for (T item : items) {
      entries.put(name.apply(item), description.apply(item));
      rows.add(List.of("  " + name.apply(item), description.apply(item)));
    }
    text.append(title).append('\n').append(Output.table(rows)).append('\n');
  }

  private void settings(AgentFactory factory) {
    Record defaults = factory.settings(AgentContext.of(TaskSystems.load(system, output::warn)));
    var values = Settings.of(defaults).asMap();
    json.put("agent", factory.name()).set("settings", Json.tree(values));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("setting", "default", "meaning"));
    for (RecordComponent component : defaults.getClass().getRecordComponents()) {
      Setting setting = component.getAnnotation(Setting.class);
      String name = Names.snakeCase(component.getName());
      rows.add(
          List.of(name, String.valueOf(values.get(name)), setting == null ? "" : setting.value()));
    }
    text.append(factory.name()).append(": ").append(factory.description()).append("\n\n");
    text.append(values.isEmpty() ? "It has no settings." : Output.table(rows));
  }
}
