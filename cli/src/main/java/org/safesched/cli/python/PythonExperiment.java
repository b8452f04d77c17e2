package org.safesched.cli.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.training.experiment.Report;
import org.safesched.training.internal.experiment.ExperimentFile;
import org.safesched.training.internal.experiment.GivenShapes;
import org.safesched.training.internal.experiment.TrialGrid;
import org.safesched.training.internal.report.Execution;
import org.safesched.training.internal.report.Findings;

/**
 * An experiment that Python ordered, whose rewards and observations may be Python's functions.
 * {@code _experiment.py} is the other side.
 */
final class PythonExperiment implements GivenShapes {
  /** A function on one system: the number that Python knows it by, and the length of its rows. */
  private record Opened(int number, int size) {}

  private final JsonNode order;
  private final PythonFunctions.Line line;
  private final Map<List<String>, Opened> opened = new ConcurrentHashMap<>();

  /** The line must serve one question at a time, from any thread. */
  PythonExperiment(JsonNode order, PythonFunctions.Line line) {
    this.order = order;
    this.line = line;
  }

  /**
   * Runs it, and returns the report's JSON with the trials' rows and the text. An order with no
   * experiment only has its folder's report written.
   */
  ObjectNode run(Progress progress) {
    if (!order.has("file") && !order.has("experiment")) {
      return (ObjectNode) Json.parse(Report.write(Path.of(order.path("out").asText())).toJson());
    }
    Execution usual =
        Execution.DEFAULT
            .withProgress(progress)
            .withLog(text -> line.ask("log", text.getBytes(StandardCharsets.UTF_8)));
    Execution execution =
        order.hasNonNull("workers") ? usual.withThreads(order.path("workers").asInt()) : usual;
    TrialGrid grid =
        order.hasNonNull("file")
            ? ExperimentFile.read(Path.of(order.path("file").asText()), execution::warn)
            : ExperimentFile.parse(order.path("experiment").asText(), this, execution::warn);
    Findings found =
        execution.run(grid, Path.of(order.path("out").asText()), Execution.Extras.FIGURES);
    ObjectNode json = found.json().put("text", found.text());
    json.putArray("rows").addAll(found.trials());
    return json;
  }

  @Override
  public Optional<String> version(String setting, String name) {
    return Optional.ofNullable(order.path("versions").path(setting).path(name).textValue());
  }

  @Override
  public AgentContext plug(AgentContext context, String setting, String name) {
    Opened function =
        opened.computeIfAbsent(
            List.of(setting, name, TaskSystems.toJson(context.system())), this::open);
    PythonFunctions.Line own = (kind, question) -> line.ask(kind + ":" + function.number, question);
    return new PythonFunctions(own, function.size, setting.equals("reward"), false)
        .plug(context.withSetting(setting, BatchObservation.PYTHON));
  }

  private Opened open(List<String> what) {
    byte[] answer = line.ask("open", Json.tree(what).toString().getBytes(StandardCharsets.UTF_8));
    JsonNode numbers = Json.parse(new String(answer, StandardCharsets.UTF_8));
    return new Opened(numbers.path(0).asInt(), numbers.path(1).asInt());
  }
}
