package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.testing.SmallSystems;

class ObservationTest {
  private static final TaskSystem PAPER = TaskSystems.builtIn("2H5S");

  private static Task task(String name, int longest, int deadline) {
    return Task.soft(
        name,
        Distribution.of(Map.of(1, 0.5, longest, 0.5)),
        deadline,
        Distribution.of(Map.of(8, 0.5, 10, 0.5)),
        1);
  }

  /** The paper's example: the times to the deadlines are 5, 3, none and 6. */
  @ParameterizedTest
  @CsvSource({
    "nn, 4 5 6 2 3 7 0 0 2 2 6 8",
    "nn-ed, 4 5 2 3 0 0 2 6",
    "nn-dl, 5 3 0 6",
    "nn-lax, 1 1 4 4",
    "nn-as, 2 1 4 -1",
    "nn-aslax, 1 2 4 -1"
  })
  void thePapersObservationsMatchAWorkedExample(String name, String expected) {
    Structure structure =
        TaskSystem.of(
                "four", List.of(task("a", 5, 7), task("b", 2, 4), task("c", 2, 4), task("d", 2, 6)))
            .structure();
    Dynamics dynamics = new Dynamics(structure);
    dynamics.set(0, 2, 1);
    dynamics.set(1, 1, 0);
    dynamics.set(2, 8, State.NO_JOB);
    Observation observation = Observation.named(name);
    float[] out = new float[observation.space(structure).size()];
    observation.encoder(structure).encode(dynamics.state(), out, 0);
    assertThat(Arrays.toString(out).replaceAll("\\.0|[\\[\\],]", "")).isEqualTo(expected);
  }

  @Property(tries = 15, seed = "2")
  void everyBuiltInShapeKeepsItsContract(@ForAll long seed) {
    var tasks = new ArrayList<>(SmallSystems.random(seed, 1, 2, 9).tasks());
    tasks.add(task("overlong", 7, 4).withFirstArrival(30));
    TaskSystem system = TaskSystem.of("any", tasks);
    Observation.all().forEach(observation -> Contracts.check(observation, system));
    Reward.all().forEach(reward -> Contracts.check(reward, system));
  }

  @ParameterizedTest
  @CsvSource({
    "one-hot, true",
    "compact, true",
    "nn, false",
    "nn-ed, false",
    "nn-dl, false",
    "nn-lax, false",
    "nn-as, false",
    "nn-aslax, false"
  })
  void onlyTheMarkovObservationsTellAllStatesApart(String name, boolean markov) {
    Environment environment =
        Environment.builder(TaskSystems.builtIn("1H2S")).observation(name).build();
    Map<String, String> states = new HashMap<>();
    Rng rng = new Rng(1);
    boolean confused = false;
    for (int t = 0; t < 10_000; t++) {
      String seen =
          Arrays.toString(environment.step(environment.actionMask().sample(rng)).observation());
      String state = environment.state().toString();
      confused |= !state.equals(states.computeIfAbsent(seen, key -> state));
    }
    assertThat(confused).isEqualTo(!markov);
  }

  @Test
  void compactKeepsItsSizeWhereOneHotIsRefused() {
    Structure slow =
        TaskSystem.of(
                "slow",
                List.of(Task.hard("a", Distribution.fixed(900), 5000, Distribution.fixed(5000))))
            .structure();
    assertThat(Observation.named("compact").space(slow).size()).isEqualTo(5);
    assertThatThrownBy(() -> Observation.named("one-hot").space(slow))
        .hasMessageContaining("Use compact");
  }

  private record Faulty(String name, String description, Observation.Encoder encoder)
      implements Observation {
    @Override
    public Box space(Structure structure) {
      return Box.of(1, 0, 9);
    }

    @Override
    public Encoder encoder(Structure structure) {
      return encoder;
    }
  }

  @Test
  void theContractCheckNamesTheMistake() {
    Map<String, Observation.Encoder> mistakes =
        Map.of(
            "outside [0.0, 9.0]", (state, out, offset) -> out[offset] = state.work(0),
            "Write from the offset on", (state, out, offset) -> out[0] = 1,
            "writes past", (state, out, offset) -> out[offset + 1] = 1);
    mistakes.forEach(
        (message, encoder) ->
            assertThatThrownBy(() -> Contracts.check(new Faulty("mine", "", encoder), PAPER))
                .hasMessageContaining(message));
  }
}
