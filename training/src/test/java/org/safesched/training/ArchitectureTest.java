package org.safesched.training;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.safesched");

  @Test
  void importsPointFromTrainingToAgentsToShieldsToEnv() {
    String[] layers = {
      "org.safesched.env..",
      "org.safesched.shields..",
      "org.safesched.agents..",
      "org.safesched.training.."
    };
    for (int low = 0; low < layers.length - 1; low++) {
      noClasses()
          .that()
          .resideInAPackage(layers[low])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(layers, low + 1, layers.length))
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheNetworkTouchesDjl() {
    noClasses()
        .that()
        .haveNameNotMatching(".*[.]TorchNetwork([$].*)?")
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
        .and()
        .haveNameNotMatching(".*Test.*")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.safesched.env.(Distribution|Task|TaskSystem)")
        .check(PRODUCT);
  }
}
