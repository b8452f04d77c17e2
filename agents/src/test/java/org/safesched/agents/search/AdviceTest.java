package org.safesched.agents.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.io.DataOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.Adviser;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.LearnersTest;
import org.safesched.agents.Provenance;
import org.safesched.agents.Runs;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.Searcher;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Placement;
import org.safesched.env.Reward;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;
import org.safesched.env.internal.Shaping;
import org.safesched.testing.Checkout;

/** {@code mcts} with a prior and a value. */
class AdviceTest {
  /** Only one of the two jobs fits, so a choice of the cheaper one costs 3 more. */
  private static final TaskSystem EITHER =
      TaskSystem.of(
          "either",
          List.of(
              Task.soft("cheap", fixed(3), 3, fixed(4), 1),
              Task.soft("dear", fixed(3), 3, fixed(4), 4)));

  private static final Adviser WRONG =
      (state, actions, logits) -> {
        Arrays.setAll(logits, action -> -action);
        return Double.NaN;
      };

  private static Runs.Run play(AgentContext context, int ticks) {
    return Runs.play(context, Agents.create("mcts", context), ticks);
  }

  @ParameterizedTest
  @CsvSource({"racing,1", "gumbel,1", "puct,1", "racing,0", "gumbel,0", "puct,0"})
  void eachSelectionOverrulesAWrongPrior(String selection, int hold) {
    AgentContext context =
        AgentContext.of(EITHER)
            .withPlugin(WRONG)
            .withSetting("selection", selection)
            .withSetting("hold", hold)
            .withSetting("nodes", 50);
    assertThat(play(context, 40).meanCost()).isEqualTo(1 / 4.0);
  }

  @Test
  void aPriorThatIsCertainIsFollowed() {
    Adviser certain =
        (state, actions, logits) -> {
          Arrays.setAll(logits, action -> -5 * action);
          return Double.NaN;
        };
    assertThat(play(AgentContext.of(EITHER).withPlugin(certain), 40).meanCost()).isEqualTo(1);
  }

  @Test
  void theValueAtTheHorizonDecides() {
    // Nothing is paid before "clock" arrives at tick 1, and both jobs can still finish then.
    TaskSystem system =
        TaskSystem.of(
            "slack",
            List.of(
                Task.soft("a", fixed(2), 9, fixed(9), 1),
                Task.soft("b", fixed(2), 9, fixed(9), 1),
                Task.soft("clock", fixed(1), 9, fixed(9), 1).withFirstArrival(1)));
    for (int liked : new int[] {0, 1}) {
      Adviser values =
          (state, actions, logits) -> {
            Arrays.fill(logits, 0);
            return -state.work(liked);
          };
      AgentContext context = AgentContext.of(system).withPlugin(values).withSetting("horizon", 1);
      State start = new Dynamics(system.structure()).state();
      ActionMask all = new ActionMask(3);
      all.setToAvailable(start);
      assertThat(Agents.create("mcts", context).act(start, all)).isEqualTo(liked);
    }
  }

  @Test
  void halvingSharesTheBudgetOutByRounds() {
    Halving halving = new Halving(9, 1, 0, new Rng(0));
    halving.start(8);
    for (int action = 0; action < 7; action++) {
      halving.enter(action, 0);
    }
    Map<Integer, Integer> visits = new TreeMap<>();
    // 8 actions make 3 rounds, each of 8 of the 24 visits. The favourite is dropped in the first.
    for (double spent : new double[] {0, 8, 12, 16, 18, 20, 22}) {
      halving.play(
          action -> {
            visits.merge(action, 1, Integer::sum);
            return action - 10;
          },
          spent / 24);
    }
    assertThat(visits.values()).containsExactly(7, 7, 3, 3, 1, 1, 1);
    assertThat(halving.winner()).isZero();
  }

  @Test
  void gumbelNoiseSamplesThePrior() {
    Halving halving = new Halving(2, 1, 1, new Rng(1));
    int rivals = 0;
    for (int draw = 0; draw < 10_000; draw++) {
      halving.start(0);
      halving.enter(1, Math.log(3));
      rivals += halving.winner();
    }
    assertThat(rivals / 1e4).isCloseTo(0.25, within(0.015));
  }

  @ParameterizedTest
  @CsvSource({"prior,generalist", "value,generalist", "prior,density", "value,edf"})
  void anyAgentAdvisesOnEveryFeatureWithinTheBudget(String setting, String agent) {
    TaskSystem system = TaskSystems.read(Checkout.system("mixed.yaml"), warning -> {});
    AgentContext context =
        AgentContext.of(system).withSetting(setting, agent).withSetting("nodes", 60);
    Searcher search = (Searcher) Agents.create("mcts", context);
    Runs.Run run = Runs.play(context, search, 1000);
    assertThat(run.hardMisses()).isZero();
    assertThat(search.nodesPerDecision()).isBetween(2.0, 60.0);
    assertThat(Runs.play(context, search, 1000)).isEqualTo(run);
  }

