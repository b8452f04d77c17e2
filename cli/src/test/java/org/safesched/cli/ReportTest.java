package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final List<String> NAMES =
      List.of("<script>", "=1+1", "$(x)", "a_b%", "</script><img src=x onerror=alert(1)>");

  @TempDir static Path dir;
  private static Path out;

  @BeforeAll
  static void run() throws IOException {
    StringBuilder system = new StringBuilder("name: '=<script>a_b%'\ntasks:\n");
    system.append("  - {name: h, kind: hard, computation: 2, deadline: 4, interarrival: 5}\n");
    for (String name : NAMES) {
      system.append(
          "  - {name: '%s', kind: soft, computation: {1: 0.5, 2: 0.5}, deadline: 6, interarrival: 7, cost: 1}\n"
              .formatted(name));
    }
    Files.writeString(dir.resolve("odd.yaml"), system);
    Path file =
        Files.writeString(
            dir.resolve("e.yaml"),
            """
            name: '</title><script>alert(1)</script> @DATA@'
            systems: odd.yaml
            agents:
              - {name: density, label: '$(x) a_b% <b>|'}
              - {name: tables, steps: 20000}
              - random
            shields: [mgs, none]
            seeds: 1..2
            ticks: 5000
            curve_ticks: 500
            """);
    out = dir.resolve("out");
    assertThat(Harness.call("run", file, "--out", out).status()).isZero();
  }

  @Test
  void thePageSaysWhetherTheSystemIsSchedulable() throws IOException {
    assertThat(Files.readString(out.resolve("report.html")))
        .containsPattern("\"schedulability\" ?: ?\"Schedulable: ");
  }

  @Test
  void namesStayTextInTheSheetsAndTables() throws IOException {
    var misses = Harness.csv(out.resolve("misses.csv"));

    assertThat(misses)
        .extracting(row -> row.get("task"))
        .contains("<script>", "'=1+1", "$(x)", "a_b%");
    assertThat(misses).extracting(row -> row.get("system")).containsOnly("'=<script>a_b%");
    assertThat(Files.readString(out.resolve("ranking.tex")))
        .contains(
            "\\$(x) a\\_b\\% \\textless{}b\\textgreater{}\\textbar{} / mgs &",
            "UNSAFE & random / none",
            "\\usepackage{booktabs,graphicx}",
            "\\resizebox{\\ifdim\\width>\\linewidth");
    assertThat(Files.readString(out.resolve("ranking.md")))
        .contains("| \\$(x) a\\_b% \\<b\\>\\| / mgs |");
  }

  @Test
  @Tag("slow")
  void thePageDrawsEveryChartOfflineAndShowsNamesAsText() throws Exception {
    var browser =
        Harness.finish(
            new ProcessBuilder(
                Harness.program("chromium"),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-first-run",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--user-data-dir=" + dir.resolve("profile"),
                "--window-size=1400,1000",
                "--dump-dom",
                out.resolve("report.html").toUri().toString()));

    assertThat(browser.err()).as("errors in the page's console").doesNotContain(":CONSOLE");
    String body = browser.out().substring(0, browser.out().indexOf("<script id=\"data\""));
    assertThat(body)
        .contains("data-ready=")
        .doesNotContain("<script", "<b>", "hidden=\"\"><h2")
        .doesNotContainPattern("<img(?! alt=\"[^\"]*\" src=\"data:image/svg)");
    assertThat(body).contains("&lt;/title&gt;&lt;script&gt;alert(1)&lt;/script&gt; @DATA@</h1>");
    assertThat(body).contains("<tr class=\"unsafe\"><td>UNSAFE</td><td>random / none</td>");
    assertThat(body.indexOf("class=\"safe first\""))
        .isPositive()
        .isLessThan(body.indexOf("class=\"unsafe\""));
    for (String id : List.of("cost", "curves", "speed", "misses", "paired", "gantt")) {
      assertThat(chart(body, id)).as(id).contains("<path", "tables / ");
    }
    // The optimum's label stands above the plot, whose top is at 34 pixels, and so covers no point.
    assertThat(chart(body, "speed"))
        .containsPattern("translate\\(\\d+ 1\\d\\)[^<]*optimum")
        .containsOnlyOnce("optimum");
    assertThat(chart(body, "tasks")).contains("<td>&lt;script&gt;</td>", "99th percentile");
    for (String id : List.of("misses", "gantt")) {
      assertThat(chart(body, id)).contains(">&lt;script&gt;<", ">=1+1<", ">$(x)<", ">a_b%<");
    }
  }

  private static String chart(String body, String id) {
    int start = body.indexOf("<div id=\"" + id + "\"");
    return body.substring(start, body.indexOf("</section>", start));
  }
}
