package org.safesched.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String TESTS =
      ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  private static final String HARNESS = "org.safesched.training.internal.experiment..";
  private static final String REPORT = "org.safesched.training..report..";
  private static final String COMMAND_LINE = "org.safesched.cli..";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains(TESTS))
          .importPackages("org.safesched");

  /** Each module, and all that it may use. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.of(
          "env", Set.of(),
          "shields", Set.of("env"),
          "agents", Set.of("shields", "env"),
          "importers", Set.of("shields", "env"),
          "training", Set.of("agents", "importers", "shields", "env"),
          "device", Set.of("agents", "importers", "shields", "env"),
          "cli", Set.of("training", "device", "agents", "importers", "shields", "env"));

  @Test
  void importsPointFromTheCommandLineDownToTheEnvironment() {
    assertThat(PRODUCT.stream().map(ArchitectureTest::module).distinct())
        .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
    MAY_USE.forEach(
        (module, below) ->
            noClasses()
                .that(describe("are in " + module, (JavaClass it) -> module(it).equals(module)))
                .should()
                .dependOnClassesThat(
                    describe(
                        "are not below it",
                        it ->
                            it.getName().startsWith("org.safesched.")
                                && !module(it).equals(module)
                                && !below.contains(module(it))))
                .check(PRODUCT));
  }

  @Test
  void theHarnessDoesNotKnowTheReport() {
    keepApart(HARNESS, REPORT);
  }

  @Test
  void onlyTheCommandLineParsesFlags() {
    noClasses()
        .that()
        .resideOutsideOfPackage(COMMAND_LINE)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type -> !type.getPackageName().equals("org.safesched.training.cli"))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .contains("Simulator", "Evaluator")
        .doesNotHaveDuplicates();
  }

  @Test
  void onlyTheNetworksTouchDjl() {
    noClasses()
        .that()
        .haveNameNotMatching(".*[.](Torch[A-Z]\\w+|NetworkFactory)([$].*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.djl..")
        .check(PRODUCT);
  }

  @Test
  void onlyTrainingTouchesNd4j() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.safesched.training..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.nd4j..")
        .check(PRODUCT);
  }

  @Test
  void shieldsNeverSeeAProbability() {
    noClasses()
        .that()
        .resideInAPackage("org.safesched.shields..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.safesched.env.(Distribution|Task|TaskSystem)")
        .check(PRODUCT);
  }

  /** Two released packages keep their names, though their modules have others. */
  private static String module(JavaClass type) {
    return type.getPackageName()
        .replace("training.importing", "importers")
        .replace("training.cli", "cli")
        .split("[.]")[2];
  }

  private static void keepApart(String part, String... others) {
    noClasses()
        .that()
        .resideInAPackage(part)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others)
        .check(PRODUCT);
  }
}
