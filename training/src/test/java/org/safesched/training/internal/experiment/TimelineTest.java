package org.safesched.training.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluator;

class TimelineTest {
  @Test
  void anIdlerIsRecordedWithItsArrivalsMissesAndTheShieldsPart() {
    // Both tasks arrive every 3 ticks with a deadline of 2, so the shield forces tick 1, 4, 7...
    TaskSystem system = TaskSystems.builtIn("example1");
    var recorder = new Timeline.Recorder(system, ShieldKind.MGS);

    Evaluator.of(system)
        .withListener(recorder)
        .withTicks(100)
        .evaluate((state, allowed) -> allowed.idle());

    Timeline timeline = recorder.timeline;
    assertThat(timeline.ran()).hasSize(60).startsWith(2, 0, 2, 2, 0, 2);
    assertThat(timeline.restricted()).startsWith(1, 4, 7).isEqualTo(timeline.replaced());
    assertThat(timeline.arrivals().get(1)).startsWith(0, 3, 6);
    assertThat(timeline.misses().get(0)).isEmpty();
    assertThat(timeline.misses().get(1)).startsWith(2, 5, 8);
  }
}
