package org.safesched.importers.internal.workbooks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.MissingOption;
import org.safesched.importers.internal.tables.Remark;
import org.safesched.importers.internal.tables.Sheet;

/**
 * The sheet of a workbook that holds the tasks.
 *
 * @param text its cells as CSV, with each row on the line of its number
 * @param remarks all other text of the workbook, which the reader of the table must account for
 */
public record Workbook(String text, List<Remark> remarks) {
  /** How much of a sheet's start shows whether it holds a table. */
  private static final int START = 8192;

  /** Returns whether a file is a zip archive, as a workbook is. */
  public static boolean isZip(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
    }
  }

  /** Reads the sheet that the user named, or else the only one that holds a table of times. */
  public static Workbook read(Path file, Draft draft) throws IOException {
    List<Worksheet> worksheets = worksheets(file, draft);
    Map<Worksheet, String> texts = new LinkedHashMap<>();
    List<Worksheet> tables = new ArrayList<>();
    List<Worksheet> timed = new ArrayList<>();
    for (Worksheet worksheet : worksheets) {
      if (!worksheet.isEmpty()) {
        String text = worksheet.text();
        String start = text.substring(0, Math.min(text.length(), START));
        texts.put(worksheet, text);
        if (Sheet.isTable(start)) {
          tables.add(worksheet);
        } else if (Sheet.timeColumns(start) > 0) {
          timed.add(worksheet);
        }
      }
    }
    Optional<String> wanted = draft.options.get("sheet");
    Worksheet chosen =
        wanted.isPresent()
            ? named(wanted.get(), worksheets, draft)
            : only(
                !tables.isEmpty() ? tables : !timed.isEmpty() ? timed : List.copyOf(texts.keySet()),
                draft);
    List<Remark> remarks = new ArrayList<>(chosen.account(draft.notes));
    for (Worksheet other : worksheets) {
      if (other.equals(chosen)) {
        continue;
      }
      String name = Text.quote(other.name);
      if (tables.contains(other)) {
        draft.notes.add(Caveat.Kind.IGNORED, "Other tables, left out by --sheet: %s.", name);
        // A sheet of interrupts is no alternative to the tasks, but a part of them.
        remarks.add(new Remark("sheet " + other.name, "The sheet", List.of(other.name), false));
      } else {
        remarks.addAll(other.asRemarks());
        if (!other.isEmpty()) {
          draft.notes.add("Sheets with no table of tasks: %s.", name);
        }
      }
    }
    return new Workbook(texts.getOrDefault(chosen, ""), remarks);
  }

  private static List<Worksheet> worksheets(Path file, Draft draft) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      Archive archive = new Archive(zip, draft.source);
      if (!archive.has("content.xml") && !archive.has("[Content_Types].xml")) {
        throw new InputException(
            draft.source
                + ": this zip archive is not a workbook. Unpack it, and import the file in it.");
      }
      if (archive.hasPictures()) {
        draft.notes.add(
            Caveat.Kind.ASSUMED, "The workbook's pictures were taken to say nothing of timing.");
      }
      List<Worksheet> worksheets =
          archive.has("content.xml")
              ? new OpenDocumentCells(archive).read()
              : new ExcelBook(archive).read();
      worksheets.forEach(Worksheet::spreadMerges);
      return worksheets;
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // A damaged part can break any number, index or reference in it.
      throw new InputException(
          draft.source
              + ": the workbook is damaged, or not an .xlsx or .ods file. Save it again, or save the sheet as CSV.",
          e);
    }
  }

  private static Worksheet named(String wanted, List<Worksheet> worksheets, Draft draft) {
    List<String> names = worksheets.stream().map(worksheet -> worksheet.name).toList();
    return worksheets.stream()
        .filter(worksheet -> worksheet.name.equalsIgnoreCase(wanted))
        .findFirst()
        .or(
            () ->
                worksheets.stream()
                    .filter(g -> wanted.equals("" + (worksheets.indexOf(g) + 1)))
                    .findFirst())
        .orElseThrow(() -> Names.unknown("sheet", wanted, names).at(draft.source));
  }

  private static Worksheet only(List<Worksheet> choices, Draft draft) {
    if (choices.isEmpty()) {
      throw new InputException(
          draft.source + ": the workbook has no sheet with anything in it. Check the path.");
    }
    if (choices.size() > 1) {
      throw new MissingOption(
          "%s: the tasks may be in any of the sheets %s. Choose one with --sheet NAME."
              .formatted(
                  draft.source,
                  choices.stream()
                      .limit(12)
                      .map(worksheet -> Text.quote(worksheet.name))
                      .collect(Collectors.joining(", "))),
          "sheet",
          choices.get(0).name);
    }
    return choices.get(0);
  }
}
