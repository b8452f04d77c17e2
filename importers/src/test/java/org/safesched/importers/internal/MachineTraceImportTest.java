package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.Support;

/**
 * Each sample holds the same run. "fast" wakes at 0, 10 and 20 ms and works for 1 ms. "slow" wakes
 * at 8 and 28 ms and works for 4 ms, and "fast" preempts its first job.
 */
class MachineTraceImportTest {
  private static final String WAKE =
      "x-1 [000] d.h3. 7.0%02d000: sched_wakeup: comm=%s target_cpu=000\n";
  private static final String SWITCH =
      "x-1 [000] d..2. 7.0%02d000: sched_switch: prev_comm=%s prev_state=%s ==> next_comm=%s\n";
  static final String FTRACE =
      "# tracer: nop\n"
          + (wake(0, "fast") + change(0, "idle", "R", "fast") + change(1, "fast", "S", "idle"))
          + (wake(8, "slow") + change(8, "idle", "R", "slow"))
          + (wake(10, "fast") + change(10, "slow", "R+", "fast") + change(11, "fast", "S", "slow"))
          + change(13, "slow", "S", "idle")
          + (wake(20, "fast") + change(20, "idle", "R", "fast") + change(21, "fast", "S", "idle"))
          + (wake(28, "slow") + change(28, "idle", "R", "slow") + change(32, "slow", "D", "idle"));
  static final String TIMEHIST =
      """
                 time    cpu  task name            wait time  sch delay   run time  state
                              [tid/pid]               (msec)     (msec)     (msec)
      --------------- ------  -------------------  ---------  ---------  ---------  -----
             7.001010 [0000]  fast[11/10]              0.000      0.010      1.000      S
             7.008010 [0000]  <idle>                   1.000      0.000      7.000      I
             7.010000 [0000]  slow[12/10]                                          awakened: fast[11/10]
             7.010010 [0000]  slow[12/10]              0.000      0.010      2.000      R
             7.011010 [0000]  fast[11/10]              9.000      0.010      1.000      S
             7.013010 [0000]  slow[12/10]              1.000      1.000      2.000      S
             7.021010 [0000]  fast[11/10]              9.000      0.010      1.000      S
             7.032010 [0000]  slow[12/10]             15.000      0.010      4.000      S
             7.041010 [0000]  <idle>                   4.000      0.000      9.000      I
      """;
  static final String BTF =
      """
      #version 2.2.0
      #timeScale ms
      0,Timer,0,T,fast,0,activate
      0,Core_1,0,T,fast,0,start
      0,fast,0,R,filter,0,start
      1,Core_1,0,T,fast,0,terminate
      8,Timer,0,T,slow,0,activate
      8,Core_1,0,T,slow,0,start
      10,Timer,1,T,fast,1,activate
      10,Core_1,0,T,slow,0,preempt
      10,Core_1,0,T,fast,1,start
      11,Core_1,0,T,fast,1,terminate,a note
      11,Core_1,0,T,slow,0,resume
      13,Core_1,0,T,slow,0,terminate
      28,Timer,1,T,slow,1,activate
      29,Core_1,0,T,slow,1,start
      33,Core_1,0,T,slow,1,terminate
      """;
  static final String RT_APP_LOG =
      """
      # Policy : SCHED_FIFO priority : 10
      #idx     perf      run   period           start             end          rel_st      slack c_duration   c_period     wu_lat
         0    50000      990     9970      7000000051      7000010021            2443       8701       1000      10000         66
         0    50000     1408     9952      7000010021      7000019973           12413       8217       1000      10000         65
      """;

  @TempDir Path folder;

  private static String thread(String name, String prefix) {
    int pid = List.of("idle", "fast", "slow").indexOf(name);
    return "%s %spid=%s %2$sprio=%s".formatted(name, prefix, pid, pid == 0 ? 120 : 10 * pid);
  }

  static String wake(int millis, String name) {
    return WAKE.formatted(millis, thread(name, ""));
  }

  static String change(int millis, String from, String state, String to) {
    return SWITCH.formatted(millis, thread(from, "prev_"), state, thread(to, "next_"));
  }

  @Test
  void cutsEveryFormatIntoTheSameJobs() {
    String traceCmd =
        FTRACE
            .replaceAll("\\w*comm=(\\w+) \\w*pid=(\\d+) \\w*prio=(\\d+)", "$1:$2 [$3]")
            .replace("prev_state=", "")
            .replaceAll("d\\..{3} ", "");
    String perfScript =
        FTRACE.replaceAll("x-1 \\[000] \\S+", "x 1 [000]").replace(" sched_", " sched:sched_");
    String stateless =
        TIMEHIST.replaceAll("(?m) +(state|[SRI])$", "")
            + "7.052010 [0000]  slow[12/10]  16.000  0.010  4.000\n";
    String pasted = TIMEHIST.replace("  ", " \u00A0").replace("fast", "\033[32mfast\033[0m");
    for (String text : List.of(FTRACE, traceCmd, perfScript, TIMEHIST, stateless, pasted, BTF)) {
      Conversion.Converted imported = Imports.of(folder, text, "--tick 1ms");
      assertThat(tasks(imported)).as(text).containsExactly("fast 1 10 10", "slow 4 20 20 @8");
      assertThat(verdict(imported)).isEqualTo("yes");
    }
  }

  @Test
  void countsAJobThatTheTraceCutsShortIfItIsTheLongest() {
    String text = FTRACE + wake(48, "slow") + change(48, "idle", "R", "slow") + wake(55, "fast");
    assertThat(Imports.of(folder, text, "--tick 1ms").system().task(1).computation().support())
        .isEqualTo(Support.of(4, 7));
  }

  @Test
  void makesThreadsOfNormalPrioritySoft() {
    assertThat(tasks(Imports.of(folder, FTRACE.replace("prio=20", "prio=120"), "--tick 1ms")))
        .contains("slow 4 20 20 @8 $1.0");
  }

  @Test
  void withholdsTheVerdictForLostEventsWaitsAndLoneJobs() {
    assertThat(verdict(Imports.of(folder, FTRACE + "CPU:0 [LOST 12 EVENTS]", "")))
        .isEqualTo("none");
    assertThat(verdict(Imports.of(folder, BTF.replace("preempt", "wait"), ""))).isEqualTo("none");
    String lone = BTF + "40,Core_1,0,T,once,0,start\n41,Core_1,0,T,once,0,terminate";
    assertThat(verdict(Imports.of(folder, lone, ""))).isEqualTo("none");
    assertThat(verdict(Imports.of(folder, lone, "--only fast --only slow"))).isEqualTo("yes");
  }

  @Test
  void readsRtAppsLog() {
    assertThat(tasks(Imports.of(folder, RT_APP_LOG, "--tick 100us")))
        .containsExactly("in {10: 0.5, 15: 0.5} 100 100");
  }
}
