package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.safesched.testing.Checkout;

class BuiltInSystemsTest {
  static List<String> names() {
    return TaskSystems.builtInNames();
  }

  @ParameterizedTest
  @MethodSource("names")
  void hasTheParametersOfTheReferenceFile(String name) {
    boolean theAuthors = List.of("2H5S", "3H6S").contains(name);
    TaskSystem reference =
        TaskSystems.read(
            theAuthors
                ? Checkout.shared("systems/" + name + ".txt")
                : Checkout.system(name + ".txt"));
    TaskSystem builtIn = TaskSystems.load(name);
    assertThat(builtIn.tasks()).isEqualTo(reference.tasks());
    assertThat(builtIn.label()).isEqualTo(reference.label());
  }

  @ParameterizedTest
  @MethodSource("names")
  void isAStandInUnlessThePaperPublishedIt(String name) {
    boolean published = List.of("example1", "example2", "2H5S", "3H6S").contains(name);
    assertThat(TaskSystems.builtIn(name).standIn()).isEqualTo(!published);
  }

  @ParameterizedTest
  @MethodSource("names")
  void readsBackUnchanged(String name) {
    TaskSystem system = TaskSystems.builtIn(name);
    assertThat(TaskSystems.parse(TaskSystems.toYaml(system), "text")).isEqualTo(system);
    assertThat(TaskSystems.parse(TaskSystems.toJson(system), "text")).isEqualTo(system);
  }
}
