package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;
import static org.safesched.importers.internal.Imports.warnings;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.Task;

/** rt-app's use cases, flight controllers' lists, and the formats that are only named. */
class ModelImportTest {
  static final String RT_APP =
      """
      { "tasks": { // microseconds
        "a": { "instance": 2, "delay": 500, "priority": 50, "run": 300, "timer": { "ref": "unique", "period": 6000 }, "run": 200 },
        "b": { "phases": {
          "light": { "loop": 3, "run1": 1000, "timer0": { "ref": "t", "period": 16000 } },
          "heavy": { "runtime": 4000, "timer": { "ref": "t", "period": 16000 }, } } },
        "c": { "policy": "SCHED_DEADLINE", "dl-runtime": 900, "dl-deadline": 5000, "run": 700, "sleep": 9300 }
      }, "global": { "default_policy": "SCHED_FIFO" } }
      """;
  static final String BETAFLIGHT =
      """
      # tasks
      Task list             rate/hz  max/us  avg/us maxload avgload  total/ms   late    run reqd/us
      00 - (         SYSTEM)     10       5       0    0.0%    0.0%         0      0    400       3
      01 - (         SYSTEM)   1000      10       4    0.9%    0.0%        26      4  39446       5
      04 - (            PID)   4000     100      80   40.0%   32.0%      8995      0 318043       0
      07 - (             RX)      0      32      15    0.0%    0.0%        39      4   2505      17
      08 - (         SERIAL)    100     900      40    9.0%    0.4%       885      0   3858      32
      Check Functions (RX, ...)           6       2            0.3%        50
      Total (excluding SERIAL)                                33.0%
      """;
  static final String ARDUPILOT =
      """
      TasksV2
      AP_InertialSensor::update*       MIN=  80 MAX= 160 AVG=  99 OVR=  0 SLP=  0, TOT=18.0%
      Copter::read_AHRS*               MIN= 200 MAX= 900 AVG= 399 OVR=  0 SLP=  0, TOT=72.0%
      Copter::ekf_check                MIN=   3 MAX=  12 AVG=   5 OVR=  0 SLP=  0, TOT= 0.0%
      AP_Mount::update                 MIN=   0 MAX=   0 AVG=   0 OVR=  0 SLP=  0, TOT= 0.0%
      Copter::my_camera                MIN= 100 MAX= 700 AVG= 439 OVR=  2 SLP=  1, TOT= 9.9%
      """;

  @TempDir Path folder;

  @Test
  void readsRtAppsEventsPhasesAndInstances() {
    Conversion.Converted imported = Imports.of(folder, RT_APP, "--tick 100us");
    assertThat(tasks(imported))
        .containsExactly(
            "a-0 5 60 60 @5", "a-1 5 60 60 @5", "b {10: 0.75, 40: 0.25} 160 160", "c 7 50 100");
    assertThat(imported.system().tasks().stream().map(t -> t.priority().orElseThrow()))
        .containsExactly(51, 51, 91, 1);
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
      "lock": "m" => lock
      "sleep2": 100 => sleep
      "suspend" => suspend
      "mem": 4000 => mem
      """)
  void withholdsTheVerdictForRtAppsOtherEvents(String event, String name) {
    String text = RT_APP.replace("\"run\": 300,", "\"run\": 300, " + event + ",");
    assertThat(verdict(Imports.of(folder, text, ""))).isEqualTo("none");
    assertThat(verdict(Imports.of(folder, text, "--ignore " + name))).isEqualTo("yes");
  }

  @Test
  void readsBetaflightsListAsACooperativeSystem() {
    Conversion.Converted imported = Imports.of(folder, BETAFLIGHT, "");
    assertThat(imported.system().tasks().stream().map(ModelImportTest::brief))
        .containsExactly(
            "SYSTEM soft 5 100000",
            "SYSTEM_01 soft 10 1000",
            "PID hard 100 250",
            "RX soft 32 31740",
            "SERIAL soft 900 10000");
    assertThat(imported.system().tasks()).noneMatch(Task::preemptive);
    assertThat(imported.system().task(2).computation().mean()).isCloseTo(80, within(1e-5));
    assertThat(imported.system().scheduler()).contains("aged-priority");
    // One loop may run at the start of its period and the next at the end.
    assertThat(warnings(imported)).contains("\"RX\"", "never be started", "--cap SERIAL=300us");
    assertThat(warnings(Imports.of(folder, BETAFLIGHT, "--cap SERIAL=300us")))
        .doesNotContain("never be started");
    assertThat(verdict(Imports.of(folder, BETAFLIGHT, "--hard SERIAL"))).isNotEqualTo("yes");
  }

  @Test
  void readsInavsList() {
    String text =
        "Task list         rate/hz  max/us  avg/us maxload avgload     total/ms"
            + "~ 1 -          PID    1000     337     164   34.2%   16.9%     18521"
            + "~ 6 -  TEMPERATURE     100      39      35    0.8%    0.8%        81";
    assertThat(Imports.of(folder, text, "").system().tasks().stream().map(ModelImportTest::brief))
        .containsExactly("PID hard 337 1000", "TEMPERATURE soft 39 10000");
  }

  @Test
  void estimatesArduPilotsRatesAndAsksForThatOfItsLoop() {
    assertThat(verdict(Imports.of(folder, ARDUPILOT, ""))).isEqualTo("none");
    Conversion.Converted imported = Imports.of(folder, ARDUPILOT, "--loop-rate 400");
    assertThat(imported.system().tasks().stream().map(ModelImportTest::brief))
        .containsExactly(
            "AP_InertialSensor::update hard 160 2500",
            "Copter::read_AHRS hard 900 2500",
            "Copter::ekf_check soft 12 100000",
            "Copter::my_camera soft 700 20000");
    assertThat(imported.system().scheduler()).contains("first-fit");
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          <?xml version="1.0"?>~<cheddar><tasks/></cheddar> => a Cheddar model
          -- pump~package Pump~public~  thread Dose end Dose; => an AADL model
          <AUTOSAR xmlns="x"/> => an AUTOSAR description
          PERFILE2 => perf sched timehist
          """)
  void namesAFormatThatItDoesNotRead(String text, String message) {
    assertThatThrownBy(() -> Imports.of(folder, text, "")).hasMessageContaining(message);
  }

  private static String brief(Task task) {
    return "%s %s %s %s"
        .formatted(
            task.name(),
            task.hard() ? "hard" : "soft",
            task.computation().support().max(),
            task.interarrival());
  }
}
