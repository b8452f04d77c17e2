package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.MissingOption;
import org.xml.sax.InputSource;

/** Turns one sheet of an Excel or OpenDocument workbook into delimited text. */
public final class Workbook {
  /** The most bytes that the parts of a workbook may unpack to, pictures aside. */
  private static final long MOST_BYTES = 32_000_000;

  private static final int MOST_PARTS = 10_000;
  private static final Pattern LITERAL = Pattern.compile("\"([^\"]*)\"|\\\\(.)");
  private static final Pattern DATE = Pattern.compile("(?i)yy|dd|mmm|d[-/.]m|m[-/.]d|h:m|m:s");

  private final String source;
  private final SheetTexts sheets;

  private Workbook(String source) {
    this.source = source;
    sheets = new SheetTexts(source);
  }

  /** Returns whether a file is a zip archive, as a workbook is. */
  public static boolean isZip(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
    }
  }

  /** Returns the sheet that the user named, or else the only one that holds times. */
  public static String read(Path file, Draft draft) throws IOException {
    Workbook book = new Workbook(draft.source);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      book.checkSize(zip);
      ZipEntry content = zip.getEntry("content.xml");
      if (content != null) {
        new OpenDocumentCells(draft.source, book.sheets)
            .parse(new InputSource(zip.getInputStream(content)));
      } else if (zip.getEntry("[Content_Types].xml") != null) {
        book.readExcel(file);
      } else {
        throw new InputException(
            draft.source
                + ": this zip archive is not a workbook. Unpack it, and import the file in it.");
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library throws unchecked exceptions of many kinds at a damaged part.
      throw new InputException(
          draft.source
              + ": the workbook is damaged, or not an .xlsx or .ods file. Save it again, or save the sheet as CSV.",
          e);
    }
    return book.choose(draft);
  }

  /**
   * Counts what the parts really unpack to, since the sizes that an archive states can be false.
   */
  private void checkSize(ZipFile zip) throws IOException {
    long bytes = zip.size() > MOST_PARTS ? Long.MAX_VALUE : 0;
    byte[] buffer = new byte[1 << 16];
    for (var parts = zip.entries(); parts.hasMoreElements() && bytes <= MOST_BYTES; ) {
      try (InputStream in = zip.getInputStream(parts.nextElement())) {
        int count = in.readNBytes(buffer, 0, buffer.length);
        String start = new String(buffer, 0, count, StandardCharsets.ISO_8859_1).replace("\0", "");
        if (start.startsWith("\211PNG") || start.startsWith("\377\330\377")) {
          bytes += count;
          continue;
        }
        if (start.contains("<!DOCTYPE")) {
          throw new InputException(
              source
                  + ": a DOCTYPE is not read, since it can load other files. Save the workbook again.");
        }
        for (; count > 0 && bytes <= MOST_BYTES; count = in.read(buffer)) {
          bytes += count;
        }
      }
    }
    if (bytes > MOST_BYTES) {
      throw new InputException(
          "%s: the workbook unpacks past the limit of %s bytes. Save the sheet as CSV."
              .formatted(source, MOST_BYTES));
    }
  }

  private void readExcel(Path file) throws IOException {
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
      for (var sheet : book.getSheets().toList()) {
        sheets.start(sheet.getName());
        try (var rows = sheet.openStream()) {
          rows.forEach(
              row ->
                  sheets.add(
                      row.getRowNum() > 0 ? row.getRowNum() : sheets.lastRow() + 1,
                      row.stream().map(Workbook::text).toList()));
        }
      }
    }
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getType() == CellType.EMPTY) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      String format = Objects.requireNonNullElse(cell.getDataFormatString(), "").split(";", -1)[0];
      String shown =
          LITERAL
              .matcher(format)
              .results()
              .map(m -> m.group(m.group(1) != null ? 1 : 2))
              .collect(Collectors.joining());
      String code = LITERAL.matcher(format).replaceAll("");
      // A spreadsheet takes "1/2/5" for a date, whose number must not pass for a time.
      return DATE.matcher(code).find()
          ? SheetTexts.DATE
          : code.contains("%")
              ? SheetTexts.number(number.movePointRight(2), "") + "%"
              : SheetTexts.number(number, shown);
    }
    String text =
        value == null ? Objects.requireNonNullElse(cell.getRawValue(), "") : value.toString();
    // A formula that was never calculated must not pass for an empty cell.
    return value == null && text.isEmpty() && cell.getFormula() != null
        ? "=" + cell.getFormula()
        : text;
  }

  private String choose(Draft draft) throws IOException {
    Map<String, String> all = sheets.all();
    Optional<String> wanted = draft.options.get("sheet");
    if (wanted.isPresent()) {
      List<String> names = List.copyOf(all.keySet());
      for (int i = 0; i < 2 * names.size(); i++) {
        String name = names.get(i % names.size());
        if (i < names.size()
            ? name.equalsIgnoreCase(wanted.get())
            : wanted.get().equals("" + (i % names.size() + 1))) {
          return all.getOrDefault(name, "");
        }
      }
      throw Names.unknown("sheet", wanted.get(), names).at(source);
    }
    List<String> filled =
        all.keySet().stream().filter(name -> !all.getOrDefault(name, "").isBlank()).toList();
    List<String> timed = new ArrayList<>();
    for (String name : filled) {
      String text = all.getOrDefault(name, "");
      if (filled.size() == 1
          || Sheet.timeColumns(text.substring(0, Math.min(text.length(), 4096))) > 0) {
        timed.add(name);
      }
    }
    if (filled.isEmpty()) {
      throw new InputException(
          source + ": the workbook has no sheet with anything in it. Check the path.");
    }
    if (timed.size() != 1) {
      List<String> choices = timed.isEmpty() ? filled : timed;
      throw new MissingOption(
          "%s: the tasks may be in any of the sheets %s. Choose one with --sheet NAME."
              .formatted(
                  source,
                  choices.stream().limit(12).map(Text::quote).collect(Collectors.joining(", "))),
          "sheet",
          choices.get(0));
    }
    filled.stream()
        .filter(name -> !timed.contains(name))
        .forEach(
            name ->
                draft.notes.add("Sheets with no table of times, not read: %s.", Text.quote(name)));
    return all.getOrDefault(timed.get(0), "");
  }
}
