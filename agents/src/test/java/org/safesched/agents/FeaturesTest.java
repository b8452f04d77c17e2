package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.exact.LowerBound;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.learning.Learning;
import org.safesched.env.ActionFilter;
import org.safesched.env.Box;
import org.safesched.env.Environment;
import org.safesched.env.Feature;
import org.safesched.env.FeatureAware;
import org.safesched.env.Observation;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Features;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;

/** No part of the workbench takes a system with a feature that it has not named. */
class FeaturesTest {
  /** An agent, an observation and a shield that were written before features had names. */
  private static class Silent implements AgentFactory, Observation, ShieldFactory {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public String description() {
      return "Does nothing.";
    }

    @Override
    public Agent create(AgentContext context) {
      return (state, allowed) -> allowed.idle();
    }

    @Override
    public ActionFilter create(Structure structure) {
      return ActionFilter.NONE;
    }

    @Override
    public Box space(Structure structure) {
      return new Box(new float[1], new float[1]);
    }

    @Override
    public Encoder encoder(Structure structure) {
      return (state, out, offset) -> {};
    }
  }

  private static final class OnlyJitter extends Silent {
    @Override
    public Set<Feature> handledFeatures() {
      return Set.of(Feature.JITTER);
    }
  }

  private static TaskSystem system(String name) {
    return TaskSystems.read(Checkout.system(name + ".yaml"), warning -> {});
  }

  @ParameterizedTest
  @CsvSource({
    "cooperative,NON_PREEMPTIVE",
    "jitter,JITTER",
    "guarantee,GUARANTEE",
    "switching,SWITCH_TIME"
  })
  void oneThatNamesNoneKeepsEachReleasedFeature(String name, Feature feature) {
    TaskSystem system = system(name);

    assertThat(system.structure().features()).containsExactly(feature);
    assertThat(Agents.refusal(new Silent(), AgentContext.of(system))).isEmpty();
  }

  @Test
  void aFeatureThatIsNotNamedIsRefused() {
    OnlyJitter mine = new OnlyJitter();
    TaskSystem system = system("guarantee");
    String why = "it does not handle guarantees, which this system has.";

    assertThat(Agents.refusal(mine, AgentContext.of(system("jitter")))).isEmpty();
    assertThat(Agents.refusal(mine, AgentContext.of(system))).contains(why);
    assertThatThrownBy(() -> Environment.builder(system).observation(mine).build())
        .isInstanceOf(RefusedException.class)
        .hasMessage("observation mine: " + why);
    assertThatThrownBy(() -> AgentContext.of(system).withShield(mine).newShield())
        .hasMessage("shield mine: " + why);
  }

  /** A trace is imported with sporadic tasks, and what ran on traces must still do so. */
  @Test
  void sporadicTasksAreRefusedOnlyByWhatDecidesSafety() {
    TaskSystem system =
        TaskSystems.parse(
            """
            tasks:
              - {name: a, kind: hard, computation: 1, deadline: 3, interarrival: {3: 0.5, 6: 0.5}, sporadic: true}
              - {name: b, kind: soft, computation: {2: 0.5, 4: 0.5}, deadline: 4, interarrival: 8, cost: 1}
            """,
            "trace");
    AgentContext context = AgentContext.of(system);

    assertThat(Features.refusal(new FeatureAware() {}.handledFeatures(), system.structure()))
        .isEmpty();
    assertThatThrownBy(() -> context.withShield(new Silent()).newShield())
        .hasMessageContaining("sporadic tasks");
    assertThatThrownBy(() -> Learning.forTicks(context.withShield(new Silent()), 1000))
        .hasMessageContaining("sporadic tasks");
    assertThat(Learning.forTicks(context, 1000).model().structure()).isEqualTo(system.structure());
    assertThat(LowerBound.of(context, null, 2000).value()).isBetween(0.0, 1.0 / 8);
    assertThatThrownBy(() -> Solver.of(context)).hasMessageContaining("remove \"sporadic: true\"");

    var live =
        new LiveScheduler(
            system.structure(), ShieldKind.MGS, Agents.create("adaptive", context), 1);
    for (int tick = 0; tick < 400; tick++) {
      for (int task = 0; task < 2; task++) {
        if (tick % (4 + 4 * task) == 0) {
          live.arrived(task);
        }
      }
      int task = live.next();
      assertThat(live.lastTick().hardMisses()).isZero();
      if (task != LiveScheduler.IDLE && live.state().maxRemaining(task) == 1) {
        live.finished();
      }
    }
  }

  @Test
  void allThatWeShipNamesItsFeatures() throws NoSuchMethodException {
    List<Object> parts = new ArrayList<>(Agents.factories());
    parts.addAll(Observation.all());
    parts.addAll(ShieldFactory.all());

    for (Object part : parts) {
      assertThat(part.getClass().getMethod("handledFeatures").isDefault()).as("%s", part).isFalse();
    }
  }
}
