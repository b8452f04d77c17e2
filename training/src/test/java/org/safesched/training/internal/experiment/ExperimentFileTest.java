package org.safesched.training.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

class ExperimentFileTest {
  @TempDir Path dir;

  @Test
  void theExampleInTheManualIsAGridOfTheSizeItStates() throws IOException {
    String manual = Files.readString(Checkout.root().resolve("docs/how-to/experiments.md"));
    int start = manual.indexOf("```yaml\n") + 8;
    TaskSystems.write(TaskSystems.builtIn("example1"), dir.resolve("my-system.yaml"));

    Plan experiment = read(manual.substring(start, manual.indexOf("```", start)));

    assertThat(manual).contains(experiment.trials().size() + " trials");
  }

  @Test
  void aFileOfFormatVersion1StillMeansTheSameGrid() {
    Plan experiment =
        expand(Checkout.root().resolve("training/src/test/resources/experiment-v1.yaml"));

    // Three agents on 2 systems, 2 shields and 2 seeds, and the DQN's 2 lengths by 2 observations.
    assertThat(experiment.trials()).hasSize(3 * 8 + 4);
    assertThat(experiment.trials())
        .filteredOn(trial -> trial.agent().equals("dqn"))
        .allSatisfy(
            trial -> {
              assertThat(trial.seed()).isEqualTo(7);
              assertThat(trial.settings()).containsEntry("reward", "deadline");
            });
    assertThat(experiment.optima()).extracting(OptimumJob::effort).containsExactly(2.0, 2.0);
  }

  @Test
  void listsAreCrossedAndLabelsNameWhatDiffers() throws IOException {
    Plan experiment =
        read(
            "{systems: simple, observations: [nn, nn-dl], agents: [edf, {name: dqn, width: 8, steps: [10, 1e3]}]}");

    assertThat(experiment.trials())
        .extracting(Trial::label)
        .containsExactly(
            "edf",
            "dqn steps=10 observation=nn",
            "dqn steps=10 observation=nn-dl",
            "dqn steps=1e3 observation=nn",
            "dqn steps=1e3 observation=nn-dl");
    assertThat(experiment.trials().get(4).settings())
        .containsEntry("steps", 1000L)
        .containsEntry("observation", "nn-dl")
        .containsEntry("width", 8);
  }

  @Test
  void generatedSystemsAreCrossedWithTheirSeeds() throws IOException {
    Plan experiment =
        read(
            "{systems: {generate: {hard: 1, soft: [2, 3], soft_utilisation: 0.9}, seeds: 4..5}, agents: edf}");

    assertThat(experiment.systems()).extracting(TaskSystem::size).containsExactly(3, 3, 4, 4);
    assertThat(experiment.system(experiment.trials().get(3)).tasks())
        .isEqualTo(SystemGenerator.of(1, 3).withSoftUtilisation(0.9).generate(5).tasks());
  }

  @Test
  void anIdFollowsAllThatDecidesTheResultAndNothingElse() throws IOException {
    String base =
        "{systems: 1H2S, agents: {name: mcts, nodes: 500}, shields: mgs, seeds: 1, ticks: 900}";
    Set<String> ids = new HashSet<>(Set.of(id(base)));
    for (String change :
        List.of(
            "1H2S>1H3S",
            "500>501",
            "mgs>edf",
            "seeds: 1>seeds: 2",
            "900>901",
            "500>500, learn_ticks: 5")) {
      String[] sides = change.split(">");
      assertThat(ids.add(id(base.replace(sides[0], sides[1])))).as(change).isTrue();
    }
    assertThat(id("{name: other, ticks: 9e2, systems: [1H2S], agents: [{name: MCTS, label: x}]}"))
        .isEqualTo(id(base));
  }

  @Test
  void aGuidedMctsGetsTheDefaultsOfAnAdvisedSearch() throws IOException {
    Plan experiment = read("{systems: 1H2S, agents: [{name: mcts, guide: tables}, tables]}");

    assertThat(experiment.trials().get(0).settings()).containsEntry("selection", "gumbel");
  }

  @Test
  void aGuidedTrialFollowsItsGuide() throws IOException {
    String text =
        "{systems: 1H2S, agents: [{name: search, guide: tables}, {name: tables, steps: %s}]}";

    Plan experiment = read(text.formatted(1000));

    assertThat(experiment.guide(experiment.trials().get(0))).contains(experiment.trials().get(1));
    assertThat(id(text.formatted(1000))).isNotEqualTo(id(text.formatted(2000)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          agents: densty                             | Did you mean "density"
          agents: []                                 | empty list
          agents: [edf, edf]                         | it repeats "edf"
          agents: {name: dqn, step: 5}               | Did you mean "steps"
          agents: {name: dqn, observation: nm}       | unknown observation
          agents: {name: mcts, nodes: -1}            | out of range
          agents: {name: edf, ticks: 0}              | ticks
          agents: {name: edf, seeds: [1, 1]}         | listed twice
          agents: {name: edf, seeds: 1..999999999999 } | more than 100000 trials
          agents: {name: edf, shields: msg}          | Did you mean "mgs"
          agents: {name: edf, systems: 4S}           | unknown system
          agents: {name: search, guide: tables}      | neither
          agents: [tables, {name: search, guide: tables, learn_ticks: 9}] | same learn_ticks
          agents: ./saved                            | no such file
          agent: edf                                 | Did you mean "agents"
          version: 2                                 | Upgrade
          """)
  void aMistakeIsNamedWithItsLine(String line, String message) {
    assertThatThrownBy(() -> read("systems: simple\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("e.yaml:2: ")
        .hasMessageContaining(message);
  }

  @Test
  void anUnschedulableSystemIsRefusedUnlessNoShieldIsAsked() throws IOException {
    Files.writeString(dir.resolve("full.txt"), "0|2|2|3\n0|2|2|3\n");

    assertThatThrownBy(() -> read("{systems: full.txt, agents: edf}"))
        .isInstanceOf(RefusedException.class);
    assertThat(read("{systems: full.txt, agents: edf, shields: none}").optima()).isEmpty();
  }

  @Test
  void theLimitOnArraysIsTheLeastThatSlurmStates() {
    assertThat(Slurm.limit("MaxArraySize = 1001\nMaxJobCount = 10000\n")).isEqualTo(1001);
    assertThat(Slurm.limit("MaxArraySize = 1001\nMaxJobCount = 100\n")).isEqualTo(50);
    assertThat(Slurm.limit("MaxArraySize = 1001\nSchedulerParameters = a,max_array_tasks=7\n"))
        .isEqualTo(7);
    assertThatThrownBy(() -> Slurm.limit("MaxArraySize = 0\n"))
        .hasMessageContaining("no job arrays");
  }

  private String id(String text) throws IOException {
    return read(text).trials().get(0).id();
  }

  private Plan read(String text) throws IOException {
    return expand(Files.writeString(dir.resolve("e.yaml"), text));
  }

  private Plan expand(Path file) {
    return ExperimentFile.read(file, warning -> {}).expand(dir, warning -> {});
  }
}
