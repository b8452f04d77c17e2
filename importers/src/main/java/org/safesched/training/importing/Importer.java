package org.safesched.training.importing;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.Conversion;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.MissingOption;

/**
 * Makes a task system from a table, a workbook, another tool's model, a flight controller's task
 * list or a trace. The file's content decides its format. Immutable.
 *
 * <pre>{@code
 * Imported imported =
 *     Importer.of(Path.of("tasks.csv")).with("tick", "100us").with("soft", "video=5").read();
 * if (imported.schedulable().orElse(false)) {
 *   TaskSystems.write(imported.system(), Path.of("tasks.yaml"));
 * }
 * }</pre>
 *
 * <p>Bad input throws an {@link InputException} with the file, the line and a fix.
 */
public final class Importer {
  private static final int MOST_SUGGESTIONS = 8;

  private final Path file;
  private final ImportOptions options;

  private Importer(Path file, ImportOptions options) {
    this.file = file;
    this.options = options;
  }

  /** Returns the importer of a file, with no options. */
  public static Importer of(Path file) {
    return new Importer(file, ImportOptions.NONE);
  }

  /**
   * Returns this importer with one more option of {@code safesched import}, named without its
   * dashes. An option that repeats there may be given again, and {@code approximate} takes {@code
   * true}.
   */
  public Importer with(String option, String value) {
    return new Importer(file, options.with(option, value));
  }

  /** Returns the file's one system. */
  public Imported read() {
    List<Imported> all = readAll();
    if (all.size() > 1) {
      throw new InputException(
          file + " has a system for each of " + all.size() + " CPUs. Use readAll.");
    }
    return all.get(0);
  }

  /** Returns the file's systems: one, or with the option {@code cpu} at {@code each}, one a CPU. */
  public List<Imported> readAll() {
    return Conversion.run(file, options).stream().map(one -> new Imported(file, one)).toList();
  }

  /**
   * As {@link TaskSystems#load(String, Consumer)}, but a file in another format is imported. If
   * that takes options, the error gives the command that has them.
   */
  public static TaskSystem load(String nameOrPath, Consumer<String> warnings) {
    List<String> held = new ArrayList<>();
    try {
      TaskSystem system = TaskSystems.load(nameOrPath, held::add);
      held.forEach(warnings);
      return system;
    } catch (InputException e) {
      if (e.getCause() instanceof InvalidPathException
          || !Conversion.isForeign(Path.of(nameOrPath))) {
        throw e;
      }
    }
    Importer importer = of(Path.of(nameOrPath));
    try {
      Imported imported = importer.read();
      warnings.accept(
          imported.headline() + " \"safesched import\" takes options, and saves the system.");
      imported.warnings().forEach(warnings);
      return imported.system();
    } catch (InputException e) {
      throw new InputException(e.getMessage() + importer.advice(e), e);
    }
  }

  /** Adds the option that each error asks for, until the import works. */
  private String advice(InputException first) {
    Importer trial = this;
    StringBuilder command =
        new StringBuilder("safesched import " + ImportOptions.shellWord(file.toString()));
    Throwable error = first;
    for (int added = 0; error != null && added < MOST_SUGGESTIONS; ) {
      if (!(error instanceof MissingOption missing)) {
        error = error.getCause();
        continue;
      }
      added++;
      trial = trial.with(missing.option, missing.value);
      command.append(" --").append(missing.option);
      command.append(
          missing.option.equals("approximate") ? "" : " " + ImportOptions.shellWord(missing.value));
      try {
        boolean several = trial.readAll().size() > 1;
        return "\nThis command imports it. Put your own units, periods and choices in place of these examples:\n  %s --out %s"
            .formatted(
                command,
                ImportOptions.shellWord(
                    Text.stem(file.toString()) + (several ? "-cpus" : "-system.yaml")));
      } catch (InputException | RefusedException next) {
        error = next;
      }
    }
    return "\nThe options named here are those of: " + command + " --out FILE";
  }
}
