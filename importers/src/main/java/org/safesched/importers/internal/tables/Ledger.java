package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Unit;

/**
 * Accounts for all of a table that no reader {@linkplain Row#take took}. Each such cell is harmless
 * by its {@link ColumnRule}, and each remark by the rule for {@link Prose}, or else it withholds
 * the verdict. So what a reader overlooks is reported, and never lost.
 */
final class Ledger {
  private static final int SHORT = 200;
  private static final Pattern ZERO =
      Pattern.compile(
          "(?i)[-+0.,\\s]*+%?|[0.,]++ ?[mun\u00B5\u03BC]?s|no|n|false|\\[]|\\{}|periodic|cyclic");
  private static final Pattern YES =
      Pattern.compile("(?i)yes|y|true|x|ja|oui|[\u2713\u2714\u2705]");
  private static final Pattern NUMERIC =
      Pattern.compile(
          "(?i)=.*|\\(a number.*|(?!\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]20\\d\\d|\\d\\d?:\\d\\d:\\d\\d$)"
              + "\\P{L}*\\d\\P{L}*(e[-+]?\\d+)?\\s*(\\p{L}{1,12})?\\W*");
  private static final Pattern OWN_RATE =
      Pattern.compile(
          "(?i)\\b(?:(\\d{1,9}(?:\\.\\d{1,9})?) ?(k?hz)|every (\\d{1,9}(?:\\.\\d{1,9})?) ?([mu]?s))\\b");
  private static final Pattern SHARE =
      Pattern.compile("\\d{1,9}([.,]\\d{1,30})?([eE]-\\d\\d?)? ?%?");
  private static final Pattern CRITICAL = Pattern.compile("(?i)\\b(hard|safety.critical|never)\\b");
  private static final Pattern NUMBERING = Pattern.compile("(?i)(#|n|no|nr|num|number)?\\.?( of)?");
  private static final Pattern PERSON =
      Pattern.compile("(?i)owner|author|contact|responsible|maintainer|reviewer");
  private static final Pattern INITIALS =
      Pattern.compile("(?!NP)[A-Z]{2}|(\\p{Lu}\\.|(Mr|Ms|Mrs|Dr)\\.?) \\p{Lu}\\p{Ll}+");
  private static final Pattern MEASURED = Pattern.compile("(?i)measured|observed|gemessen");

  /** One column, and what its cells have shown so far. */
  private static final class Account {
    final Heading heading;
    final ColumnRule rule;
    final boolean mayNumberRows;
    final boolean ofPeople;

    /** The first texts that were found harmless, each with the task of its row. */
    final Map<String, String> values = new HashMap<>();

    boolean read;
    boolean left;
    boolean closed;

    Account(Heading heading) {
      this.heading = heading;
      rule = ColumnRule.of(heading);
      mayNumberRows = NUMBERING.matcher(heading.text()).matches();
      ofPeople = PERSON.matcher(heading.text()).matches();
    }
  }

  /** In a trace with no names, text that varies may name its tasks. */
  boolean mayNameTasks;

  private final Notes notes;
  private final List<Account> accounts = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final Predicate<Unit> isUnitOfTable;

  /** Each is a label and a figure that may be the utilisation of all tasks. */
  private final List<Remark> shares = new ArrayList<>();

  private final int firstTime;
  private double load;
  private long rows;

  /** Opens an account for each column that the user did not set aside. */
  Ledger(Header header, Set<Integer> setAside, Predicate<Unit> isUnitOfTable, Notes notes) {
    this.notes = notes;
    this.isUnitOfTable = isUnitOfTable;
    firstTime = header.index(header.firstOf(Column.LONGEST, Column.COMPUTATION, Column.MEAN));
    for (int i = 0; i < header.cells().size(); i++) {
      accounts.add(new Account(header.heading(i)));
      accounts.get(i).closed = setAside.contains(i);
    }
  }

