package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class CompletionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "imp, import",
    "check 2H, 2H1S;2H5S;2H10S;2H mine.yaml",
    "evaluate 2H5S --agent dens, density",
    "evaluate 2H5S --shield e, edf",
    "evaluate 2H5S --tic, --ticks",
    "import tasks.csv --format t, table;trace;timehist"
  })
  void bashCompletes(String typed, String offered) throws IOException {
    Files.createFile(folder.resolve("2H mine.yaml"));
    StringWriter script = new StringWriter();
    Main.run(new PrintWriter(script), new PrintWriter(new StringWriter()), "completion");
    String press =
        "COMP_WORDS=(safesched %s); COMP_CWORD=%s; _safesched; IFS=';'; echo \"${COMPREPLY[*]}\""
            .formatted(typed, typed.split(" ").length);
    Process bash =
        new ProcessBuilder("bash", "-c", script + press)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
        .isEqualTo(offered);
  }
}
