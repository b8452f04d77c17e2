package org.safesched.agents.exact.internal.graph;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.internal.ages.AgeGroups;
import org.safesched.agents.exact.internal.ages.Buckets;
import org.safesched.agents.exact.internal.ages.ValueChange;
import org.safesched.agents.internal.Workers;
import org.safesched.env.Task;
import org.safesched.env.internal.kernel.Edges;

/**
 * The mean cost of an explored chain from its first state. A policy may settle into any of several
 * closed classes, each with a cost of its own, so these are weighted by the chance of ending there.
 */
public final class ChainCost {
  /** The budget, in transitions followed. Only a chain that mixes very slowly uses it up. */
  private static final double MOST_WORK = 5e10;

  private static final int MOST_ROUNDS = 1_000_000;
  private static final double UNSETTLED = 1e-13;

  private final Exploration chain;
  private final Edges edges;
  private final List<Task> tasks;
  private final Workers workers;
  private final Progress.Stage stage;
  private final double width;
  private final int rounds;

  /** Each state's depth in a search of its class, and then its place in that class's order. */
  private final int[] place;

  private long done;
  public double lower;
  public double upper;

  public ChainCost(
      Exploration chain, List<Task> tasks, double width, Workers workers, Progress.Stage stage) {
    this.chain = chain;
    this.tasks = tasks;
    this.width = width;
    this.workers = workers;
    this.stage = stage;
    edges = chain.edges;
    rounds = (int) Math.min(MOST_ROUNDS, MOST_WORK / edges.size);
    place = new int[edges.lists()];
    Components components = new Components(edges);
    boolean[] closed = components.closed(edges);
    Buckets members = new Buckets(components.of, components.count);
    double[] chances = chancesOfEnding(components, closed, members);
    Arrays.fill(place, -1);
    double unsettled = 1;
    for (int component = 0; component < components.count; component++) {
      if (chances[component] > 0) {
        ValueChange cost =
            new ClosedClass(members.get(component, 0), members.size(component)).cost();
        lower += chances[component] * cost.low();
        upper += chances[component] * cost.high();
        unsettled -= chances[component];
      }
    }
    upper += Math.max(0, unsettled) * tasks.stream().mapToDouble(Task::cost).sum();
    lower = Math.max(0, lower);
    upper = Math.max(lower, upper);
  }

  /** Pushes probability from the first state down through the components. */
  private double[] chancesOfEnding(Components components, boolean[] closed, Buckets members) {
    double[] chances = new double[components.count];
    int classes = 0;
    for (boolean isClosed : closed) {
      classes += isClosed ? 1 : 0;
    }
    if (classes == 1) {
      chances[0] = 1;
      return chances;
    }
    double[] mass = new double[edges.lists()];
    mass[0] = 1;
    for (int component = components.count - 1; component >= 0; component--) {
      double entered = 0;
      for (int k = 0; k < members.size(component); k++) {
        entered += mass[members.get(component, k)];
      }
      chances[component] = closed[component] ? entered : 0;
      double inside = closed[component] ? 0 : entered;
      for (int round = 0; round < rounds && inside > UNSETTLED * entered; round++) {
        inside = 0;
        for (int k = 0; k < members.size(component); k++) {
          int state = members.get(component, k);
          double moving = mass[state];
          mass[state] = 0;
          for (int edge = edges.start(state); edge < edges.end(state); edge++) {
            int target = edges.targets[edge];
            mass[target] += moving * edges.probabilities[edge];
            boolean behind = components.of[target] == component && target <= state;
            inside += behind ? moving * edges.probabilities[edge] : 0;
          }
        }
      }
    }
    return chances;
  }

  /**
   * A closed class, cut by its period into layers that follow each other. Going backwards round
   * them in place gets through a whole period in one sweep.
   */
  private final class ClosedClass {
    private final int period;
    private final int[] starts;
    private final int[] states;
    private final int[] firstEdge;
    private final int[] targets;
    private final double[] probabilities;
    private final double[] costs;

