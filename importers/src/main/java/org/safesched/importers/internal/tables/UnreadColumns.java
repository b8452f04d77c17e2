package org.safesched.importers.internal.tables;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.tables.Rows.Row;

/**
 * Watches the parts of a table that are not read, and withholds the verdict if one may bear on
 * timing. The doubt is on the safe side: any number counts, unless its heading shows it harmless.
 */
final class UnreadColumns {
  private static final Pattern COMMENTARY =
      Pattern.compile(
          "owners?|comments?|descriptions?|descr?|notes?|remarks?|authors?|team|contact|purpose"
              + "|summary|details?|rationale|responsible|maintainer|reviewer|date|ticket|url|file"
              + "|kommentar|beschreibung|bemerkung(en)?|commentaires?|comentarios?|descripcion");
  private static final Pattern NOT_A_TIME =
      Pattern.compile(
          "id|nr|no|num|number|index|idx|row|unnamed|0|seq|pid|tid|u|util|utili[sz]ation|load|usage"
              + "|percent|pct|stack|memory|mem|ram|rom|flash|heap|size|bytes|words|[km]i?b|power"
              + "|mw|energy|version|revision|asil|sil|dal|misses|missed|overruns|task|cpu|of|in");
  private static final Pattern TIES_TASKS =
      Pattern.compile(
          "block(ing|ed|s)?|resources?|locks?|locking|mutex(es)?|semaphores?|critical|shared|after"
              + "|before|pred(ecessors?)?|succ(essors?)?|depend\\w*|deps?|preced\\w*|chain|fixed"
              + "|trigger\\w*|suspen\\w*|(non|un)?pre?empt\\w*|empt\\w*|(un)?interrupt\\w*|atomic"
              + "|exclu\\w*|cooperative|isr|irq|waits?|latency|delay|response|overhead|timeout|due");
  private static final Pattern NO_VALUE =
      Pattern.compile("(?i)[-+0.,\\s]*+(%|[mun\u00B5\u03BC]?s)?|no|n|false|\\[]|\\{}");
  private static final Pattern NUMERIC =
      Pattern.compile(
          "(?i)(?!\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]20\\d\\d)\\P{L}*\\d\\P{L}*(e[-+]?\\d+)?\\s*(\\p{L}{1,12})?\\W*");
  private static final Pattern TIME_IN_TEXT =
      Pattern.compile(
          "(?i)\\d\\s?([mun\u00B5\u03BC]?s(ec)?|(milli|micro|nano)?seconds?|k?hz|ticks?|cycles)\\b"
              + "|non.?pre.?empt|cooperative");
  private static final Pattern TIMING_REMARK =
      Pattern.compile(
          "(?i)(switch|overhead|jitter|deadline|blocking|latency|interrupt)\\D{0,30}[:=,;\\t]\\s*0*\\.?0*[1-9]"
              + "|non.?pre.?empt|cooperative");

  /** What a column must hold to withhold the verdict. Its heading decides which. */
  private enum Sign {
    /** The heading speaks of time, or of ties between tasks. */
    ANY_VALUE,
    /** The heading says nothing. */
    NUMBER_OR_TIME,
    /** The heading is in part that of a comment, whose text may mention times. */
    NUMBER,
    /** The heading is that of a size, a count or a share. */
    TIME,
    NOTHING
  }

  /** A column still to be judged, and the first of its values. */
  private record Watched(int index, Heading heading, Sign sign, Set<String> values) {}

  private final Draft draft;
  private final List<Watched> watched = new ArrayList<>();
  private final boolean mayNameTasks;
  private long rows;

  /** Starts to watch nothing. In a trace with no names, text that varies may name its tasks. */
  UnreadColumns(Draft draft, boolean mayNameTasks) {
    this.draft = draft;
    this.mayNameTasks = mayNameTasks;
  }

  /** Watches a column, unless its heading shows that it is harmless. */
  void watch(int index, Heading heading) {
    Sign sign = sign(heading);
    if (sign != Sign.NOTHING) {
      watched.add(new Watched(index, heading, sign, new HashSet<>()));
    }
  }

