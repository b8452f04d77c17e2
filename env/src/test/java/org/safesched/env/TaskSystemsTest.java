package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.testing.Checkout;
import org.safesched.testing.Encodings;
import org.safesched.testing.Mutations;
import org.safesched.testing.SmallSystems;

class TaskSystemsTest {
  private static final Distribution THREE = Distribution.fixed(3);
  private static final Distribution VIDEO = Distribution.of(Map.of(1, 0.4, 2, 0.6));
  private static final TaskSystem SAMPLE =
      TaskSystem.of(
              "sample",
              List.of(
                  Task.hard("control", Distribution.fixed(1), 2, THREE),
                  Task.soft("vid\u00E9o", VIDEO, 2, THREE, 10).withFirstArrival(1)))
          .withDescription("A stored file of format version 1.")
          .withStandIn(true);

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private static String stored(String name) throws IOException {
    return Files.readString(Checkout.root().resolve("env/src/test/resources/formats/" + name));
  }

  private TaskSystem parse(String text) {
    return TaskSystems.parse(text, "in.yaml", warnings::add);
  }

  private Task softTaskWith(String computation) {
    return parse(
            "tasks:\n- {kind: soft, cost: 1, deadline: 4, interarrival: 4, computation: %s}"
                .formatted(computation))
        .task(0);
  }

