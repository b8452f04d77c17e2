package org.safesched.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Evaluator;

/** The time of one evaluated tick under MGS, on one thread. Add {@code -prof gc} for allocation. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class TickBenchmark {
  private static final int TICKS = 2_000_000;
  private static final int SEARCHED_TICKS = 30;

  @Param({"2H5S", "3H6S"})
  public String system;

  private Evaluator evaluator;
  private Agent random;
  private Agent mcts;

  @Setup
  public void prepare() {
    TaskSystem tasks = TaskSystems.load(system);
    evaluator = Evaluator.of(tasks).withWarmUp(0);
    random = Agents.create("random", AgentContext.of(tasks));
    mcts = Agents.create("mcts", AgentContext.of(tasks).withThreads(1));
  }

  @Benchmark
  @OperationsPerInvocation(TICKS)
  public long random() {
    return evaluator.withTicks(TICKS).evaluate(random).decisions();
  }

  @Benchmark
  @OperationsPerInvocation(SEARCHED_TICKS)
  public long mcts() {
    return evaluator.withTicks(SEARCHED_TICKS).evaluate(mcts).decisions();
  }
}
