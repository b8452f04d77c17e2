package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.env.internal.kernel.StateVector;
import org.safesched.testing.Checkout;
import org.safesched.testing.MixedSystems;
import org.safesched.testing.SmallSystems;

class KernelTest {
  @Property(tries = 300, seed = "1")
  void stepsOfAnyLengthFollowTheRuleBook(@ForAll short seed, @ForAll boolean overruns) {
    followsTheBook(MixedSystems.random(seed, 1, 3, 12, 1 + (seed & 3)), overruns ? 0.2 : 0, 300);
  }

  @ParameterizedTest
  @CsvSource({"70, 200, 1", "5, 12, 400"})
  void manyTasksAndLongTimesFollowTheRuleBook(int tasks, int longestGap, int scale) {
    for (int seed = 0; seed < 4; seed++) {
      followsTheBook(MixedSystems.random(seed, 2, tasks - 2, longestGap, scale), 0.1, 400);
    }
  }

  private static void followsTheBook(TaskSystem system, double overruns, int steps) {
    RuleBook book = new RuleBook(system);
    List<int[]> arrivals = new ArrayList<>();
    JobSource source =
        JobSource.overruns(system.structure(), overruns, 2)
            .andThen((task, job) -> arrivals.add(new int[] {task, job.computation, job.jitter}));
    Simulator simulator = new Simulator(system, 5, source);
    State state = simulator.state();
    Rng rng = new Rng(6);
    double[] totals = new double[3];
    for (int step = 0; step < steps; step++) {
      arrivals.forEach(job -> book.arrive(job[0], job[1], job[2]));
      arrivals.clear();
      for (int task = 0; task < system.size(); task++) {
        check(
            state.work(task) == book.work(task) && simulator.misses(task) == book.misses(task),
            system,
            state);
      }
      check(state.held() == book.held(), system, state);
      int action = rng.nextInt(system.size() + 1);
      int limit = rng.nextBoolean() ? Integer.MAX_VALUE : 1 + rng.nextInt(4);
      Tick tick = simulator.advance(action, limit);
      check(tick.ticks() == limit || tick.endedAtEvent(), system, state);
      for (int k = 0; k < tick.ticks(); k++) {
        check(book.tick(tick.action()) == tick.action(), system, state);
      }
      totals[0] += tick.cost();
      totals[1] += tick.hardMisses();
      totals[2] += tick.finished() ? tick.responseTime() : 0;
      check(
          totals[0] == book.cost
              && totals[1] == book.hardMisses
              && totals[2] == book.responses
              && simulator.overruns() == book.overruns,
          system,
          state);
    }
  }

  private static void check(boolean holds, TaskSystem system, State state) {
    if (!holds) {
      throw new AssertionError(
          system + ", switch " + system.structure().switchTime() + ", in " + state);
    }
  }

  @Property(tries = 60, seed = "2")
  void aLongStepIsItsTicksAndHidesNoEvent(@ForAll short seed, @ForAll boolean basic) {
    TaskSystem system =
        basic
            ? SmallSystems.random(seed, 1, 3, seed % 2 == 0 ? 40 : 3000)
            : MixedSystems.random(seed, 1, 3, 12, 5);
    Simulator leaping = new Simulator(system, seed);
    Simulator ticking = new Simulator(system, seed);
    Rng rng = new Rng(seed);
    for (int step = 0; step < 100; step++) {
      int action = rng.nextInt(system.size() + 1);
      Tick leap = leaping.advance(action, Integer.MAX_VALUE);
      for (int k = 1; k <= leap.ticks(); k++) {
        check(
            ticking.step(leap.action()).endedAtEvent() == (k == leap.ticks()),
            system,
            ticking.state());
      }
      assertThat(leaping.state()).hasToString(ticking.state().toString());
      assertThat(leap.cost()).isEqualTo(ticking.lastTick().cost());
    }
  }

  @Test
  void aRunGoesOnAcrossTheWrapOfTheClock() {
    Task task =
        Task.soft(
            "slow", Distribution.fixed(30_000_000), 50_000_000, Distribution.fixed(100_000_000), 1);
    Simulator simulator =
        new Simulator(TaskSystem.of("long", List.of(task, task.withName("other"))), 1);
    long ticks = 0;
    while (ticks < 10_000_000_000L) {
      long before = simulator.state().revision();
      int passed = simulator.advance(simulator.state().nextPending(0), Integer.MAX_VALUE).ticks();
      assertThat(simulator.state().revision() - before).isEqualTo(passed);
      ticks += passed;
    }
    assertThat(simulator.misses(0)).isZero();
    assertThat(simulator.misses(1)).isEqualTo(100);
  }

  @Property(tries = 60, seed = "3")
  void aCopyHasTheSameFutureAndAnImaginedOneTheSamePresent(@ForAll short seed) {
    TaskSystem system = MixedSystems.random(seed, 1, 3, 12, 1 + (seed & 1) * 200);
    Simulator original = new Simulator(system, seed);
    Simulator copy = new Simulator(system, 1);
    Simulator imagined = new Simulator(system, 2);
    Dynamics fromInts = new Dynamics(system.structure());
    int[] ints = new int[StateVector.length(system.structure())];
    Rng rng = new Rng(seed);
    for (int step = 0; step < 100; step++) {
      if (step % 5 == 0) {
        copy.copyFrom(original);
        imagined.imagine(original.state(), step);
        StateVector.write(original.state(), ints, 0);
        StateVector.read(ints, 0, fromInts);
        assertThat(imagined.state())
            .hasToString(fromInts.state().toString())
            .hasToString(original.state().toString());
      }
      int action = rng.nextInt(system.size() + 1);
      assertThat(imagined.advance(action, 1000).ticks()).isPositive();
      assertThat(copy.advance(action, 1000).ticks())
          .isEqualTo(original.advance(action, 1000).ticks());
      assertThat(copy.state()).hasToString(original.state().toString());
    }
  }

