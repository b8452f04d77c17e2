package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.InputException;
import org.safesched.testing.Checkout;
import org.safesched.testing.Mutations;

class WorkbookImportTest {
  private static final String CELL =
      "<table:table-cell office:value-type=\"float\" office:value=\"1\"%s/>";

  @TempDir Path folder;

  private static Path sample(String name) {
    return Checkout.root().resolve("importers/src/test/resources/workbooks/" + name);
  }

  private static byte[] zip(Map<String, byte[]> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (var part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] ods(String content) throws IOException {
    return zip(Map.of("content.xml", content.getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks.xlsx", "tasks.ods"})
  void readsTheSheetThatIsChosen(String name) {
    assertThatThrownBy(() -> Imports.of(sample(name), ""))
        .hasMessageContainingAll("\"Flight\", \"Ground\"", "--sheet");
    Conversion.Converted flight = Imports.of(sample(name), "--sheet flight --tick 1us");
    assertThat(tasks(flight))
        .containsExactly("gyro, raw 300 1000 1000", "vid\u00E9o 1125 20000 20000");
    assertThat(verdict(flight)).isEqualTo("yes");
    assertThatThrownBy(() -> Imports.of(sample(name), "--sheet 3"))
        .hasMessageContainingAll(name + ":2", "a date");
    assertThatThrownBy(() -> Imports.of(sample(name), "--sheet Fligt"))
        .hasMessageContaining("Did you mean \"Flight\"");
  }

  @Test
  void refusesWhatExpandsHugelyOrLoadsOtherFiles() throws IOException {
    String repeated =
        "<table:table><table:table-row table:number-rows-repeated=\"999999\">%s</table:table-row></table:table>"
            .formatted(CELL.formatted(" table:number-columns-repeated=\"9999\""));
    for (byte[] bytes : List.of(ods(repeated), zip(Map.of("content.xml", new byte[33_000_000])))) {
      assertThatThrownBy(() -> Imports.of(folder, bytes, ""))
          .hasMessageContaining("past the limit");
    }
    byte[] entity = ods("<!DOCTYPE a [<!ENTITY x SYSTEM \"other.txt\">]><a>&x;</a>");
    assertThatThrownBy(() -> Imports.of(folder, entity, "")).hasMessageContaining("DOCTYPE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks.xlsx", "tasks.ods"})
  void aDamagedPartGivesASystemOrAClearError(String name) throws IOException {
    Map<String, byte[]> parts = new TreeMap<>();
    try (var zip = new ZipFile(sample(name).toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        parts.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    List<String> read =
        parts.keySet().stream()
            .filter(part -> part.matches("content.xml|xl/(w|sh|st).*xml"))
            .toList();
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < Integer.getInteger("fuzz.tries", 12); i++) {
      Map<String, byte[]> damaged = new TreeMap<>(parts);
      damaged.compute(
          read.get(random.nextInt(read.size())),
          (part, bytes) -> Mutations.of(new String(bytes, StandardCharsets.UTF_8), random));
      try {
        Imports.of(folder, zip(damaged), "--sheet 1");
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith(folder.toString()).doesNotContain("Exception");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
