package org.safesched.cli.python;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.safesched.cli.Main;
import org.safesched.testing.Checkout;

class BridgeTest {
  @Test
  void pythonNamesOnlyTheBridgeAndTheCommandLine() throws IOException {
    assertThat(inPython("(org\\.safesched[\\w.$]*)"))
        .containsExactlyInAnyOrder(Bridge.class.getName(), Main.class.getName());
    assertThat(inPython("JClass\\(([^)]*)\\)"))
        .allMatch(name -> name.matches("_runtime.BRIDGE|\"(java|org.jpype)\\.[\\w.]+\""));
    assertThat(inPython("(JPackage|jpype\\.imports)")).isEmpty();
  }

  @Test
  void pythonCallsEveryMethodOfTheBridgeAndNoOther() throws IOException {
    assertThat(inPython("bridge\\(\\)\\s*\\.(\\w+)"))
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(Bridge.class.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .map(Method::getName)
                .filter(name -> !name.equals("main"))
                .toList());
  }

  private static Set<String> inPython(String pattern) throws IOException {
    Set<String> found = new TreeSet<>();
    try (var files =
        Files.newDirectoryStream(Checkout.root().resolve("python/safesched"), "*.py")) {
      for (Path file : files) {
        Pattern.compile(pattern)
            .matcher(Files.readString(file))
            .results()
            .forEach(match -> found.add(match.group(1)));
      }
    }
    return found;
  }
}
