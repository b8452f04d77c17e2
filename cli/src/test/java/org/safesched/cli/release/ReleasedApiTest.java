package org.safesched.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AbstractModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.agents.Agent;
import org.safesched.env.Task;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluator;
import org.safesched.training.importing.Importer;

/** A program written against a release still compiles and links, as japicmp judges it. */
class ReleasedApiTest {
  private static final String SIGNATURES = "signatures.jar";

  @ParameterizedTest
  @EnumSource
  void noPublicSignatureIsBroken(Pins release) throws Exception {
    byte[] current = signatures(type -> {});
    if (release.writing()) {
      Files.write(release.file(SIGNATURES), current);
    }
    assertThat(breaks(release, current)).isEmpty();
  }

  @Test
  void aRemovedMethodAndANewAbstractOneAreFound() throws Exception {
    byte[] broken =
        signatures(
            type -> {
              type.getMethods().removeIf(method -> method.getName().equals("withFirstArrival"));
              if (type.getName().equals(Agent.class.getName())) {
                var added = new MethodInfo(type.getConstPool(), "mustBeWritten", "()V");
                added.setAccessFlags(AccessFlag.PUBLIC | AccessFlag.ABSTRACT);
                type.addMethod2(added);
              }
            });
    assertThat(breaks(Pins.FIRST, broken)).contains("withFirstArrival", "mustBeWritten");
  }

  private static String breaks(Pins release, byte[] current) throws IOException {
    Options options = Options.newDefault();
    options.setOutputOnlyModifications(true);
    List<JApiClass> broken =
        new ArrayList<>(
            new JarArchiveComparator(JarArchiveComparatorOptions.of(options))
                .compare(
                    new JApiCmpArchive(
                        Files.readAllBytes(release.file(SIGNATURES)), "0", "release"),
                    new JApiCmpArchive(current, "0", "current")));
    // japicmp takes a default method for an abstract one if it overrides another new default.
    broken.stream()
        .flatMap(type -> type.getMethods().stream())
        .filter(
            method ->
                method
                    .getAbstractModifier()
                    .getNewModifier()
                    .equals(Optional.of(AbstractModifier.NON_ABSTRACT)))
        .forEach(
            method ->
                method
                    .getCompatibilityChanges()
                    .removeIf(
                        change ->
                            change.getType()
                                == JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE));
    broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    // A class file calls this public, but no program could name it: its outer type is not.
    broken.removeIf(type -> type.getFullyQualifiedName().endsWith(".dqn.QNetwork$Update"));
    return broken.isEmpty() ? "" : new StdoutOutputGenerator(options, broken).generate();
  }

  /** Returns a jar of the public packages' public classes, without their code. */
  private static byte[] signatures(Consumer<ClassFile> change) throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var jar = new ZipOutputStream(bytes)) {
      for (URL location : modules()) {
        Path module = Path.of(location.toURI());
        try (FileSystem zip = Files.isDirectory(module) ? null : FileSystems.newFileSystem(module);
            Stream<Path> files = Files.walk(zip == null ? module : zip.getPath("/"))) {
          for (Path file : files.filter(f -> f.toString().endsWith(".class")).sorted().toList()) {
            add(file, change, jar);
          }
        }
      }
    }
    return bytes.toByteArray();
  }

  /** Returns what a Maven user of safesched-training is given. */
  private static List<URL> modules() {
    return Stream.of(Task.class, ShieldKind.class, Agent.class, Evaluator.class, Importer.class)
        .map(member -> member.getProtectionDomain().getCodeSource().getLocation())
        .distinct()
        .toList();
  }

  private static void add(Path file, Consumer<ClassFile> change, ZipOutputStream jar)
      throws IOException {
    ClassFile type =
        new ClassFile(new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file))));
    if (!AccessFlag.isPublic(type.getAccessFlags())
        || type.getName().matches(".*[.](internal|cli)[.].*")) {
      return;
    }
    type.getFields().removeIf(field -> AccessFlag.isPrivate(field.getAccessFlags()));
    type.getMethods().removeIf(method -> AccessFlag.isPrivate(method.getAccessFlags()));
    type.getMethods().forEach(MethodInfo::removeCodeAttribute);
    change.accept(type);
    ZipEntry entry = new ZipEntry(type.getName().replace('.', '/') + ".class");
    entry.setTime(0);
    jar.putNextEntry(entry);
    var bytes = new ByteArrayOutputStream();
    type.write(new DataOutputStream(bytes));
    bytes.writeTo(jar);
  }
}