  /** Judges the cells of a row that were not taken. */
  void settle(Row row) {
    rows++;
    if (row.task != null) {
      names.add(row.task.name);
      load += load(row.task);
    }
    int width = Math.min(row.cells().size(), accounts.size());
    for (int i = 0; i < width; i++) {
      if (row.isTaken(i)) {
        accounts.get(i).read = true;
      } else {
        settle(row, i, row.cell(i));
      }
    }
    if (row.cells().size() > width) {
      settle(Remark.of(row, row.cells().subList(width, row.cells().size()), false));
    }
  }

  /** Judges a cell, or the part of one that its reader did not understand. */
  void settle(Row row, int index, String text) {
    Account account = accounts.get(index);
    if (account.closed || text.isEmpty()) {
      return;
    }
    account.left = true;
    String cell = Text.narrow(text);
    if (!isHarmless(index, cell, row)) {
      withhold(index, "%s at line %s".formatted(excerpt(cell), row.line()));
    }
  }

  private boolean isHarmless(int index, String cell, Row row) {
    Account account = accounts.get(index);
    String heading = account.heading.text();
    // OSEK calls a task that cannot be preempted "NON".
    if (cell.regionMatches(true, 0, "non", 0, 3)
        && cell.length() <= 4
        && account
            .heading
            .stem()
            .matches(cell.length() == 3 ? ".*(empt|sched|policy).*" : ".*empt.*")) {
      return false;
    }
    if (Sheet.isNothing(cell) || (account.ofPeople && INITIALS.matcher(cell).matches())) {
      return true;
    }
    if (account.mayNumberRows && isDigits(cell)) {
      // A data frame's index has no heading, and starts at 0.
      boolean inStep = cell.equals("" + rows) || cell.equals("" + (rows - 1));
      if (index == 0 && inStep) {
        return true;
      }
      // After the times, a number that is not its row's may count copies.
      if (index > firstTime && !heading.isEmpty() && row.task != null && !inStep) {
        return cell.matches("[01]");
      }
    }
    Optional<Unit> unit =
        cell.length() < 3 && account.rule != ColumnRule.NAME ? Unit.find(cell) : Optional.empty();
    if (unit.isPresent() && cell.equals(cell.toLowerCase(Locale.ROOT))) {
      return isUnitOfTable.test(unit.get());
    }
    return followsRule(account, cell, row);
  }

  private boolean followsRule(Account account, String cell, Row row) {
    RealTask task = row.task;
    return switch (account.rule) {
      case EMPTY -> false;
      case ZERO -> ZERO.matcher(cell).matches();
      case ONE -> cell.matches("1([.,]0+)?");
      case CONSTANT -> isHarmlessText(account, cell, row) && account.values.size() == 1;
      case WORDS ->
          ZERO.matcher(cell).matches()
              || (!isNumber(cell)
                  && !YES.matcher(cell).matches()
                  && isHarmlessText(account, cell, row)
                  && !(mayNameTasks && account.values.size() > 1));
      case COMMENT ->
          ZERO.matcher(cell).matches()
              || (!cell.matches("[\\d.,]+") && isHarmlessText(account, cell, row));
      case SHARE ->
          SHARE.matcher(cell).matches()
              ? task == null || isShare(cell, account.heading.text(), load(task))
              : cell.startsWith("=") || isHarmlessText(account, cell, row);
      case LABEL -> isDigits(cell) || isHarmlessText(account, cell, row);
      case NAME ->
          isDigits(cell)
              || (cell.contains(" ")
                  ? isHarmlessText(account, cell, row)
                  : task == null || task.interrupt || !Prose.bearsAsName(cell));
    };
  }

  private static boolean isHarmlessText(Account account, String cell, Row row) {
    RealTask task = row.task;
    if (task == null && account.values.containsKey(cell)) {
      return true;
    }
    if (account.values.size() <= Structure.MAX_TASKS) {
      account.values.merge(cell, task == null ? "" : task.name, (first, second) -> "");
    }
    return task == null
        ? !Prose.bearsOnTiming(cell)
        : !Prose.bearsOnTiming(withoutOwnRate(cell, task))
            && (task.hard || !CRITICAL.matcher(cell).find());
  }

