package org.safesched.importers.internal;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.Lines;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.models.AmaltheaReader;
import org.safesched.importers.internal.models.ArduPilotReader;
import org.safesched.importers.internal.models.BetaflightReader;
import org.safesched.importers.internal.models.RtAppReader;
import org.safesched.importers.internal.models.SimsoReader;
import org.safesched.importers.internal.models.SystemFileReader;
import org.safesched.importers.internal.tables.JobRows;
import org.safesched.importers.internal.tables.Remark;
import org.safesched.importers.internal.tables.Sheet;
import org.safesched.importers.internal.tables.TableReader;
import org.safesched.importers.internal.traces.BtfReader;
import org.safesched.importers.internal.traces.FtraceReader;
import org.safesched.importers.internal.traces.JobReader;
import org.safesched.importers.internal.traces.RtAppLogReader;
import org.safesched.importers.internal.traces.TimehistReader;
import org.safesched.importers.internal.traces.TraceFit;
import org.safesched.importers.internal.workbooks.Workbook;

/** A file opened for importing, whose format is known. */
final class Input implements Closeable {
  /** A format that is known and not read. */
  static final class Unsupported extends InputException {
    private static final long serialVersionUID = 1;

    Unsupported(String message) {
      super(message);
    }
  }

  final Format format;

  private final Path file;
  private final Draft draft;
  private final BufferedReader in;
  private final @Nullable Sheet sheet;

  private Input(Path file, BufferedReader in, List<Remark> remarks, Draft draft)
      throws IOException {
    this.file = file;
    this.in = in;
    this.draft = draft;
    String head = head(in);
    Optional<Format> named = draft.options.get("format").map(Format::named);
    boolean recognisable = named.isEmpty() && !Workbook.isZip(file);
    Optional<Format> known = recognisable ? Format.of(head) : named;
    if (recognisable && known.filter(found -> found != Format.SIMSO).isEmpty()) {
      Format.refuseOthers(head, draft.source);
    }
    boolean delimited =
        known.isEmpty() || known.get() == Format.TABLE || known.get() == Format.TRACE;
    Sheet table = delimited ? new Sheet(in, head, remarks, draft) : null;
    sheet = table;
    format =
        known.orElseGet(
            () -> Objects.requireNonNull(table).looksLikeTrace() ? Format.TRACE : Format.TABLE);
  }

  static Input open(Path file, Draft draft) throws IOException {
    if (Workbook.isZip(file)) {
      Workbook book = Workbook.read(file, draft);
      return new Input(
          file, new BufferedReader(new StringReader(book.text())), book.remarks(), draft);
    }
    BufferedReader in = text(file, draft);
    try {
      return new Input(file, in, List.of(), draft);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Returns whether a file is in another format than our own, as far as its start shows. */
  static boolean isForeign(Path file) throws IOException {
    if (Workbook.isZip(file)) {
      return true;
    }
    try (BufferedReader in = text(file, new Draft(file.toString(), ImportOptions.NONE))) {
      String head = head(in);
      Optional<Format> format = Format.of(head);
      if (format.isEmpty()) {
        Format.refuseOthers(head, file.toString());
      }
      // A damaged system file has keys where a table has headings.
      return format.isPresent()
          ? format.get() != Format.SYSTEM
          : Sheet.timeColumns(head) > 0
              && !Pattern.compile("(?i)\\b(computation|interarrival)\"? *:").matcher(head).find();
    }
  }

  private static BufferedReader text(Path file, Draft draft) throws IOException {
    if (draft.options.get("sheet").isPresent()) {
      draft.notes.add("--sheet was not used, since the file is not a workbook.");
    }
    if (Files.isRegularFile(file)) {
      try (InputStream bytes = Files.newInputStream(file)) {
        String magic = new String(bytes.readNBytes(10), StandardCharsets.ISO_8859_1);
        Format.refuseOthers(magic, draft.source);
      }
    }
    return Text.open(
        file, draft.options.get("encoding").map(Input::charset).orElse(null), draft.notes::add);
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--encoding %s is not known. Name one such as UTF-8 or Shift_JIS."
              .formatted(Text.quote(name)),
          e);
    }
  }

  /** Returns the first whole lines of a file, and leaves them to be read again. */
  private static String head(BufferedReader in) throws IOException {
    char[] head = new char[Documents.MAX_TOKEN + 1];
    in.mark(head.length + 1);
    int length = 0;
    for (int count = 0; count >= 0 && length < head.length; ) {
      count = in.read(head, length, head.length - length);
      length += Math.max(0, count);
    }
    in.reset();
    String text = new String(head, 0, length);
    int end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    return Lines.plain(length == head.length && end > 0 ? text.substring(0, end) : text);
  }

  /** Returns all of a file that is read whole. */
  private String text() throws IOException {
    return Text.read(in, draft.source);
  }

  /** Returns the tasks. Those of a trace have distributions only if there is a tick. */
  List<RealTask> tasks(@Nullable BigDecimal tick) throws IOException {
    if (format.isTrace()) {
      return new TraceFit(draft, tick).read(jobs(), format.isOfMachine());
    }
    return switch (format) {
      case AMALTHEA -> new AmaltheaReader(text(), file, draft).read();
      case SYSTEM -> new SystemFileReader(text(), draft).read();
      case SIMSO -> new SimsoReader(text(), draft).read();
      case RT_APP -> new RtAppReader(text(), draft).read();
      case BETAFLIGHT -> new BetaflightReader(draft).read(Lines.plain(text()));
      case ARDUPILOT -> new ArduPilotReader(draft).read(Lines.plain(text()));
      default -> new TableReader(Objects.requireNonNull(sheet), draft).read();
    };
  }

  /** Returns the reader of a trace's jobs. */
  JobReader jobs() {
    return switch (format) {
      case TRACE -> new JobRows(Objects.requireNonNull(sheet), draft);
      case RT_APP_LOG -> new RtAppLogReader(in, draft);
      case TIMEHIST -> new TimehistReader(in, draft);
      case FTRACE -> new FtraceReader(in, draft);
      case BTF -> new BtfReader(in, draft);
      default ->
          throw new InputException(
              "%s: this is not a trace of jobs, but of the format %s. Give a file with a row for each job."
                  .formatted(draft.source, format));
    };
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
