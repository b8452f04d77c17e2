package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.Distribution;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.testing.Checkout;

class AmaltheaImportTest {
  static final String MODEL =
      """
      <am:Amalthea xmlns:am="http://app4mc.eclipse.org/amalthea/2.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <swModel>
        <tasks name="fuel pump" stimuli="fast?type=PeriodicStimulus" preemption="non_preemptive"><activityGraph>
          <items xsi:type="am:RunnableCall" runnable="mix+air?type=Runnable"/>
          <items xsi:type="am:ProbabilitySwitch">
            <entries probability="25"><items xsi:type="am:RunnableCall" runnable="mix+air?type=Runnable"/></entries>
            <entries probability="75"/>
          </items>
        </activityGraph></tasks>
        <tasks name="log" stimuli="slow?type=RelativePeriodicStimulus"><activityGraph>
          <items xsi:type="am:RunnableCall" runnable="mix+air?type=Runnable"/>
        </activityGraph></tasks>
        <runnables name="mix air"><activityGraph><items xsi:type="am:Ticks">
          <default xsi:type="am:DiscreteValueStatistics" lowerBound="10000" upperBound="40000" average="20000.0"/>
          <extended key="little?type=ProcessingUnitDefinition"><value xsi:type="am:DiscreteValueConstant" value="50000"/></extended>
        </items></activityGraph></runnables>
      </swModel>
      <hwModel>
        <definitions xsi:type="am:ProcessingUnitDefinition" name="little"/>
        <structures name="ecu">
          <modules xsi:type="am:ProcessingUnit" name="A" frequencyDomain="high?type=FrequencyDomain"/>
          <modules xsi:type="am:ProcessingUnit" name="B" frequencyDomain="low?type=FrequencyDomain" definition="little?type=ProcessingUnitDefinition"/>
        </structures>
        <domains name="high"><defaultValue value="0.1" unit="GHz"/></domains>
        <domains name="low"><defaultValue value="50.0" unit="MHz"/></domains>
      </hwModel>
      <stimuliModel>
        <stimuli xsi:type="am:PeriodicStimulus" name="fast"><recurrence value="5" unit="ms"/><offset value="1" unit="ms"/>
          <jitter xsi:type="am:TimeBoundaries"><lowerBound value="0" unit="us"/><upperBound value="200" unit="us"/></jitter></stimuli>
        <stimuli xsi:type="am:RelativePeriodicStimulus" name="slow">
          <nextOccurrence xsi:type="am:TimeConstant"><value value="20" unit="ms"/></nextOccurrence></stimuli>
      </stimuliModel>
      <constraintsModel>
        <requirements xsi:type="am:ProcessRequirement" process="fuel+pump?type=Task">
          <limit limitType="UpperLimit" metric="ResponseTime"><limitValue value="4000" unit="us"/></limit></requirements>
      </constraintsModel>
      <mappingModel>
        <taskAllocation task="fuel+pump?type=Task" affinity="A?type=ProcessingUnit">
          <schedulingParameters key="priority?type=SchedulingParameterDefinition"><value value="9"/></schedulingParameters></taskAllocation>
        <taskAllocation task="log?type=Task" affinity="A?type=ProcessingUnit"><schedulingParameters priority="2"/></taskAllocation>
      </mappingModel>
      </am:Amalthea>
      """;

  @TempDir Path folder;

  @Test
  void readsWorkStimuliDeadlinesPreemptionAndPriorities() {
    Conversion.Converted imported = Imports.of(folder, MODEL, "--tick 100us");
    Task pump = imported.system().task(0);
    assertThat(pump.computation().support()).isEqualTo(Support.of(1, 2, 3, 4, 5, 6, 7, 8));
    assertThat(pump.computation().mean()).isCloseTo(2.5, within(1e-6));
    assertThat(List.of(pump.deadline(), pump.firstArrival(), pump.jitter().support().max()))
        .containsExactly(40, 10, 2);
    assertThat(pump.preemptive()).isFalse();
    assertThat(imported.system().task(1).interarrival()).isEqualTo(Distribution.fixed(200));
    assertThat(imported.system().tasks().stream().map(t -> t.priority().orElseThrow()))
        .containsExactly(1, 8);
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @Test
  void makesASystemForEachCoreAtItsOwnSpeed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m.amxmi"),
            MODEL.replace("log?type=Task\" affinity=\"A", "log?type=Task\" affinity=\"B"));
    assertThatThrownBy(() -> Imports.of(file, "")).hasMessageContaining("--cpu each");
    List<Conversion.Converted> all =
        Conversion.run(file, Imports.options("--cpu each --tick 100us"));
    assertThat(all.stream().map(one -> one.system().name())).containsExactly("m-A", "m-B");
    assertThat(tasks(all.get(1))).containsExactly("log 10 200 200");
  }

  @Test
  void readsAModelThatIsSplitOverItsFolder() throws IOException {
    String constraints =
        MODEL.substring(MODEL.indexOf("<constraintsModel"), MODEL.indexOf("<mappingModel"));
    Files.writeString(
        folder.resolve("requirements.amxmi"),
        "<am:Amalthea>"
            + constraints.replace(
                " process=\"fuel+pump?type=Task\">",
                "><process href=\"amlt:/#fuel+pump?type=Task\"/>")
            + "</am:Amalthea>");
    Path file = Files.writeString(folder.resolve("m.amxmi"), MODEL.replace(constraints, ""));
    assertThat(Imports.of(file, "--tick 100us").system().task(0).deadline()).isEqualTo(40);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          </activityGraph></runnables> => <items xsi:type="am:SemaphoreAccess"/> => SemaphoreAccess
          </constraintsModel> => <timingConstraints xsi:type="am:DelayConstraint"/> => DelayConstraint
          <stimuliModel> => <osModel><operatingSystems overhead="o"/></osModel> => overhead
          </runnables> => <customProperties key="blockingTime"/> => blockingTime
          </taskAllocation> => <schedulingParameters key="maxBudget"/> => maxBudget
          """)
  void withholdsTheVerdictForWhatItDoesNotRead(String before, String added, String name) {
    String model = MODEL.replace(before, added + before);
    assertThat(verdict(Imports.of(folder, model, ""))).isEqualTo("none");
    assertThat(verdict(Imports.of(folder, model, "--ignore " + name))).isEqualTo("yes");
  }

  @Test
  void refusesARunnableThatCallsItself() {
    String call = "<items xsi:type=\"am:RunnableCall\" runnable=\"mix+air?type=Runnable\"/>";
    String end = "</activityGraph></runnables>";
    assertThatThrownBy(() -> Imports.of(folder, MODEL.replace(end, call + end), ""))
        .hasMessageContaining("calls itself");
  }

  @Test
  void readsTheDemoCar() {
    Path file = Checkout.shared("outside/democar.amxmi");
    Conversion.Converted plain = Imports.of(file, "--tick 1us --ignore LabelAccess");
    assertThat(
            plain.system().tasks().stream()
                .map(
                    t ->
                        "%s %s %s %s"
                            .formatted(
                                t.deadline(),
                                t.computation().support().min(),
                                Math.round(t.computation().mean()),
                                t.computation().support().max())))
        .containsExactly("10000 11880 13200 14520", "20000 360 400 440", "5000 3960 4400 4840");
    assertThat(plain.before().hard()).isCloseTo(2.442, within(1e-9));
    Conversion.Converted whole = Imports.of(file, "");
    assertThat(whole.before().hard()).isBetween(2.44201, 2.4425);
    assertThat(verdict(whole)).isEqualTo("no");
  }
}