  /** "The 100 Hz loop" only repeats its row, if that has a period of 10 ms. */
  private static String withoutOwnRate(String cell, RealTask task) {
    Matcher said = OWN_RATE.matcher(cell);
    if (task.gaps == null || !said.find()) {
      return cell;
    }
    int first = said.group(1) != null ? 1 : 3;
    double size = Unit.of(said.group(first + 1)).size.doubleValue();
    double amount = Double.parseDouble(said.group(first)) * size;
    double ratio = (first == 1 ? 1 / amount : amount) / task.gaps.least().doubleValue();
    return Math.abs(ratio - 1) < 1e-9 ? said.replaceFirst(" ") : cell;
  }

  private static double load(RealTask task) {
    return task.gaps == null
        ? Double.POSITIVE_INFINITY
        : task.computation.greatest().doubleValue() / task.gaps.least().doubleValue();
  }

  /** A greater share than the times give shows that they were misread, or leave work out. */
  private static boolean isShare(String cell, String label, double load) {
    BigDecimal stated = new BigDecimal(cell.replace(',', '.').replaceAll("[ %]", ""));
    double least = stated.doubleValue() - stated.ulp().doubleValue() / 2;
    // With no sign, only its size tells a percentage from a fraction.
    boolean percent =
        (cell + label).matches("(?is).*(%|percent|pct).*") || stated.doubleValue() > 10 * load;
    return least <= 1.05 * load * (percent ? 100 : 1);
  }

  /** Holds the utilisations in a row of totals against that of the tasks, once all are read. */
  void checkShares(Row row) {
    String label = Remark.of(row).filled().get(0);
    for (int i = 0; i < Math.min(row.cells().size(), accounts.size()); i++) {
      Account account = accounts.get(i);
      if (!account.closed
          && (account.rule == ColumnRule.SHARE || label.matches("(?is).*(util|load).*"))) {
        shares.add(
            Remark.of(row, List.of(label + " " + account.heading.text(), row.cell(i)), false));
      }
    }
  }

  /** Judges a remark. A label beside a number is a setting, or a row of another table. */
  void settle(Remark remark) {
    List<String> cells = remark.filled();
    String text = remark.text();
    ColumnRule label =
        cells.isEmpty() ? ColumnRule.LABEL : ColumnRule.of(Heading.of(cells.get(0), Map.of()));
    boolean setting =
        label != ColumnRule.LABEL
            && label != ColumnRule.SHARE
            && (cells.stream().skip(1).anyMatch(c -> isNumber(c) && !ZERO.matcher(c).matches())
                || (cells.size() == 1
                    && (OtherRows.isRowOfNumbers(text) || text.matches("[\\d.,]{1,3}"))));
    if (label == ColumnRule.SHARE && cells.size() > 1) {
      shares.add(new Remark(remark.name(), remark.where(), cells.subList(0, 2), false));
      if (cells.size() == 2
          && TotalRows.isSummary(cells.get(0))
          && SHARE.matcher(cells.get(1)).matches()) {
        return;
      }
    }
    Optional<Unit> unit = Prose.statedUnit(text).filter(isUnitOfTable);
    if (setting
        || (remark.onNumber() && Prose.holdsNumber(text))
        || (unit.isPresent() ? Prose.bearsBeyondUnit(text) : Prose.bearsOnTiming(text))) {
      notes.unread(remark.name(), remark.where() + ", " + excerpt(text) + ",", "");
    }
    noteMeasured(text);
  }

  /** Judges what only the whole table shows, and names the columns that were harmless. */
  void finish() {
    settleFiguresAmongHeadings();
    for (Remark share : shares) {
      String figure = share.cells().get(1);
      if (load > 0
          && SHARE.matcher(figure).matches()
          && !isShare(figure, share.cells().get(0), load)) {
        notes.unread(
            share.name(),
            share.where() + ", with a utilisation of " + figure + ",",
            "It is more than the tasks give, so check that none is missing.");
      }
    }
    for (int i = 0; i < accounts.size(); i++) {
      Account account = accounts.get(i);
      String heading = account.heading.text();
      if (account.closed) {
        continue;
      }
      Optional<String> named =
          account.values.keySet().stream()
              .filter(cell -> names.contains(cell) && !cell.equals(account.values.get(cell)))
              .sorted()
              .findFirst();
      if (account.rule == ColumnRule.WORDS && named.isPresent()) {
        withhold(i, "the name of the task " + Text.quote(named.get()));
      } else if (saysMoreThanItsRole(account)) {
        notes.unread(name(i), "The heading " + excerpt(heading), "");
      } else if (account.read) {
        noteMeasured(heading);
      } else if (account.left && !heading.isEmpty()) {
        notes.add("Columns that hold no times, and were not read: %s.", Text.quote(heading));
      }
    }
  }

