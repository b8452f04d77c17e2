package org.safesched.training.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.safesched.env.InputException;
import org.safesched.training.Estimate;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.report.Findings;

/**
 * The rankings, figures and verdict of an {@link Experiment} or a {@link Comparison}, over the
 * trials that have finished. {@link #write(Path)} rebuilds them from a result folder.
 */
public final class Report {
  private final Findings findings;

  Report(Findings findings) {
    this.findings = findings;
  }

  /** Reads a folder that a run wrote or is writing, and rebuilds its page, tables and CSV files. */
  public static Report write(Path folder) {
    return write(folder, Map.of());
  }

  /**
   * Does the same with a layout of the caller's choice.
   *
   * @param layout the options of the command {@code report}: {@code rows}, {@code columns}, {@code
   *     facet}, {@code x} and {@code system}. Each is a name, or several between commas.
   */
  public static Report write(Path folder, Map<String, String> layout) {
    try (ResultFolder results = ResultFolder.open(folder)) {
      return new Report(Findings.write(results, layout, null));
    }
  }

  /** Returns the answer in a few sentences. */
  public String verdict() {
    return findings.verdict();
  }

  /** Returns what a reader must know before trusting the verdict, and what to do about it. */
  public List<String> cautions() {
    return findings.cautions();
  }

  /** Returns a row per system, agent and shield, each system's best first. */
  public List<Standing> standings() {
    return findings.rows().stream()
        .map(
            row ->
                new Standing(
                    row.path("system").asText(),
                    row.path("rank").asInt(),
                    row.path("label").asText(),
                    row.path("shield").asText(),
                    new Estimate(
                        row.path("mean_cost").asDouble(),
                        row.path("ci95").asDouble(Double.POSITIVE_INFINITY)),
                    row.path("hard_misses").asLong()))
        .toList();
  }

  /**
   * Returns the arithmetic mean of a row's costs over its seeds. Over four or more seeds, {@link
   * Standing#cost} leaves out the cheapest and the dearest quarter of them.
   */
  public Estimate arithmeticMean(Standing standing) {
    JsonNode row = row(standing);
    return new Estimate(
        row.path("arithmetic_mean_cost").asDouble(),
        row.path("arithmetic_mean_ci95").asDouble(Double.POSITIVE_INFINITY));
  }

  /**
   * Returns the ticks, over all seeds, in which the shield replaced the choice of a row's agent.
   */
  public long interventions(Standing standing) {
    return row(standing).path("interventions").asLong();
  }

  private JsonNode row(Standing standing) {
    int index = standings().indexOf(standing);
    if (index < 0) {
      throw new InputException("this row is not of this report. Use one of its standings.");
    }
    return findings.rows().get(index);
  }

  /** Returns, for each trial or optimum that failed, what it was and why. */
  public List<String> failures() {
    return findings.failures();
  }

  /** Returns whether every trial has its result, and nothing failed. */
  public boolean complete() {
    return findings.complete();
  }

  /**
   * Returns whether each system has an agent that missed no hard deadline, and no verdict is
   * withheld.
   */
  public boolean safe() {
    return findings.safe();
  }

  /** Returns the page: one HTML file that needs no network. */
  public Path page() {
    return findings.page();
  }

  /** Returns the figures: SVG files, each with its caption as its description. */
  public List<Path> figures() {
    return findings.figures();
  }

  /** Returns the object that the commands print with {@code --json}. */
  public String toJson() {
    return findings.json().toPrettyString();
  }

  /** Returns the tables and the verdict, as the commands print them. */
  @Override
  public String toString() {
    return findings.text();
  }
}
