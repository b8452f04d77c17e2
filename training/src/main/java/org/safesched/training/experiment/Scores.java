package org.safesched.training.experiment;

import java.util.Optional;
import org.safesched.training.Estimate;
import org.safesched.training.internal.suite.Scoreboard;

/**
 * What a {@link Benchmark} measured: a score for each agent over the whole suite, and the ranking
 * on each system.
 */
public final class Scores {
  private final Scoreboard board;
  private final Report report;

  Scores(Scoreboard board, Report report) {
    this.board = board;
    this.report = report;
  }

  /**
   * Returns the mean, over the systems, of an agent's cost divided by that of {@code density}.
   * Lower is better. It is empty if the agent has no result on some system.
   */
  public Optional<Estimate> of(String agent) {
    return board.score(agent);
  }

  /** Returns the rankings on each system. */
  public Report report() {
    return report;
  }

  /** Returns the object that the command prints with {@code --json}. */
  public String toJson() {
    var json = board.json().put("report", report.page().toString());
    report.failures().forEach(json.putArray("failures")::add);
    return json.toPrettyString();
  }

  /** Returns the table, as the command prints it. */
  @Override
  public String toString() {
    return board.table().text()
        + "\nA score is the mean cost relative to density's, so lower is better. The gap is to the optimum on the small systems.\n"
        + report.failures().stream()
            .map(failure -> "Failed: " + failure + "\n")
            .reduce("", String::concat)
        + "Each system's ranking: "
        + report.page();
  }
}