  /** A label and its figure, such as a margin, may stand to the right of the headings. */
  private void settleFiguresAmongHeadings() {
    for (int i = 1; i < accounts.size(); i++) {
      Account figure = accounts.get(i);
      if (!figure.closed && !figure.read && !figure.left && isNumber(figure.heading.text())) {
        Account label = accounts.get(i - 1);
        String text = label.read || label.left ? "" : label.heading.text();
        figure.closed = true;
        settle(
            new Remark(
                "column " + (i + 1),
                "The heading at position " + (i + 1),
                List.of(text, figure.heading.text()),
                text.isEmpty()));
      }
    }
  }

  /** A note may stand among the headings, or in the brackets of one. */
  private static boolean saysMoreThanItsRole(Account account) {
    Heading heading = account.heading;
    Column column = heading.column();
    String text = heading.text();
    if (column == null) {
      boolean sentence =
          Prose.holdsNumber(text)
              || (!account.left && Vocabulary.words(text).size() > 2 && heading.unit().isEmpty());
      return sentence && Prose.bearsOnTiming(text);
    }
    int bracket = text.replace('[', '(').indexOf('(');
    return bracket > 0
        && heading.rank() >= 0
        && !column.holdsTimes()
        && Prose.bearsOnTiming(text.substring(bracket));
  }

  private void noteMeasured(String text) {
    if (MEASURED.matcher(text).find()) {
      notes.add(
          Caveat.Kind.MEASURED,
          "The table says that its times were measured, so the longest is not a proven worst case. Add a margin with --scale.");
    }
  }

  private void withhold(int index, String evidence) {
    accounts.get(index).closed = true;
    String name = name(index);
    boolean headed = name.equals(accounts.get(index).heading.text());
    notes.unread(
        name,
        "The column %s, with %s,"
            .formatted(headed ? Text.quote(name) : "at position " + (index + 1), evidence),
        switch (accounts.get(index).rule) {
          case ONE -> "Give each copy of a task its own row.";
          case CONSTANT -> "If each has its own CPU, add --column cpu=HEADING.";
          case SHARE -> "It is more than the row's times give, so check them and their units.";
          case COMMENT, LABEL, NAME -> "Put what it says into a column of its own.";
          case ZERO, EMPTY, WORDS ->
              ColumnRule.namesGroups(accounts.get(index).heading)
                  ? "Each group may have a budget or a CPU of its own. If they are CPUs, add --column cpu=HEADING."
                  : "Say what it holds with --column ROLE=HEADING, or add its time to the computation times.";
        });
  }

  private String name(int index) {
    String heading = accounts.get(index).heading.text();
    return Notes.squash(heading).isEmpty() || heading.length() > 80
        ? "column " + (index + 1)
        : heading;
  }

  /** Quotes text, and of a long one the first clause that is in doubt. */
  private static String excerpt(String text) {
    List<String> words = List.of(text.split("\\s+", SHORT));
    for (int end = 1; end <= words.size() && text.length() > 60; end++) {
      int start = Math.max(0, end - 4);
      if (Prose.bearsOnTiming(String.join(" ", words.subList(start, end)))) {
        return Text.quote(
            (start > 0 ? "..." : "") + String.join(" ", words.subList(start, words.size())));
      }
    }
    return Text.quote(text);
  }

  private static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if ((cell.charAt(i) < '0' || cell.charAt(i) > '9') && cell.charAt(i) != '.') {
        return false;
      }
    }
    return true;
  }

  private static boolean isNumber(String cell) {
    return cell.length() < SHORT && NUMERIC.matcher(cell).matches();
  }
}
