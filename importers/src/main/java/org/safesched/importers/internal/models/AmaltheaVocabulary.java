package org.safesched.importers.internal.models;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;

/**
 * Accounts for each element and attribute of an Amalthea model. XMI writes a feature as either, so
 * one list serves for both. Whatever is not listed is reported, so that no change between versions
 * of the metamodel can drop work unseen.
 */
final class AmaltheaVocabulary {
  private static final Pattern NAMESPACE =
      Pattern.compile(
          "http://app4mc\\.eclipse\\.org/amalthea/(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");
  private static final int OLDEST = 9_003;
  private static final int NEWEST = 3_003_000;

  /** Features that say nothing of time: names, places in memory, types, power and tracing. */
  private static final String DESCRIPTIVE =
      "name displayName description tags namespace href commonElements componentsModel configModel"
          + " eventModel propertyConstraintsModel typeDefinitions dataType sections section asilLevel"
          + " memoryMapping physicalSectionMapping addressMappingType powerDomain powerGating"
          + " classifiers structureType puType memoryType featureType osName vendor version"
          + " processChains parameters arguments dependsOn customEntities";

  /** Features that choose among paths, or skip work, where the longest path is taken anyway. */
  private static final String MODAL =
      "modes modeLabels localLabels context condition executionCondition setModeValueList"
          + " enablingModeValueList disablingModeValueList valueProvider";

  /**
   * Declarations that are reported where they are used, and parts that their reader accounts for.
   */
  private static final String ELSEWHERE =
      "semaphores channels events osOverheads activations activation processPrototypes clocks"
          + " schedulerDefinitions schedulingParameterDefinitions constraintsModel customProperties"
          + " computationItems parentAssociation osDataConsistency transmissionPolicy overhead"
          + " minBudget maxBudget replenishment";

  private static final Set<String> CLOSED =
      Set.of(String.join(" ", DESCRIPTIVE, MODAL, ELSEWHERE).split(" "));

  /**
   * The features of each type of activity or stimulus, and of each other tag. Those of hardware
   * that are not read describe caches and sharing, where every access is taken at its slowest.
   */
  private static final Map<String, Set<String>> FEATURES =
      table(
          "Amalthea: swModel hwModel osModel stimuliModel mappingModel",
          "swModel: isrs tasks runnables labels",
          "tasks isrs: stimuli preemption multipleTaskActivationLimit category size activityGraph callGraph",
          "runnables: size callback service activityGraph callGraph runnableItems",
          "labels: size constant bVolatile dataStability stabilityLevel",
          "activityGraph callGraph defaultEntry: items graphEntries",
          "entries: items probability runnableItems lowerBound upperBound occurrences",
          "Group CallSequence: items calls ordered interruptible",
          "RunnableCall TaskRunnableCall: runnable statistic counter",
          "Ticks: default extended",
          "ExecutionNeed: needs",
          "extended needs: key value",
          "LabelAccess: data access statistic dataStability implementation",
          "ProbabilitySwitch RunnableProbabilitySwitch ModeSwitch RunnableModeSwitch Switch: entries defaultEntry",
          "statistic: statistic value cacheMisses min avg max",
          "counter: prescaler offset",
          "hwModel: definitions featureCategories structures domains",
          "structures: structures modules connections ports",
          "modules: ports frequencyDomain definition accessElements caches internalConnections",
          "caches: ports frequencyDomain definition",
          "ports: bitWidth priority portType portInterface",
          "connections internalConnections: readLatency writeLatency dataRate port1 port2",
          "accessElements: destination accessPath readLatency writeLatency dataRate",
          "accessPath: pathElements startAddress endAddress memOffset",
          "definitions: features size accessLatency readLatency writeLatency dataRate policy maxBurstSize"
              + " maxConcurrentTransfers lineSize cacheType writeStrategy nWays coherency exclusive hitRate",
          "featureCategories: features",
          "domains: defaultValue clockGating",
          "osModel: operatingSystems",
          "operatingSystems: taskSchedulers interruptControllers",
          "taskSchedulers interruptControllers: schedulingAlgorithm definition",
          "schedulingAlgorithm: quantSizeNs",
          "stimuliModel: stimuli",
          "PeriodicStimulus: offset recurrence jitter minDistance",
          "RelativePeriodicStimulus: offset nextOccurrence",
          "VariableRateStimulus: step occurrencesPerStep maxIncreasePerStep maxDecreasePerStep scenario",
          "scenario: clock samplingOffset samplingRecurrence recurrence",
          "SingleStimulus: occurrence",
          "mappingModel: schedulerAllocation runnableAllocation taskAllocation isrAllocation",
          "schedulerAllocation: scheduler responsibility executingPU",
          "runnableAllocation: scheduler entity",
          "taskAllocation: task scheduler affinity schedulingParameters",
          "isrAllocation: isr controller priority",
          "schedulingParameters: priority key value");

