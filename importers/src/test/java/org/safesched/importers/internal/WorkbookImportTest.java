package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  private static byte[] ods(String content) {
    return Spreadsheet.archive(Map.of("content.xml", content.getBytes(StandardCharsets.UTF_8)));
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

  private static Spreadsheet twoTasks() {
    return new Spreadsheet("Task,WCET (ms),Period (ms),Deadline (ms)~a,4,20,10~b,4,20,10");
  }

  private Conversion.Converted read(Spreadsheet sheet, String type) {
    return Imports.of(folder, sheet.as(type), "--tick 1us");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          4.4 => 0 => 4400
          1.125 => General => 1125
          4400 => #,##0" us" => 4400
          4400 => 0.0, => 4400
          4400000 => 0.0,,\\ "ms" => 4400
          4400 => [Blue][>=1000]0.0," ms";0" us" => 4400
          440 => [Blue][>=1000]0.0," ms";0" us" => 440
          4.4 => _(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_) => 4400
          4.4 => 0.0E+00 => 4400
          4.4 => ;;; => 4400
          5.092592592592593E-8 => mm:ss.000 => 4400
          """)
  void readsANumberAtTheScaleOfItsFormatAndWithAllItsDigits(String stored, String format, int us) {
    Spreadsheet sheet = twoTasks();
    sheet.cell(1, 1).stored = stored;
    sheet.cell(1, 1).format = format;
    assertThat(tasks(read(sheet, "xlsx"))).startsWith("a " + us + " 10000 20000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          0% => "400%"
          0"000" => unclear format
          0"."0 => unclear format
          ss.000 => unclear format
          0" cycles" => depend on the clock
          h:mm => a date
          d-mmm => a date
          """)
  void refusesANumberThatItsFormatMakesNoTime(String format, String message) {
    Spreadsheet sheet = twoTasks();
    sheet.cell(1, 1).format = format;
    assertThatThrownBy(() -> read(sheet, "xlsx")).hasMessageContainingAll(":2:", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "ods"})
  void accountsForWhatLiesOnAndBesideTheCells(String type) {
    Spreadsheet hidden = twoTasks();
    hidden.hiddenRow = 2;
    hidden.hiddenColumn = 3;
    hidden.rows.get(1).forEach(cell -> cell.struck = true);
    assertThat(tasks(read(hidden, type))).hasSize(2);
    assertThat(verdict(read(hidden, type))).isEqualTo("yes");
    assertThat(read(hidden, type).system().caveats().toString())
        .contains("Hidden rows were read like the others: 3", "others: D", "struck through");

    Spreadsheet marked = twoTasks();
    marked.cell(1, 3).struck = true;
    marked.cell(2, 1).comment = "really 7";
    marked.textBox = "b masks interrupts";
    marked.otherSheet.add("A switch takes 2 ms");
    assertThat(verdict(read(marked, type))).isEqualTo("none");
    assertThat(Imports.warnings(read(marked, type)))
        .contains("strike-through in D2", "\"really 7\"", "masks interrupts", "sheet \"Cover\"");
    String all =
        "--ignore strike-through --ignore comment B3 --ignore text box --ignore sheet Cover";
    assertThat(verdict(Imports.of(folder, marked.as(type), all))).isEqualTo("yes");

    Spreadsheet uncalculated = twoTasks();
    uncalculated.cell(1, 3).formula = "C2/4";
    assertThatThrownBy(() -> read(uncalculated, type)).hasMessageContaining("with no value");
  }

  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "ods"})
  void aMergedCellHoldsForTheRowsAndColumnsThatHaveTextOfTheirOwn(String type) {
    Spreadsheet sheet =
        new Spreadsheet("Task,,WCET (ms),Period (ms),Deadline (ms)~Sensors~a,,4,20,~b,,3,30,9");
    for (int row : new int[] {0, 2, 3}) {
      sheet.cell(row, 0).columns = 2;
    }
    sheet.cell(1, 0).columns = 5;
    sheet.cell(2, 3).columns = 2;
    assertThat(tasks(read(sheet, type))).containsExactly("a 4000 20000 20000", "b 3000 9000 30000");
    assertThat(verdict(read(sheet, type))).isEqualTo("yes");
  }

  @Test
  void refusesWhatExpandsHugelyOrLoadsOtherFiles() {
    String repeated =
        "<table:table><table:table-row table:number-rows-repeated=\"999999\">%s</table:table-row></table:table>"
            .formatted(CELL.formatted(" table:number-columns-repeated=\"9999\""));
    for (byte[] bytes :
        List.of(ods(repeated), Spreadsheet.archive(Map.of("content.xml", new byte[33_000_000])))) {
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
        Imports.of(folder, Spreadsheet.archive(damaged), "--sheet 1");
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith(folder.toString()).doesNotContain("Exception");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
