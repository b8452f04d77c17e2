package org.safesched.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.safesched.cli.CommandReference;
import org.safesched.testing.Checkout;

/** Holds the generated pages to their sources. Run by scripts/manual, it writes them first. */
class GeneratedPagesTest {
  private static final boolean REWRITE = System.getenv("SAFESCHED_WRITE_MANUAL") != null;

  private static void check(Path page, String text) throws IOException {
    if (REWRITE) {
      Files.createDirectories(page.getParent());
      Files.writeString(page, text);
    }
    assertThat(page)
        .as("%s is out of date: run scripts/manual", page)
        .content(UTF_8)
        .isEqualTo(text);
  }

  @Test
  void theCommandReferenceIsThatOfTheCommands() throws IOException {
    check(Checkout.root().resolve("docs/reference/commands.md"), CommandReference.page());
  }

  @Test
  void theResultPagesAreThoseOfTheResults() throws IOException {
    Path folder = Checkout.root().resolve("docs/results");
    Map<String, String> pages = ResultPages.of(Checkout.root().resolve("results"));
    for (var page : pages.entrySet()) {
      check(folder.resolve(page.getKey()), page.getValue());
    }
    assertThat(folder.toFile().list())
        .as("a page with no data under results/ should be deleted")
        .containsExactlyInAnyOrderElementsOf(pages.keySet());
  }
}
