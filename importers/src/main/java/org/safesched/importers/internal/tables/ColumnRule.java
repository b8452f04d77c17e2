package org.safesched.importers.internal.tables;

import java.util.List;
import java.util.regex.Pattern;

/** What a cell that no reader took may hold and still be harmless. Its heading decides which. */
enum ColumnRule {
  /** Nothing at all: under "Slack" or "May be preempted", even 0 or "no" is a demand. */
  EMPTY,
  /** Zero or "no": the heading speaks of time, of ties between tasks, or of budgets. */
  ZERO,
  /** The number 1: the heading counts jobs or copies. */
  ONE,
  /** One value for all rows: the heading names machines or modes, each with its own tasks. */
  CONSTANT,
  /** Prose, but no number, no "yes" and no other task's name: the heading is not understood. */
  WORDS,
  /** Prose, but no bare number, which may have slipped in from the column before. */
  COMMENT,
  /** A share of the CPU that the row's times account for. */
  SHARE,
  /** Prose and numbers: the heading is that of a size, an index, a person or a date. */
  LABEL,
  /** Any identifier: the heading is that of one more name. */
  NAME;

  private static final int LONGEST_HEADING = 200;
  private static final Pattern COMMENTARY =
      Pattern.compile(
          "comments?|descriptions?|descr?|notes?|remarks?|purpose|summary|details?|rationale|review"
              + "|kommentar|beschreibung|bemerkung(en)?|commentaires?|comentarios?|descripcion");
  private static final Pattern LABELS =
      Pattern.compile(
          "owners?|authors?|team|contact|responsible|maintainer|reviewer|date|ticket|url|file|id|nr"
              + "|no|index|idx|row|unnamed|0|seq|pid|tid|stack|memory|mem|ram|rom|flash|heap|size"
              + "|bytes|words|[km]i?b|power|mw|energy|version|rev|revision|asil|sil|dal|misses|missed"
              + "|overruns|status|enabled|active|implemented|done|tested|verified|reviewed|schedulable"
              + "|colou?r|project|page|updated|modified|usage|approved|checked|lines|code|s?loc"
              + "|commit|sha|hash|document|doc");
  private static final Pattern SHARES =
      Pattern.compile("u|ui|util|utili[sz]ation|load|usage|percent|pct|share");
  private static final Pattern FILLER =
      Pattern.compile("task|cpu|of|in|by|last|total|requirement|req");
  private static final Pattern COUNTS =
      Pattern.compile("jobs|tasks|threads|instances|copies|count|quantity|qty|multiplicity|burst");
  private static final Pattern MACHINES =
      Pattern.compile("node|ecu|mcu|host|board|device|machine|cluster|domain|group|mode|scenario");
  private static final Pattern DEMANDS =
      Pattern.compile(
          "(non|un)?pre?empt\\w*|empt\\w*|(un)?interrupt[ai]ble|interrupted|slack|laxity|latency"
              + "|allowed|toler\\w*|lateness|response|due|fixed|strict|exact|slot|dispatch|starts|startzeit");
  private static final Pattern TIES =
      Pattern.compile(
          "block(ing|ed|s)?|resources?|locks?|locking|mutex(es)?|semaphores?|critical|shared|after"
              + "|before|pred(ecessors?)?|succ(essors?)?|depend\\w*|deps?|preced\\w*|chain|trigger\\w*"
              + "|suspen\\w*|interrupts?|atomic|exclu\\w*|cooperative|isr|irq|waits?|delay|overhead"
              + "|uses|accesses|timeout");
  private static final Pattern GROUPS =
      Pattern.compile("components?|partitions?|servers?|vm|containers?|cgroups?|reservations?");

  static ColumnRule of(Heading heading) {
    Column column = heading.column();
    List<String> words =
        heading.text().length() > LONGEST_HEADING ? List.of() : Vocabulary.words(heading.text());
    if (heading.unit().isEmpty()
        && !words.isEmpty()
        && all(words, COUNTS, FILLER)
        && any(words, COUNTS)) {
      return ONE;
    }
    if (column != null) {
      return switch (column) {
        case NAME -> NAME;
        case JOBS, KIND, TYPE, CONTEXT, PRIORITY -> LABEL;
        case BURST -> ONE;
        case JOB -> heading.stem().equals("instance") ? WORDS : NAME;
        case PREEMPTIVE, DEADLINE, ABSOLUTE_DEADLINE, FIXED_START, SHORTEST_GAP -> EMPTY;
        default -> ZERO;
      };
    }
    if (heading.text().matches("(?i)c ?/ ?t")
        || (any(words, SHARES) && all(words, SHARES, FILLER))) {
      return SHARE;
    }
    if (heading
            .text()
            .matches(
                "(?i)#|deadline misses|(stack|size|memory|ram|rom|flash|heap)[ _a-z]*[ _(\\[]([kmg]i?)?b[)\\]]?")
        || (any(words, LABELS) && all(words, LABELS, FILLER))
        || (words.size() == 2
            && words.get(1).matches("num|number")
            && words.get(0).matches("task|row"))) {
      return LABEL;
    }
    if (any(words, DEMANDS)) {
      return EMPTY;
    }
    if (!heading.unit().isEmpty()
        || Vocabulary.speaksOfTime(words)
        || any(words, TIES)
        || any(words, GROUPS)) {
      return ZERO;
    }
    if (words.contains("priority") && !words.contains("ceiling")) {
      return LABEL;
    }
    return any(words, COMMENTARY) ? COMMENT : any(words, MACHINES) ? CONSTANT : WORDS;
  }

  /** Returns whether a heading sorts tasks into groups, which may have budgets of their own. */
  static boolean namesGroups(Heading heading) {
    return any(Vocabulary.words(heading.text()), GROUPS);
  }

  private static boolean any(List<String> words, Pattern kind) {
    return words.stream().anyMatch(kind.asMatchPredicate());
  }

  private static boolean all(List<String> words, Pattern kind, Pattern otherKind) {
    return words.stream().allMatch(kind.asMatchPredicate().or(otherKind.asMatchPredicate()));
  }
}