  @Test
  void writesAndReadsTheStoredSamples() throws IOException {
    assertThat(TaskSystems.toYaml(SAMPLE)).isEqualTo(stored("system-1.yaml"));
    assertThat(TaskSystems.toJson(SAMPLE)).isEqualTo(stored("system-1.json"));
    assertThat(parse(stored("system-1.yaml"))).isEqualTo(SAMPLE);
    assertThat(parse(stored("system-1.json"))).isEqualTo(SAMPLE);
    assertThat(parse(stored("system.txt")).tasks())
        .containsExactly(
            Task.hard("hard1", Distribution.fixed(1), 2, THREE),
            Task.soft("soft1", VIDEO, 2, THREE, 10).withFirstArrival(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"system-1.yaml", "system-1.json", "system-2.yaml", "system.txt"})
  void readsEveryEncodingAndLineEnd(String name) throws IOException {
    for (var form : Encodings.of(stored(name)).entrySet()) {
      Path file = Files.write(folder.resolve("in.yaml"), form.getValue());
      assertThat(TaskSystems.read(file, warnings::add))
          .as(form.getKey())
          .isEqualTo(parse(stored(name)));
    }
    assertThat(warnings).allMatch(warning -> warning.contains("Windows-1252"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Tasks:\n- {Name: a, KIND: ' Soft', Computation: {1: 40%, 2: 3/5}, Deadline: 2.0, inter-arrival: 3, Cost: 1e1}",
        "---\ntasks:\t# mine | yours\n\t\n- {name:\u00A0a, kind: soft, computation: {1:0.4, 2:.6}, deadline: '2', interarrival: {3: 1}, cost: 10,}\n...\n",
        "{tasks: [{name: a, kind: soft, computation: {2: 0.6, 1: 0.4}, deadline: 2, interarrival: 3, cost: 10}]}",
        "// mine\n{\t\"tasks\": [{\"name\": \"a\", \"kind\": \"soft\", \"computation\": {\"1\": 0.4, \"2\": 0.6}, \"deadline\": 2, \"interArrival\": 3, \"cost\": 10,},]}",
        "tasks:\n- <<: {kind: soft, deadline: 1}\n  name: a\n  computation: {1: 0.4, &two 2: 0.6}\n  deadline: *two\n  interarrival: 3\n  cost: 10\n  first_arrival:\n"
      })
  void readsWhatPeopleType(String text) {
    assertThat(parse(text).tasks()).containsExactly(Task.soft("a", VIDEO, 2, THREE, 10));
    assertThat(warnings).isEmpty();
  }

  @Test
  void readsThePipeFormatLoosely() {
    assertThat(
            parse("\n ---- soft tasks: ----\n 0 | [ 1 , 0,4 ; 2 , 3/5 ; ] | 2 | 3 | 10 | # video\n")
                .tasks())
        .containsExactly(Task.soft("soft1", VIDEO, 2, THREE, 10));
    assertThat(parse("0|1|2|3\n0|1|3|3").tasks()).allMatch(Task::hard).hasSize(2);
  }

  @Test
  void acceptsSumsThatOnlyRoundingKeepsFromOne() {
    assertThat(softTaskWith("{1: 0.06, 2: 0.94}").computation().probabilityAt(0)).isEqualTo(0.06);
    assertThat(softTaskWith("{1: 1/3, 2: 1/3, 3: 1/3}").computation().probabilityAt(0))
        .isEqualTo(1.0 / 3);
    assertThat(warnings).isEmpty();
    assertThat(softTaskWith("{1: 0.3333, 2: 0.3333, 3: 0.3333}").computation().probabilityAt(0))
        .isCloseTo(1.0 / 3, within(1e-15));
    assertThat(warnings).singleElement().asString().contains("in.yaml:2", "0.9999", "scaled");
  }

  @Test
  void keepsAValueOfProbabilityZeroPossible() {
    assertThat(softTaskWith("{1: 1, 4: 0}").computation().support()).isEqualTo(Support.of(1, 4));
  }

  @Test
  void warnsOfSoftJobsThatAlwaysMiss() {
    assertThat(softTaskWith("{1: 0.9, 5: 0.1}").computation().support().max()).isEqualTo(5);
    assertThat(warnings).singleElement().asString().contains("in.yaml:2", "always miss");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          {1: 0.4, 2: 0.5} => sum to 0.9.
          {1: 1/3, 2: 1/3} => sum to 0.6666666667.
          {1: 0.5, 1: 0.5} => "1" is given twice
          {1: 0.5, 1.0: 0.5} => 1 is listed twice
          {1: .nan} => ".nan" is not a number
          {1: -0.5, 2: 1.5} => -0.5 is out of range
          {1: 0,4, 2: 0,6} => with decimal points
          {1: 1/0} => 1/0 is out of range
          {} => has no values
          [1, 2] => is a list
          -1 => -1 is out of range
          0 => 0 is out of range
          1.5 => not a whole number of ticks
          2ms => states no tick
          1e999999999 => too many digits
          100000001 => Use 1 to 100000000
          1, deadline: 3 => "deadline" is given twice
          1, dedline: 3 => Did you mean "deadline"?
          1, name:a => no space after its colon
          1, "a\\e[2J": 1 => "a\\u001b[2J"
          *missing => no finished anchor
          """)
  void refusesABadValueWithItsPlace(String computation, String message) {
    assertThatThrownBy(() -> softTaskWith(computation))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("in.yaml:2: ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          version: 4~novelty: 1 => in.yaml:1: the file has format version 4
          tasks: [] => in.yaml: the file has no tasks
          ~# nothing => in.yaml: the file is empty
          name,period~a,1 => safesched import
          tasks:~- {kind: hard} => in.yaml:2: "computation" is missing
          tasks:~- {kind: soft} => in.yaml:2: soft task "task1" has no cost
          tasks:~- {kind: firm} => in.yaml:2: unknown kind "firm"
          tasks:~- &t {name: a, kind: hard, computation: 1, deadline: 2, interarrival: 2}~- *t => has the name of the task at in.yaml:2
          tasks:~- {kind: hard, computation: 1, deadline: 9, interarrival: 8} => in.yaml:2: task "task1": deadline 9 exceeds
          tasks:~\\t- a => in.yaml:2: this is not valid YAML
          name: a~---~name: b => in.yaml:3: a second document
          0|1|2|3~-1|1|2|3 => in.yaml:2: first arrival -1 is out of range
          0|1|2|3|5 => put a line of dashes before
          ---~0|1|2|3|NaN => in.yaml:2: cost "NaN" is not a number
          0|1|2|3~--~-- => in.yaml:3: this is a second dividing line
          0|[1,.4;2,.5]|2|3 => in.yaml:1: the probabilities of computation sum to 0.9
          """)
  void refusesABadFileWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> parse(text.replace('~', '\n').replace("\\t", "\t")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void namesWhatCannotBeLoaded() throws IOException {
    assertThat(TaskSystems.load("2h5s").name()).isEqualTo("2H5S");
    assertThatThrownBy(() -> TaskSystems.load("exampel1"))
        .hasMessageContaining("Did you mean \"example1\"?");
    assertThatThrownBy(() -> TaskSystems.load("missing.yaml")).hasMessageContaining("no such file");
    assertThatThrownBy(() -> TaskSystems.read(folder)).hasMessageContaining("is a folder");
    Path workbook = Files.write(folder.resolve("tasks.xlsx"), new byte[] {'P', 'K', 3, 4, 0});
    assertThatThrownBy(() -> TaskSystems.read(workbook)).hasMessageContaining("safesched import");
  }

  @Property(tries = 60, seed = "1")
  void writingAndReadingBackChangesNothing(@ForAll long seed, @ForAll String text) {
    List<Task> tasks = new ArrayList<>(SmallSystems.random(seed, 2, 2, 9).tasks());
    double tiny = Math.pow(10, -new Random(seed).nextInt(320));
    Distribution rare = Distribution.of(Support.of(1, 2), tiny, 1 - tiny);
    for (String name : List.of("x" + text, "null", "no", "007", "1e3", " a: #|", "<<")) {
      tasks.add(Task.soft(name, rare, 2, THREE, tiny * 1e12));
    }
    TaskSystem system = TaskSystem.of("~", tasks).withDescription(text);
    assertThat(TaskSystems.parse(TaskSystems.toYaml(system), "text")).isEqualTo(system);
    assertThat(TaskSystems.parse(TaskSystems.toJson(system), "text")).isEqualTo(system);
  }

  @ParameterizedTest
  @ValueSource(strings = {"system-1.yaml", "system-1.json", "system-2.yaml", "system.txt"})
  void aDamagedFileGivesASystemOrAClearError(String name) throws IOException {
    Random random = new Random(Long.getLong("fuzz.seed", 1));
    String sample = stored(name);
    Path file = folder.resolve(name);
    int read = 0;
    int tries = Integer.getInteger("fuzz.tries", 400);
    for (int i = 0; i < tries; i++) {
      Files.write(file, Mutations.of(sample, random));
      TaskSystem system;
      try {
        system = TaskSystems.read(file, warning -> {});
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith(file + ":").doesNotContain("\033", "Exception");
        continue;
      }
      assertThat(parse(TaskSystems.toYaml(system))).isEqualTo(system);
      read++;
    }
    assertThat(read).isBetween(tries / 50, tries / 2);
  }
}
