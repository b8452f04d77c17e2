package org.safesched.env.internal.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.safesched.env.Box;
import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * An observation of ages and work, followed by the rest of the state in places from 0 to 1. A basic
 * system has no rest.
 *
 * <p>Per task, where they apply: whether its job awaits release; whether it is bound, and its
 * history; whether it is on the CPU. Last, for how much longer the CPU may be held, and whether by
 * a late job.
 */
public record FeatureObservation(Observation base) implements Observation {
  /** Returns the built-in observations of tasks. */
  public static List<Observation> builtIn() {
    List<Observation> bases = new ArrayList<>(List.of(PaperObservation.values()));
    bases.add(new OneHotObservation());
    bases.add(new CompactObservation());
    return bases.stream().<Observation>map(FeatureObservation::new).toList();
  }

  @Override
  public String name() {
    return base.name();
  }

  @Override
  public String description() {
    return base.description();
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Box space(Structure structure) {
    Box own = base.space(structure);
    int size = own.size() + places(structure).size();
    float[] high = Arrays.copyOf(own.high(), size);
    Arrays.fill(high, own.size(), size, 1);
    return new Box(Arrays.copyOf(own.low(), size), high);
  }

  @Override
  public Encoder encoder(Structure structure) {
    Encoder own = base.encoder(structure);
    if (structure.basic()) {
      return own;
    }
    int start = base.space(structure).size();
    var places = places(structure);
    return (state, out, offset) -> {
      own.encode(state, out, offset);
      for (int k = 0; k < places.size(); k++) {
        out[offset + start + k] = (float) places.get(k).applyAsDouble(state);
      }
    };
  }

  private static List<ToDoubleFunction<State>> places(Structure structure) {
    List<ToDoubleFunction<State>> places = new ArrayList<>();
    int longestHold = 0;
    for (int i = 0; i < structure.size(); i++) {
      int index = i;
      TaskStructure task = structure.task(i);
      if (task.jitter().max() > 0) {
        places.add(state -> state.awaitsRelease(index) ? 1 : 0);
      }
      if (task.guarantee().present()) {
        places.add(state -> state.bound(index) ? 1 : 0);
      }
      for (int k = 0; k < task.guarantee().of() - 1; k++) {
        int back = k;
        places.add(state -> (state.history(index) >>> back) & 1);
      }
      if (structure.switchTime() > 0 || !task.preemptive()) {
        places.add(state -> state.loaded() == index || state.holder() == index ? 1 : 0);
        longestHold =
            Math.max(
                longestHold,
                structure.switchTime() + (task.preemptive() ? 1 : task.computation().max()));
      }
    }
    if (longestHold > 0) {
      double scale = longestHold;
      places.add(state -> state.maxHeld() / scale);
      places.add(state -> state.lateWork() >= 0 ? 1 : 0);
    }
    return places;
  }
}
