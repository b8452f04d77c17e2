package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.JobSource;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.Load;

/** A run of device/tests/trace.c, which Java replays on the same jobs. */
final class DeviceTrace {
  private static final int JOB = 0;
  private static final int DECISION = 1;
  private static final int END = 2;

  /** The places of counters among the library's events. */
  private static final int HARD_MISSES = 1;

  private static final int OVERRULED = 2;
  private static final int OVERRUNS = 3;
  private static final int EVENTS = 8;

  private final TaskSystem system;
  private final int[] words;
  private final int[][] jobs;
  private final int[] decisions;
  private final int maskWords;
  private final int end;
  private final Overruns overruns;

  /** Which jobs outlast their longest time. */
  enum Overruns {
    NONE("0"),
    /** A third of the preemptive soft jobs, which can break guarantees but no hard deadline. */
    STOPPABLE("-333"),
    /** One in fifty of all jobs, so that hard tasks miss too. */
    ANY("20");

    private final String argument;

    Overruns(String argument) {
      this.argument = argument;
    }
  }

  /** What a replay found. Choices are the decisions with more than one allowed action. */
  record Replay(
      long decisions,
      long choices,
      long disagreements,
      long forbidding,
      long hardMisses,
      double cost) {}

  /** Runs the program that was built in a folder. The clock wraps soon after the start. */
  DeviceTrace(TaskSystem system, Path folder, int seed, int length, Overruns overruns) {
    this.system = ShieldConstants.asExported(system);
    this.overruns = overruns;
    long first = (seed % 3 == 0 ? 1L << 31 : 1L << 32) - 1 - 40L * system.structure().timeScale();
    Tools.shell(
        folder,
        "./trace %s %s %s %s %s dump.yaml >trace.bin"
            .formatted(seed, length, first, overruns.argument, seed % 2));
    try {
      var bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("trace.bin")));
      words = new int[bytes.remaining() / 4];
      bytes.order(ByteOrder.nativeOrder()).asIntBuffer().get(words);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    maskWords = system.size() / 32 + 1;
    var byTask = IntStream.range(0, system.size()).mapToObj(task -> IntStream.builder()).toList();
    IntStream.Builder picks = IntStream.builder();
    int at = 0;
    for (; words[at] != END; at += words[at] == JOB ? 5 : 5 + maskWords) {
      (words[at] == DECISION ? picks : byTask.get(words[at + 1])).add(at);
    }
    end = at;
    jobs = byTask.stream().map(task -> task.build().toArray()).toArray(int[][]::new);
    decisions = picks.build().toArray();
  }

  private Simulator simulator() {
    int[] drawn = new int[system.size()];
    JobSource source =
        (task, job) -> {
          int at = jobs[task][drawn[task]++];
          job.computation = words[at + 2];
          job.interarrival = words[at + 3];
          job.jitter = words[at + 4];
        };
    return new Simulator(system, 0, source);
  }

  private int ticks() {
    return words[decisions[decisions.length - 1] + 1];
  }

  /** Returns the cost of a Java agent on the same jobs. */
  double costOf(Agent agent) {
    Runner runner = new Runner(simulator(), ShieldKind.MGS.create(system.structure()));
    agent.start(0);
    runner.play(agent, ticks());
    return runner.cost();
  }

  /**
   * Plays the library's choices. It fails unless the shields agree at each decision, each choice is
   * safe for as long as it was given, and both sides count the same.
   *
   * @param agent whose choices to compare, or null if the wishes were random
   * @param everyTick whether to ask Java's shield in each tick between two decisions
   */
  Replay replay(@Nullable Agent agent, boolean everyTick) {
    Simulator simulator = simulator();
    State state = simulator.state();
    ActionFilter shield = ShieldKind.MGS.create(system.structure());
    ActionMask allowed = new ActionMask(system.size());
    ActionMask later = new ActionMask(system.size());
    long choices = 0;
    long disagreements = 0;
    long forbidding = 0;
    long overruled = 0;
    long hardMisses = 0;
    double cost = 0;
    int now = 0;
    for (int k = 0; k < decisions.length; k++) {
      int at = decisions[k];
      int wish = action(words[at + 2 + maskWords]);
      int choice = action(words[at + 3 + maskWords]);
      ask(shield, state, allowed);
      if (overruns == Overruns.ANY && doomed(state)) {
        narrowToEarliest(state, allowed);
      }
      compare(at, state, allowed);
      later.setToAvailable(state);
      forbidding += allowed.count() < later.count() ? 1 : 0;
      assertTrue(allowed.allows(choice) && words[at + 4 + maskWords] > 0, () -> where(at, state));
      if (agent == null) {
        boolean granted = wish >= 0 && allowed.allows(wish);
        overruled += granted ? 0 : 1;
        assertEquals(granted ? wish : ActionFilter.fallback(state, allowed), choice);
      } else if (allowed.count() > 1) {
        choices++;
        disagreements += agent.act(state, allowed) == choice ? 0 : 1;
      }
      int next = words[decisions[Math.min(k + 1, decisions.length - 1)] + 1];
      while (now < next) {
        Tick tick = simulator.advance(choice, everyTick ? 1 : next - now);
        now += tick.ticks();
        hardMisses += tick.hardMisses();
        cost += tick.cost();
        if (now < next && !state.held() && overruns != Overruns.ANY) {
          ask(shield, state, later);
          // Neither shield wakes for the slack that a sporadic task adds by not arriving.
          boolean wakes =
              system.structure().tasks().stream().noneMatch(t -> t.critical() && t.sporadic());
          assertTrue(
              later.allows(choice) || (!wakes && overruns != Overruns.NONE),
              () -> "held too long: " + where(at, state));
          for (int action = later.next(0); action >= 0; action = later.next(action + 1)) {
            assertTrue(
                allowed.allows(action) || !wakes, () -> "slept too long: " + where(at, state));
          }
        }
      }
    }
    compareCounters(simulator, hardMisses, overruled);
    return new Replay(decisions.length, choices, disagreements, forbidding, hardMisses, cost);
  }

  /** Returns whether a basic system's hard jobs can need more than some window holds. */
  private boolean doomed(State state) {
    if (!system.structure().basic()) {
      return false;
    }
    Demand demand = new Demand(Load.of(system.structure()));
    demand.from(state);
    return demand.leastSlack(-1) < 0;
  }

  /**
   * Where a hard miss can be forced, C runs the hard jobs that are due first. Java's shield for
   * basic systems must allow those, and may allow others that are due within a tight window.
   */
  private void narrowToEarliest(State state, ActionMask allowed) {
    ActionMask earliest = new ActionMask(system.size());
    ShieldKind.EDF.create(system.structure()).allowed(state, earliest);
    for (int action = 0; action <= system.size(); action++) {
      assertTrue(allowed.allows(action) || !earliest.allows(action), state::toString);
      assertTrue(!allowed.allows(action) || (action < system.size() && state.bound(action)));
    }
    allowed.copyFrom(earliest);
  }

  private int action(int task) {
    return task == -1 ? system.size() : task < system.size() ? task : -2;
  }

  private static void ask(ActionFilter shield, State state, ActionMask out) {
    if (state.held()) {
      out.setToAvailable(state);
    } else {
      shield.allowed(state, out);
    }
  }

  private void compare(int at, State state, ActionMask allowed) {
    for (int action = 0; action <= system.size(); action++) {
      boolean inC = (words[at + 2 + action / 32] >>> action & 1) != 0;
      if (inC != allowed.allows(action)) {
        fail("C says %s of action %s: %s".formatted(inC, action, where(at, state)));
      }
    }
  }

  private void compareCounters(Simulator simulator, long hardMisses, long overruled) {
    String name = system.name();
    assertEquals(hardMisses, words[end + 1 + HARD_MISSES], name);
    assertTrue(overruns != Overruns.NONE || hardMisses == 0, name);
    for (int task : system.structure().hardTasks()) {
      assertTrue(overruns == Overruns.ANY || words[end + 1 + EVENTS + task] == 0, name);
    }
    assertEquals(overruled, words[end + 1 + OVERRULED], name);
    assertEquals(simulator.overruns(), words[end + 1 + OVERRUNS], name);
    for (int event = OVERRUNS + 1; event < EVENTS; event++) {
      assertEquals(0, words[end + 1 + event], name + ", event " + event);
    }
    for (int task = 0; task < system.size(); task++) {
      assertEquals(simulator.misses(task), words[end + 1 + EVENTS + task], name);
    }
  }

  private String where(int at, State state) {
    return "%s, decision at tick %s, %s".formatted(system.name(), words[at + 1], state);
  }
}
