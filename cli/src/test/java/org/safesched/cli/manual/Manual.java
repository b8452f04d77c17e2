package org.safesched.cli.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.testing.Checkout;

/** Finds the manual's pages and the code on them. */
final class Manual {
  private Manual() {}

  static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Checkout.root().resolve("README.md")));
    pages.addAll(files(Checkout.root().resolve("docs"), ".md"));
    pages.add(Checkout.root().resolve("results/README.md"));
    return pages;
  }

  /** Returns the text of a page's code blocks in one language. */
  static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Returns a page's shell commands, without their comments. */
  static List<String> commands(Path page) throws IOException {
    return blocks(page, "sh").stream()
        .flatMap(block -> block.replace("\\\n", " ").lines())
        .map(line -> line.replaceFirst("(^|\\s+)# .*", ""))
        .filter(line -> !line.isBlank())
        .toList();
  }
}