  @Test
  void aBudgetThatCanChangeNothingIsReported() {
    for (Map<String, ?> settings :
        List.<Map<String, ?>>of(
            Map.of("nodes", 1),
            Map.of("milliseconds", 1e-6),
            Map.of("nodes", 1, "prior", "generalist"))) {
      AgentContext context = Runs.context("2H5S", settings);
      Searcher search = (Searcher) Agents.create("mcts", context);
      Runs.play(context, search, 100);
      assertThat(search.shortfall().orElseThrow()).contains("too small to change any choice");
    }
    AgentContext context = Runs.context("2H5S", Map.of("nodes", 30, "simulations", 1));
    Searcher search = (Searcher) Agents.create("mcts", context);
    Runs.play(context, search, 100);
    assertThat(search.shortfall()).isEmpty();
    assertThat(search.nodesPerDecision()).isEqualTo(30);
  }

  @Test
  void badAdviceIsRefusedByName() {
    assertThatThrownBy(() -> play(Runs.context("2H5S", Map.of("prior", "runs/none")), 1))
        .hasMessageContaining("no agent is saved in runs/none");
    assertThatThrownBy(() -> play(Runs.context("2H5S", Map.of("value", "mcts")), 1))
        .hasMessageContaining("too slow");
    assertThatThrownBy(() -> play(Runs.context("2H5S", Map.of("selection", "puct")), 1))
        .hasMessageContaining("Set prior or value");
    Adviser broken =
        (state, actions, logits) -> {
          Arrays.fill(logits, Double.NaN);
          return 0;
        };
    assertThatThrownBy(() -> play(AgentContext.of(EITHER).withPlugin(broken), 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("logit NaN");
  }

  /** Pays a hundred times the true cost, so its values have another unit. */
  private static final class Cents implements Reward {
    @Override
    public String name() {
      return "cents";
    }

    @Override
    public String description() {
      return "Costs in hundredths.";
    }

    @Override
    public double of(Tick tick, State next) {
      return -100 * tick.cost();
    }
  }

  /** Learns nothing: it has the exact values of {@link #EITHER} under some reward. */
  private static GreedyAgent exact(Reward reward, double unit, double shaping) {
    GreedyAgent.Learnt values =
        new GreedyAgent.Learnt() {
          @Override
          public void costs(State state, ActionMask actions, double[] out) {
            double potential = Shaping.added(reward.potential(state), state, shaping);
            for (int action = 0; action < 3; action++) {
              double missed = 0;
              for (int task = 0; task < 2; task++) {
                boolean saved = task == action && state.canFinish(task);
                missed += state.pending(task) && !saved ? EITHER.task(task).cost() : 0;
              }
              out[action] = unit * missed + potential;
            }
          }

          @Override
          public void write(DataOutputStream out) {}
        };
    AgentContext made =
        AgentContext.of(EITHER)
            .withSetting("reward", reward.name())
            .withSetting("shaping", shaping);
    return GreedyAgent.of(
        values,
        new GreedyAgent.Manner(true, 1, Placement.MASK),
        new Provenance("dqn", made, 0, 0, 0));
  }

  @Test
  void valuesOfAnyRewardBecomeTrueCosts() {
    Dynamics dynamics = new Dynamics(EITHER.structure());
    State state = dynamics.state();
    ActionMask actions = new ActionMask(2);
    double[] logits = new double[3];
    for (GreedyAgent agent :
        List.of(
            exact(Reward.named("early"), 1, 0),
            exact(Reward.named("deadline"), 1, 0.5),
            exact(new Cents(), 100, 0))) {
      Adviser adviser = new LearntAdviser(agent, AgentContext.of(EITHER));
      dynamics.reset();
      actions.setToAvailable(state);
      assertThat(adviser.advise(state, actions, logits)).isCloseTo(1, within(1e-9));
      // A logit is worth a 64th of the dearest miss.
      assertThat(logits[1] - logits[0]).isCloseTo(3 / (4 / 64.0), within(1e-6));
      // "cheap" is lost after a tick of "dear", and counts as paid for.
      dynamics.advance(1, false);
      assertThat(adviser.advise(state, actions, logits)).isCloseTo(0, within(1e-9));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"early", "arrival", "cents"})
  void mctsImprovesOnAPoorDqnOfAnyReward(String reward, @TempDir Path folder) {
    AgentContext context = Runs.context("2H5S", Map.of("steps", 20_000, "reward", reward));
    context = reward.equals("cents") ? context.withSetting("reward_scale", 1e-3) : context;
    Agent dqn = Agents.create("dqn", context.withPlugin(new Cents()));
    Agents.save((TrainedAgent) dqn, folder);
    Runs.Run searched = play(Runs.context("2H5S", Map.of("guide", folder, "nodes", 200)), 3000);
    double alone = Runs.play(context, dqn, 3000).meanCost();
    assertThat(searched.meanCost()).isLessThan(alone - 0.15);
    assertThat(searched.hardMisses()).isZero();
  }

  @Test
  void onEventsMctsImprovesOnPoorTables(@TempDir Path folder) {
    AgentContext context = AgentContext.of(LearnersTest.overloaded(100));
    Agent tables =
        Agents.create(
            "tables", context.withSetting("steps", 100_000).withSetting("advised", false));
    Agents.save((TrainedAgent) tables, folder);
    assertThat(
            play(context.withSetting("guide", folder).withSetting("nodes", 200), 1_000_000)
                .meanCost())
        .isLessThan(0.8 * Runs.play(context, tables, 1_000_000).meanCost());
  }
}
