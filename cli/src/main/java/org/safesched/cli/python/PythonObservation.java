package org.safesched.cli.python;

import java.util.Set;
import java.util.function.IntFunction;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.env.Box;
import org.safesched.env.Feature;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** A Python function of states, as one DQN's observation. */
final class PythonObservation implements BatchObservation {
  private final PythonFunctions.Line line;
  private final int size;

  /** A training observes on two threads. */
  @SuppressWarnings("ThreadLocalUsage") // A question is of one system, as this observation is.
  private final ThreadLocal<Question> questions = ThreadLocal.withInitial(Question::new);

  PythonObservation(PythonFunctions.Line line, int size) {
    this.line = line;
    this.size = size;
  }

  @Override
  public String name() {
    return PYTHON;
  }

  @Override
  public String description() {
    return "Computed in Python.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  /** The bounds are not known, so the network takes the numbers as they are. */
  @Override
  public Box space(Structure structure) {
    return Box.of(size, Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);
  }

  @Override
  public Encoder encoder(Structure structure) {
    return (state, out, offset) ->
        System.arraycopy(encodeAll(1, index -> state), 0, out, offset, size);
  }

  @Override
  public float[] encodeAll(int count, IntFunction<State> states) {
    Question question = questions.get();
    for (int index = 0; index < count; index++) {
      question.add(states.apply(index));
    }
    float[] observations = new float[count * size];
    question.ask(line, "observe").asFloatBuffer().get(observations);
    return observations;
  }
}