  /** Any other element is a quantity or a distribution. */
  private static final Set<String> OF_A_VALUE =
      Set.of(
          ("value unit lowerBound upperBound average mean sd alpha beta entries samplingType"
                  + " pRemainPromille min avg max")
              .split(" "));

  private static final List<String> TYPED_TAGS =
      List.of("items", "graphEntries", "calls", "runnableItems", "stimuli");

  private final Notes notes;

  AmaltheaVocabulary(Notes notes) {
    this.notes = notes;
  }

  private static Map<String, Set<String>> table(String... rows) {
    Map<String, Set<String>> table = new HashMap<>();
    for (String row : rows) {
      String[] sides = row.split(": ", 2);
      Stream.of(sides[0].split(" ")).forEach(key -> table.put(key, Set.of(sides[1].split(" "))));
    }
    return table;
  }

  /** Refuses a version whose metamodel is not known. Before 0.9.3, work was stated otherwise. */
  static void requireVersion(XmlElement root) {
    Matcher name = NAMESPACE.matcher(String.join(" ", root.pairs()));
    boolean found = name.find();
    int version = 0;
    for (int part = 1; found && part <= 3; part++) {
      version = 1000 * version + Integer.parseInt(name.group(part));
    }
    if (version < OLDEST || version > NEWEST) {
      throw root.error(
          "this Amalthea model is of %s, and only versions 0.9.3 to 3.3.0 are read. Migrate an older one with APP4MC, or save the tasks as CSV."
              .formatted(
                  found
                      ? "version " + name.group().substring(name.group().lastIndexOf('/') + 1)
                      : "no version of APP4MC"));
    }
  }

  /** Reports what is unknown in an element and below it. */
  void check(XmlElement element) {
    String tag = element.tag().substring(element.tag().indexOf(':') + 1);
    boolean typed = TYPED_TAGS.contains(tag) && element.get("href").isEmpty();
    if (typed && !FEATURES.containsKey(element.type())) {
      // The reader reports such an activity, or knows that it takes no time, and such a stimulus
      // gives no period. Only a missing type would pass unseen.
      if (element.type().isEmpty()) {
        report(tag, element);
      }
      return;
    }
    Set<String> known = FEATURES.getOrDefault(typed ? element.type() : tag, OF_A_VALUE);
    element
        .keys()
        .filter(key -> !key.matches("(xmlns|xmi|xsi)(:.*)?"))
        .filter(key -> !known.contains(key) && !CLOSED.contains(key))
        .forEach(key -> report(key, element));
    for (XmlElement child : element.children()) {
      if (known.contains(child.tag())) {
        check(child);
      } else if (!CLOSED.contains(child.tag())
          && !(child.pairs().isEmpty() && child.children().isEmpty())) {
        report(child.tag(), child);
      }
    }
  }

  private void report(String name, XmlElement element) {
    notes.unread(name, "The %s at line %s".formatted(Text.quote(name), element.line()), "");
  }
}
