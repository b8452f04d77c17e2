package org.safesched.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * Checks where a command is about to write, before it does any work. The place must be writable, a
 * file that is there is replaced only with {@code --force}, and a file that the command reads is
 * never replaced.
 */
@Command
final class Destination {
  /** The files of a saved agent, and of pretrained weights. */
  private static final List<String> MODEL_FILES =
      List.of("agent.json", "weights.bin", "provenance.json");

  /** The settings whose value may be the folder of an agent or of weights. */
  private static final Set<String> FOLDER_SETTINGS =
      Set.of("guide", "weights", "prior", "value", "from");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /**
   * Takes out each {@code ..} that follows a folder which does not exist yet. Such a path leads
   * nowhere when it is checked, and to another file once that folder has been made.
   */
  static Path settled(String typed) {
    Path given = Path.of(typed);
    Path path = given.isAbsolute() ? given.getRoot() : Path.of("");
    for (Path part : given) {
      boolean back = part.toString().equals("..") && !Files.exists(path, LinkOption.NOFOLLOW_LINKS);
      path = back ? path.resolve(part).normalize() : path.resolve(part);
    }
    return path;
  }

  /** Checks one file. The example is a name to suggest. */
  void checkFile(Path file, boolean force, String example) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a folder. Give --out a file, such as " + example + ".");
    }
    checkFiles(Objects.requireNonNullElse(file.getParent(), Path.of(".")), List.of(file), force);
  }

  /** Checks a folder, and the files in it that the command may replace or delete. */
  void checkFiles(Path folder, List<Path> files, boolean force) {
    checkFolder(folder, files);
    for (Path file : files) {
      if (!force && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new InputException(
            file + " exists. Choose another --out, or replace it with --force.");
      }
    }
  }

  /** Checks a folder whose files the command itself decides whether to replace. */
  void checkFolder(Path folder, List<Path> files) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + ": this is a file. Give --out a folder.");
    }
    for (Path file : files) {
      if (Files.exists(file)) {
        checkReplaceable(file);
      }
    }
    AtomicFiles.requireWritable(folder);
  }

  private void checkReplaceable(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + " is not an ordinary file. Choose another --out.");
    }
    for (Path input : inputs()) {
      try {
        if (Files.exists(input) && Files.isSameFile(input, file)) {
          throw new InputException(
              "--out would replace %s, which this command reads. Choose another name."
                  .formatted(input));
        }
      } catch (IOException e) {
        throw Text.unreadable(input, e);
      }
    }
  }

  /** Finds the inputs by the labels of the arguments, so that no command can forget one. */
  private List<Path> inputs() {
    List<Path> inputs = new ArrayList<>();
    for (ArgSpec argument : spec.args()) {
      if (argument instanceof OptionSpec option && option.longestName().equals("--out")) {
        continue;
      }
      String label = argument.paramLabel();
      for (String word : argument.stringValues()) {
        String[] setting = word.split("=", 2);
        if (label.matches("SYSTEM.*|FILE|TRACE") && !TaskSystems.builtInNames().contains(word)) {
          inputs.add(settled(word));
        } else if (label.contains("DIR") && AgentOptions.isFolder(word)) {
          MODEL_FILES.forEach(name -> inputs.add(settled(word).resolve(name)));
        } else if (setting.length == 2 && FOLDER_SETTINGS.contains(Names.canonical(setting[0]))) {
          inputs.add(settled(setting[1]));
          MODEL_FILES.forEach(name -> inputs.add(settled(setting[1]).resolve(name)));
        }
      }
    }
    return inputs;
  }
}