  private static Sign sign(Heading heading) {
    Column column = heading.column();
    if (column != null) {
      return switch (column) {
        case NAME, JOBS, KIND, TYPE, PRIORITY -> Sign.NOTHING;
        case JOB -> heading.stem().equals("instance") ? Sign.NUMBER_OR_TIME : Sign.NOTHING;
        default -> Sign.ANY_VALUE;
      };
    }
    String text = heading.text();
    List<String> words = text.length() > 200 ? List.of() : Vocabulary.words(text);
    boolean commentary = words.stream().anyMatch(COMMENTARY.asMatchPredicate());
    if (!words.isEmpty()
        && words.stream()
            .allMatch(COMMENTARY.asMatchPredicate().or(NOT_A_TIME.asMatchPredicate()))) {
      return commentary ? Sign.NOTHING : Sign.TIME;
    }
    if (text.matches("(?i)#|deadline misses|(stack|size|memory|ram)[ a-z]*[(\\[]b[)\\]]")) {
      return Sign.TIME;
    }
    if (!heading.unit().isEmpty()
        || Vocabulary.speaksOfTime(words)
        || words.stream().anyMatch(TIES_TASKS.asMatchPredicate())) {
      return Sign.ANY_VALUE;
    }
    return commentary ? Sign.NUMBER : Sign.NUMBER_OR_TIME;
  }

  /** Looks at a row of data. */
  void see(Row row) {
    rows++;
    if (!watched.isEmpty()) {
      watched.removeIf(column -> counts(column, row));
    }
  }

  /** Looks at a title, a caption or a comment, which may state a time that holds for all tasks. */
  void seeRemark(Row row) {
    String text = String.join(",", row.cells());
    // A label and a number are a setting, or a row of another table.
    boolean setting =
        !row.commented()
            && sign(Heading.of(row.cell(0), Map.of())).compareTo(Sign.NUMBER_OR_TIME) <= 0
            && row.cells().stream()
                .skip(1)
                .anyMatch(cell -> isNumber(cell) && !NO_VALUE.matcher(cell).matches());
    if (setting || TIMING_REMARK.matcher(text).find()) {
      draft.notes.unread(
          "line " + row.line(), "Line %s, %s,".formatted(row.line(), Text.quote(text)), "");
    }
  }

  /** Names the columns that turned out to hold nothing of concern. */
  void finish() {
    for (Watched column : watched) {
      if (!column.heading.text().isEmpty()) {
        draft.notes.add(
            "Columns that hold no times, and were not read: %s.",
            Text.quote(column.heading.text()));
      }
    }
    watched.clear();
  }

  private static boolean isNumber(String cell) {
    return cell.length() < 200 && NUMERIC.matcher(cell).matches();
  }

  private boolean counts(Watched column, Row row) {
    String cell = Text.narrow(row.cell(column.index));
    String heading = column.heading.text();
    // A data frame's index has no heading, and counts the rows.
    boolean rowNumber =
        heading.isEmpty()
            && column.index == 0
            && (cell.equals("" + rows) || cell.equals("" + (rows - 1)));
    if (rowNumber || Sheet.isNothing(cell) || NO_VALUE.matcher(cell).matches()) {
      return false;
    }
    boolean counts =
        switch (column.sign) {
          case ANY_VALUE -> true;
          case NUMBER -> isNumber(cell);
          case TIME -> TIME_IN_TEXT.matcher(cell).find();
          default ->
              isNumber(cell)
                  || TIME_IN_TEXT.matcher(cell).find()
                  || (mayNameTasks && column.values.add(cell) && column.values.size() > 1);
        };
    if (counts) {
      boolean named = !Notes.squash(heading).isEmpty() && heading.length() <= 80;
      draft.notes.unread(
          named ? heading : "column " + (column.index + 1),
          "The column " + (named ? Text.quote(heading) : "at position " + (column.index + 1)),
          "Say what it holds with --column ROLE=HEADING, or add its time to the computation times.");
    }
    return counts;
  }
}