  @Property(tries = 60, seed = "4")
  void theOutcomesListWhatTheSimulatorDoes(@ForAll short seed) {
    TaskSystem system = MixedSystems.random(seed, 1, 2, 8, 1);
    Outcomes outcomes = new Outcomes(system);
    StateTable table = new StateTable(system.structure());
    Dynamics loaded = new Dynamics(system.structure());
    Simulator simulator = new Simulator(system, seed);
    Map<Integer, Double> next = new HashMap<>();
    Outcomes.Visitor note = (p, tick, state) -> next.merge(table.add(state), p, Double::sum) >= 0;
    outcomes.initial(note);
    Rng rng = new Rng(seed);
    for (int step = 0; step < 100; step++) {
      int code = table.find(simulator.state());
      assertThat(next.values().stream().mapToDouble(p -> p).sum()).isCloseTo(1, within(1e-12));
      assertThat(next.get(code)).isPositive();
      table.load(code, loaded);
      assertThat(loaded.state()).hasToString(simulator.state().toString());
      int action = rng.nextInt(system.size() + 1);
      next.clear();
      outcomes.forEach(simulator.state(), action, note);
      simulator.step(action);
    }
  }

  @Test
  void jitterLeavesTheOtherTimesOfASeedAsTheyWere() {
    TaskSystem plain = TaskSystems.builtIn("2H5S");
    List<Task> tasks = new ArrayList<>(plain.tasks());
    tasks.set(2, tasks.get(2).withJitter(Distribution.of(Support.ofDelays(0, 1), 0.5, 0.5)));
    assertThat(jobs(plain.withTasks(tasks))).hasSizeGreaterThan(100).isEqualTo(jobs(plain));
  }

  private static List<String> jobs(TaskSystem system) {
    List<String> jobs = new ArrayList<>();
    Simulator simulator =
        new Simulator(
            system,
            9,
            (task, job) -> jobs.add(task + " " + job.computation + " " + job.interarrival));
    for (int tick = 0; tick < 200; tick++) {
      simulator.step(tick % 8);
    }
    return jobs;
  }

  @Test
  void aSourceMayNotInventAnInterArrivalTime() {
    assertThatThrownBy(
            () ->
                new Simulator(TaskSystems.builtIn("2H5S"), 1, (task, job) -> job.interarrival = 1))
        .hasMessageContaining("hard1")
        .hasMessageContaining("possible times");
  }

  @Property(tries = 40, seed = "5")
  void eventStepsCoverTheEpisodeAndKeepObservationsInTheirSpaces(@ForAll short seed) {
    TaskSystem system = MixedSystems.random(seed, 1, 3, 12, 7);
    Environment events =
        Environment.builder(system)
            .eventSteps(true)
            .reward("deadline")
            .hardPenalty(0)
            .timeLimit(2000)
            .build();
    Rng rng = new Rng(seed);
    long ticks = 0;
    for (Step step = null; step == null || !step.truncated(); ticks += step.info().ticks()) {
      step = events.step(events.actionMask().sample(rng));
      assertThat(step.reward()).isCloseTo(-step.info().cost(), within(1e-9));
    }
    assertThat(ticks).isEqualTo(2000);
    List<Observation> all = Observation.all();
    Contracts.check(
        all.get(Math.floorMod(seed, all.size())), MixedSystems.random(seed, 1, 3, 12, 1));
  }

  @Test
  void oneHotTellsEveryStateOfEachFeatureApart() {
    for (int seed = 0; seed < 20; seed++) {
      TaskSystem system = MixedSystems.random(seed, 1, 2, 8, 1);
      Environment environment = Environment.builder(system).observation("one-hot").build();
      Map<String, String> seen = new HashMap<>();
      Rng rng = new Rng(seed);
      for (int step = 0; step < 500; step++) {
        String shown =
            java.util.Arrays.toString(
                environment.step(environment.actionMask().sample(rng)).observation());
        String state = environment.state().toString();
        assertThat(seen.computeIfAbsent(shown, key -> state)).isEqualTo(state);
      }
    }
  }

  /**
   * The sample holds this system's episode of seed 3 after the actions 0 to 4 in turn for 33 ticks.
   */
  @Test
  void aSavedEnvironmentOfFormatVersion2GoesOnAsAnUnbrokenRun() throws IOException {
    TaskSystem system = MixedSystems.random(8, 1, 3, 12, 2);
    Environment unbroken = Environment.builder(system).build();
    unbroken.reset(3);
    for (int tick = 0; tick < 33; tick++) {
      unbroken.advance(tick % 5);
    }
    byte[] sample =
        Files.readAllBytes(
            Checkout.root().resolve("env/src/test/resources/formats/environment-2.bin"));
    assertThat(sample[3]).isEqualTo((byte) 2);
    for (int round = 0; round < 50; round++) {
      Environment restored = Environment.builder(system).build();
      restored.restore(new DataInputStream(new ByteArrayInputStream(sample)));
      for (int tick = 0; tick < 7; tick++) {
        assertThat(restored.advance(tick % 5)).isEqualTo(unbroken.advance(tick % 5));
        assertThat(restored.render()).isEqualTo(unbroken.render());
      }
      var bytes = new ByteArrayOutputStream();
      restored.save(new DataOutputStream(bytes));
      sample = bytes.toByteArray();
    }
  }
}
