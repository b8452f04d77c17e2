package org.safesched.agents.generalist;

import static org.safesched.agents.generalist.internal.JobFeatures.WIDTH;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.safesched.agents.generalist.internal.JobFeatures;
import org.safesched.env.Box;
import org.safesched.env.Distribution;
import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskSystem;

/**
 * The {@code jobs} observation: the generalist's row of features for each action, idling last, and
 * zeros for a task with no pending job. Public for the service loader.
 *
 * <p>An observation knows no probabilities, so this one takes each possible time to be as likely as
 * the next. The generalist itself works its rows out from its model's probabilities.
 */
public final class JobObservation implements Observation {
  private static final List<String> NAMES =
      List.of(
          "bound",
          "density",
          "spare_capacity",
          "laxity_to_next_outcome",
          "laxity_at_worst",
          "spread",
          "time_left",
          "expected_work",
          "next_release",
          "bound_slack",
          "laxity_expected",
          "strong_room_before",
          "denser_room_before",
          "peer_room_before",
          "strong_room_after",
          "denser_room_after",
          "peer_room_after",
          "spare_after_denser",
          "spare_after_overlap",
          "spare_after_peers",
          "denser_pending",
          "denser_share",
          "peer_share",
          "next_denser_release",
          "first_by_deadline",
          "first_by_density",
          "harm_of_short_run",
          "harm_of_long_run",
          "load",
          "pending_jobs",
          "chance",
          "chance_at_next_outcome",
          "chance_in_room",
          "chance_lost_by_waiting",
          "non_preemptive",
          "switch_time",
          "loaded",
          "guarantee_tightness",
          "guarantee_gain",
          "idle");

  /** Creates the observation. */
  public JobObservation() {}

  /**
   * Returns the name of each feature in a row. The manual's page on shapes says what each means.
   */
  public static List<String> featureNames() {
    return NAMES;
  }

  @Override
  public String name() {
    return "jobs";
  }

  @Override
  public String description() {
    return "For each action, "
        + WIDTH
        + " features with no unit, as the generalist describes jobs.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Box space(Structure structure) {
    return Box.of((structure.size() + 1) * WIDTH, -1, 1);
  }

  @Override
  public Encoder encoder(Structure structure) {
    var tasks =
        structure.tasks().stream()
            .map(task -> task.with(even(task.computation()), even(task.interarrival())))
            .toList();
    JobFeatures features =
        new JobFeatures(TaskSystem.of("even", tasks).withSwitchTime(structure.switchTime()));
    return (state, out, offset) -> {
      features.look(state);
      for (int action = 0; action <= state.size(); action++) {
        features.row(state, action, out, offset + action * WIDTH);
      }
    };
  }

  private static Distribution even(Support values) {
    double[] probabilities = new double[values.size()];
    Arrays.fill(probabilities, 1.0 / values.size());
    return Distribution.of(values, probabilities);
  }
}