    ClosedClass(int root, int size) {
      int[] found = new int[size];
      period = search(root, found);
      int[] layerOf = Arrays.stream(found).map(state -> place[state] % period).toArray();
      Buckets layers = new Buckets(layerOf, period);
      starts = new int[period + 1];
      states = new int[size];
      firstEdge = new int[size + 1];
      for (int layer = 0; layer < period; layer++) {
        starts[layer + 1] = starts[layer] + layers.size(layer);
        for (int at = starts[layer]; at < starts[layer + 1]; at++) {
          states[at] = found[layers.get(layer, at - starts[layer])];
          place[states[at]] = at;
          firstEdge[at + 1] = firstEdge[at] + edges.end(states[at]) - edges.start(states[at]);
        }
      }
      // A copy in sweeping order reads far faster than the original.
      targets = new int[firstEdge[size]];
      probabilities = new double[targets.length];
      costs = Arrays.stream(states).mapToDouble(state -> chain.costs[state]).toArray();
      for (int at = 0; at < size; at++) {
        for (int k = firstEdge[at], edge = edges.start(states[at]); k < firstEdge[at + 1]; k++) {
          targets[k] = place[edges.targets[edge]];
          probabilities[k] = edges.probabilities[edge++];
        }
      }
    }

    /** Lists the class breadth first, and returns its period. */
    private int search(int root, int[] found) {
      found[0] = root;
      place[root] = 0;
      int divisor = 0;
      for (int head = 0, tail = 1; head < tail; head++) {
        int state = found[head];
        for (int edge = edges.start(state); edge < edges.end(state); edge++) {
          int target = edges.targets[edge];
          if (place[target] < 0) {
            place[target] = place[state] + 1;
            found[tail++] = target;
          } else if (divisor != 1) {
            divisor = ArithmeticUtils.gcd(divisor, place[state] + 1 - place[target]);
          }
        }
      }
      return divisor;
    }

    ValueChange cost() {
      AgeGroups groups =
          new AgeGroups(tasks, starts[1], (at, task) -> chain.table.age(states[at], task), 0);
      double[] values = new double[states.length];
      double[] fresh = new double[starts[1]];
      double kept = 1;
      ValueChange change = new ValueChange(0, Double.POSITIVE_INFINITY, 1, 0);
      for (int round = 0; round < rounds && change.high() - change.low() > width; round++) {
        for (int layer = period - 1; layer >= 0; layer--) {
          backUp(layer, values, layer == 0 ? fresh : values);
        }
        ValueChange before = change;
        change = measure(groups, values, fresh);
        boolean stalled = change.high() - change.low() > 0.999 * (before.high() - before.low());
        kept = stalled && round >= Math.max(2, 200 / period) ? 0.6 : kept;
        double base = values[0] + kept * (fresh[0] - values[0]);
        for (int at = 0; at < fresh.length; at++) {
          values[at] += kept * (fresh[at] - values[at]) - base;
        }
        stage.update(++done);
      }
      return change;
    }

    private void backUp(int layer, double[] values, double[] out) {
      int start = starts[layer];
      int size = starts[layer + 1] - start;
      workers.split(
          size,
          size,
          (id, part, from, to) -> {
            for (int at = start + from; at < start + to; at++) {
              double sum = costs[at];
              for (int k = firstEdge[at]; k < firstEdge[at + 1]; k++) {
                sum += probabilities[k] * values[targets[k]];
              }
              out[at] = sum;
            }
          });
    }

    private ValueChange measure(AgeGroups groups, double[] values, double[] fresh) {
      double least = 0;
      double greatest = 0;
      double weight = 0;
      for (int group = 0; group < groups.count; group++) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < groups.members.size(group); k++) {
          int at = groups.members.get(group, k);
          low = Math.min(low, fresh[at] - values[at]);
          high = Math.max(high, fresh[at] - values[at]);
        }
        least += groups.weights[group] * low;
        greatest += groups.weights[group] * high;
        weight += groups.weights[group];
      }
      return new ValueChange(least, greatest, weight * period, 0);
    }
  }
}
