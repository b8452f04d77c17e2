package org.safesched.importers.internal.workbooks;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.safesched.importers.internal.workbooks.ExcelText.Run;
import org.xml.sax.Attributes;

/** Follows the relationships between the parts of an Excel workbook (ECMA-376, parts 1 and 2). */
final class ExcelBook {
  private record Link(String type, String part) {}

  final Archive archive;
  final ExcelStyles styles;
  final List<Run> strings = new ArrayList<>();

  /** Whether its writer calculated nothing, so that a formula's 0 only fills the place. */
  boolean uncalculated;

  /** Whether formulas are calculated only on request, and not on saving. */
  boolean stale;

  ExcelBook(Archive archive) {
    this.archive = archive;
    styles = new ExcelStyles(archive);
  }

  /** Returns the sheets in their order. */
  List<Worksheet> read() throws IOException {
    String main =
        links("").values().stream()
            .filter(link -> link.type.equals("officeDocument"))
            .map(Link::part)
            .findFirst()
            .orElse("xl/workbook.xml");
    if (!main.endsWith(".xml")) {
      throw new IOException("a binary workbook");
    }
    Map<String, Link> links = links(main);
    for (Link link : links.values()) {
      if (link.type.equals("styles") && archive.has(link.part)) {
        archive.read(link.part, styles);
      } else if (link.type.equals("sharedStrings") && archive.has(link.part)) {
        texts(link.part, "si", (place, run) -> strings.add(run));
      }
    }
    Map<String, String> sheets = new LinkedHashMap<>();
    elements(
        main,
        (name, attributes) -> {
          if (name.equals("sheet")) {
            sheets.put(
                PartHandler.attribute(attributes, "id"), PartHandler.attribute(attributes, "name"));
          } else if (name.equals("calcPr")) {
            uncalculated = PartHandler.isSet(attributes, "fullCalcOnLoad");
            stale =
                PartHandler.attribute(attributes, "calcMode").equals("manual")
                    && PartHandler.attribute(attributes, "calcOnSave").matches("0|false");
          }
        });
    List<Worksheet> worksheets = new ArrayList<>();
    for (var sheet : sheets.entrySet()) {
      worksheets.add(
          sheet(sheet.getValue(), Objects.requireNonNull(links.get(sheet.getKey())).part));
    }
    return worksheets;
  }

  private Worksheet sheet(String name, String part) throws IOException {
    Worksheet worksheet = new Worksheet(name, archive);
    archive.read(part, new ExcelCells(this, worksheet));
    // A threaded comment has a plain copy, which starts with a notice from Excel.
    Map<String, String> comments = new LinkedHashMap<>();
    Map<String, String> threads = new LinkedHashMap<>();
    for (Link link : links(part).values()) {
      switch (link.type) {
        case "comments" -> texts(link.part, "comment", (at, run) -> comments.put(at, run.text()));
        case "threadedComment" ->
            texts(
                link.part,
                "threadedComment",
                (at, run) -> threads.merge(at, run.text() + " ", String::concat));
        case "drawing" ->
            texts(link.part, "txBody", (at, run) -> worksheet.aside("text box", run.text()));
        default -> {}
      }
    }
    comments.putAll(threads);
    comments.forEach((at, text) -> worksheet.comment(ExcelCells.place(at), text));
    return worksheet;
  }

  /** Returns what a part links to within the archive, by each link's id. */
  private Map<String, Link> links(String part) throws IOException {
    int slash = part.lastIndexOf('/') + 1;
    String list = part.substring(0, slash) + "_rels/" + part.substring(slash) + ".rels";
    Map<String, Link> links = new LinkedHashMap<>();
    if (archive.has(list)) {
      elements(
          list,
          (name, attributes) -> {
            if (name.equals("Relationship")
                && !PartHandler.attribute(attributes, "TargetMode").equals("External")) {
              String type = PartHandler.attribute(attributes, "Type");
              String target = PartHandler.attribute(attributes, "Target").replace(" ", "%20");
              URI base = URI.create("/" + part.replace(" ", "%20"));
              links.put(
                  PartHandler.attribute(attributes, "Id"),
                  new Link(
                      type.substring(type.lastIndexOf('/') + 1),
                      base.resolve(target).getPath().substring(1)));
            }
          });
    }
    return links;
  }

  private void elements(String part, BiConsumer<String, Attributes> listener) throws IOException {
    archive.read(
        part,
        new PartHandler(archive) {
          @Override
          void start(String name, Attributes attributes, String before) {
            listener.accept(name, attributes);
          }
        });
  }

  /** Hands over the text in each element of a name, with the cell that it refers to, if any. */
  private void texts(String part, String element, BiConsumer<String, Run> listener)
      throws IOException {
    archive.read(
        part,
        new PartHandler(archive) {
          private final ExcelText text = new ExcelText();
          private String place = "";

          @Override
          void start(String name, Attributes attributes, String before) {
            place = name.equals(element) ? attribute(attributes, "ref") : place;
            text.start(name, attributes);
          }

          @Override
          void end(String name, String before) {
            text.end(name, before);
            if (name.equals(element)) {
              archive.spend(1);
              listener.accept(place, text.take());
            }
          }
        });
  }
}
