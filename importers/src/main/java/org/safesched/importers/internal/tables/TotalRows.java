package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;

/**
 * Tells rows of totals from tasks. To drop a task could make a system seem schedulable, so a row
 * that might be either stays a task: in a textbook, 3 ms in 30 may well follow 1 in 10 and 2 in 20.
 */
final class TotalRows {
  private static final Pattern WORD =
      Pattern.compile(
          "(?iu)\\W*(grand |sub-?|zwischen|gesamt|sous-)?(total[es]?|totaa?l|totalt|totaux|sum|summe"
              + "|summa|suma|somme|somma|soma|som|gesamt|insgesamt|overall|razem|celkem|spolu|ukupno"
              + "|toplam|jumlah|i alt|yhteens\u00E4|\u00F6sszesen|t\u1ED5ng|\u03A3|\u2211"
              + "|\u03C3\u03CD\u03BD\u03BF\u03BB\u03BF|\u0438\u0442\u043E\u0433\u043E"
              + "|\u0432\u0441\u0435\u0433\u043E|\u0441\u0443\u043C\u043C\u0430|\u0440\u0430\u0437\u043E\u043C"
              + "|[\u5408\u603B\u7E3D\u7DCF\u5C0F][\u8BA1\u8A08]|[\uD569\uCD1D]\uACC4"
              + "|\u0627\u0644\u0645\u062C\u0645\u0648\u0639|\u0915\u0941\u0932)(?![\\p{L}_]).*");

  /** These are words for a total, and as likely the name of a task. */
  private static final Pattern ALSO_A_NAME = Pattern.compile("(?i)su?o?ma?|overall");

  /** Figures that people put under a table, and that follow from its rows. */
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(total |cpu |processor )*utili[sz]ation.{0,6}|(total|cpu) load.{0,6}|hyper.?period.{0,12}");

  /** A total is often shown with fewer digits than its terms. */
  private static final double TOLERANCE = 0.005;

  private final List<RealTask> before = new ArrayList<>();
  private final Notes notes;
  private int sinceTotal;

  TotalRows(Notes notes) {
    this.notes = notes;
  }

  /** Returns whether a label says "total", in one of some twenty languages. */
  static boolean isWord(String label) {
    return label.length() < 80 && WORD.matcher(label).matches();
  }

  static boolean isSummary(String label) {
    return label.length() < 80 && SUMMARY.matcher(label).matches();
  }

  /**
   * Returns whether a row is left out, as the total of those before it or of those since the last
   * total. Unless both its label and its sum show that, the verdict is withheld.
   *
   * @param unnamed whether its name is empty, in a table that has names
   * @param needsPeriod whether a row with no period could not be a task anyway
   */
  boolean isTotal(RealTask row, long line, boolean unnamed, boolean needsPeriod) {
    boolean labelled = isWord(row.name);
    boolean plain =
        labelled && !ALSO_A_NAME.matcher(row.name).matches() && !row.name.strip().contains(" ");
    for (List<RealTask> terms : List.of(before, before.subList(sinceTotal, before.size()))) {
      if (terms.size() < (labelled ? 1 : 2) || !isSum(terms, row)) {
        continue;
      }
      double periods =
          terms.stream().mapToDouble(t -> t.gaps == null ? 0 : t.gaps.least().doubleValue()).sum();
      double rates = terms.stream().mapToDouble(t -> t.gaps == null ? 0 : 1 / t.gaps.mean()).sum();
      boolean summed =
          row.gaps != null
              && (near(periods, row.gaps.least()) || near(1 / rates, row.gaps.least()));
      if (labelled || (row.gaps == null ? unnamed || needsPeriod : unnamed && summed)) {
        boolean sure =
            labelled ? plain || row.gaps == null || (summed && terms.size() > 1) : unnamed;
        if (!sure) {
          doubt(
              row,
              line,
              "It may be a total or a task. Name it \"Total\", or else give it a period and another name.");
        }
        sinceTotal = before.size();
        return true;
      }
      if (summed) {
        notes.add(
            "Read as tasks, although they may be totals: %s. --skip leaves one out.", row.quoted());
      }
    }
    if (labelled && row.gaps == null && needsPeriod) {
      doubt(row, line, "It is not the sum of the rows above. If it is a task, give it a period.");
      return true;
    }
    before.add(row);
    return false;
  }

  /** A spreadsheet's sum passes over the cells that hold a range or a distribution. */
  private static boolean isSum(List<RealTask> terms, RealTask row) {
    double all = 0;
    double fixed = 0;
    for (RealTask term : terms) {
      all += term.computation.greatest().doubleValue();
      fixed += term.computation.weights().size() == 1 ? term.computation.mean() : 0;
    }
    return near(all, row.computation.greatest()) || near(fixed, row.computation.greatest());
  }

  private void doubt(RealTask row, long line, String remedy) {
    notes.unread("line " + line, "Line %s, %s,".formatted(line, row.quoted()), remedy);
  }

  private static boolean near(double sum, BigDecimal stated) {
    return Math.abs(sum - stated.doubleValue()) <= TOLERANCE * stated.doubleValue();
  }
}
