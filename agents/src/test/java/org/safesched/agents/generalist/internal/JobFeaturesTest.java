package org.safesched.agents.generalist.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.agents.generalist.internal.JobFeatures.WIDTH;
import static org.safesched.env.Distribution.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safesched.env.ActionMask;
import org.safesched.env.Contracts;
import org.safesched.env.Distribution;
import org.safesched.env.Dynamics;
import org.safesched.env.Guarantee;
import org.safesched.env.Observation;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.MixedSystems;

class JobFeaturesTest {
  private static final Distribution TWO_OR_SIX = Distribution.of(Map.of(2, 0.75, 6, 0.25));

  private static float[] rows(JobFeatures features, State state) {
    ActionMask all = new ActionMask(state.size());
    all.setToAvailable(state);
    float[] rows = new float[all.count() * WIDTH];
    features.describe(state, all, rows);
    return rows;
  }

  @Test
  void assessesAJobAtItsBestBudget() {
    Task task = Task.soft("a", TWO_OR_SIX, 8, fixed(10), 1);
    Prospect job = new Prospect();
    job.assess(new TaskProfile(task, 0, 1), 0, 0, 8);
    assertThat(new float[] {job.chance, job.mean, job.density}).containsExactly(1, 3, 0.75f / 2);
    job.assess(new TaskProfile(task, 1, 1), 0, 1, 6);
    assertThat(new float[] {job.chance, job.mean, job.density}).containsExactly(0.75f, 3, 0.25f);
    job.assess(new TaskProfile(task.withPreemptive(false), 0, 1), 0, 0, 5);
    assertThat(new float[] {job.chance, job.mean, job.density}).containsExactly(0.75f, 3, 0.25f);
  }

  @Test
  void measuresTheRoomThatPendingAndComingJobsLeave() {
    TaskSystem system =
        TaskSystem.of(
            "room",
            List.of(
                Task.hard("soon", fixed(2), 5, fixed(100)),
                Task.soft("mine", fixed(4), 10, fixed(100), 4),
                Task.soft("coming", fixed(6), 6, fixed(100), 60).withFirstArrival(6)));
    Outlook outlook = new Outlook(new SystemProfile(system));
    outlook.look(new Dynamics(system.structure()).state());
    Outlook.Room room = new Outlook.Room();
    outlook.measure(1, outlook.place(1), outlook.presentLevel[1], 10, room);
    assertThat(room.denserBefore).as("5 - 2").isEqualTo(3);
    assertThat(room.denserAfter).as("12 - 2 - 6").isEqualTo(4);
    assertThat(room.overlap).as("from 6 to 10").isEqualTo(4);
    assertThat(room.firstDenser).isEqualTo(6);
    outlook.measureHarm(1, 6, 7, room);
    assertThat(new float[] {room.shorterHarm, room.longerHarm}).containsExactly(0, 1);
  }

  @Test
  void countsTheMissesThatAGuaranteeStillAllows() {
    Task task = Task.soft("a", fixed(1), 2, fixed(2), 1).withGuarantee(new Guarantee(2, 5));
    TaskProfile profile = new TaskProfile(task, 0, 1);
    assertThat(IntStream.of(0, 0b0001, 0b0010, 0b1000, 0b0111).map(profile::allowance))
        .containsExactly(3, 2, 2, 3, 0);
  }

  @Test
  void mergesAFineHistogramUpwardsAndKeepsItsLongestTime() {
    double[] even = new double[1000];
    Arrays.fill(even, 0.001);
    Stages stages =
        new Stages(Distribution.of(Support.of(IntStream.rangeClosed(1, 1000).toArray()), even));
    assertThat(stages.ends).hasSize(Stages.MOST).endsWith(1000);
    assertThat(stages.mean[0]).as("16 equal bins add half a bin").isCloseTo(531.25f, within(2f));
    for (int ticks = 0; ticks <= 1000; ticks++) {
      int outlasted = ticks;
      assertThat(stages.after(ticks))
          .isEqualTo(Arrays.stream(stages.ends).filter(end -> end <= outlasted).count());
    }
  }

  @Test
  void rowsStayInBoundsAndDependOnTheStateAlone() {
    for (int seed = 0; seed < 60; seed++) {
      TaskSystem system =
          MixedSystems.random(seed, seed % 3, 1 + seed % 4, 9, seed % 2 == 0 ? 1 : 3_000_000);
      JobFeatures used = new JobFeatures(system);
      Simulator simulator = new Simulator(system, seed);
      ActionMask all = new ActionMask(system.size());
      Rng rng = new Rng(seed);
      for (int step = 0; step < 60; step++) {
        float[] rows = rows(used, simulator.state());
        assertThat(IntStream.range(0, rows.length).allMatch(k -> Math.abs(rows[k]) <= 1))
            .as("seed %s", seed)
            .isTrue();
        if (step % 10 == 9) {
          assertThat(rows).isEqualTo(rows(new JobFeatures(system), simulator.state()));
        }
        all.setToAvailable(simulator.state());
        simulator.advance(all.sample(rng), Integer.MAX_VALUE);
      }
    }
  }

  @Test
  void rowsHaveNoUnitOfTimeOrCost() {
    TaskSystem coarse = scaled(1, 1);
    TaskSystem fine = scaled(1024, 37);
    Dynamics one = new Dynamics(coarse.structure());
    Dynamics other = new Dynamics(fine.structure());
    one.advance(1, 2, false);
    other.advance(1, 2048, false);
    assertThat(rows(new JobFeatures(fine), other.state()))
        .containsExactly(rows(new JobFeatures(coarse), one.state()), within(2e-3f));
  }

  private static TaskSystem scaled(int tick, double coin) {
    Distribution uncertain = Distribution.of(Map.of(2 * tick, 0.75, 5 * tick, 0.25));
    return TaskSystem.of(
        "scaled",
        List.of(
            Task.hard("h", fixed(2 * tick), 7 * tick, fixed(9 * tick)),
            Task.soft("a", uncertain, 8 * tick, fixed(10 * tick), 3 * coin),
            Task.soft("b", fixed(3 * tick), 6 * tick, fixed(7 * tick), 5 * coin)));
  }

  @Test
  void theObservationKeepsItsContract() {
    Contracts.check(Observation.named("jobs"), TaskSystems.builtIn("1H2S"));
    Contracts.check(Observation.named("jobs"), MixedSystems.random(3, 1, 3, 9, 1));
  }
}
