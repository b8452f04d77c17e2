package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

class HeuristicsTest {
  private static Task soft(String name, int computation, int deadline, int period, double cost) {
    return Task.soft(
        name, Distribution.fixed(computation), deadline, Distribution.fixed(period), cost);
  }

  private static final TaskSystem SYSTEM =
      TaskSystem.of(
          "five",
          List.of(
              soft("earliest", 2, 3, 30, 1),
              soft("tightest", 9, 9, 30, 2),
              soft("frequent", 1, 12, 12, 3),
              soft("densest", 1, 20, 30, 9),
              soft("fitting", 3, 4, 30, 6)));

  /** Admission takes densest, frequent and fitting; after those, neither of the others fits. */
  @ParameterizedTest
  @CsvSource({
    "edf, 0",
    "least-laxity, 1",
    "rate-monotonic, 2",
    "density, 3",
    "admission, 4",
    "idle, 5"
  })
  void eachRunsTheJobThatItsRuleNames(String name, int expected) {
    var state = new Dynamics(SYSTEM.structure()).state();
    ActionMask allowed = new ActionMask(5);
    allowed.setToAvailable(state);
    assertThat(Agents.create(name, AgentContext.of(SYSTEM)).act(state, allowed))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "mcts, node, 5, Did you mean \"nodes\"?",
    "mcts, nodes, 0, nodes 0 is out of range. Use 1 to 10000000.",
    "mcts, nodes, 2.5, not a whole number",
    "mcts, exploration, NaN, not a number",
    "dqn, preset, papr, Did you mean \"paper\"?",
    "dqn, prune, maybe, Use one of: true",
    "dqn, observation, nnn, unknown observation",
    "dqn, replay, 10, Raise it to",
    "edf, steps, 1, agent edf: unknown setting"
  })
  void aBadSettingIsRefusedWithAFix(String agent, String name, String value, String message) {
    assertThatThrownBy(() -> Agents.create(agent, AgentContext.of(SYSTEM).withSetting(name, value)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void settingsMayBeWrittenAsPeopleTypeThem() {
    AgentContext context =
        AgentContext.of(SYSTEM).withSetting("Learning-Rate", "1e-2").withSetting("steps", "2_000");
    assertThat(Settings.of(Agents.factory("DQN").settings(context)).asMap())
        .containsEntry("learning_rate", 0.01)
        .containsEntry("steps", 2000L);
  }
}
