package org.safesched.device.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.safesched.agents.Agent;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.generalist.internal.Stages;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.importers.internal.verdict.Assessment;

/** The files of one exported library: the shield, a policy, their constants, and the examples. */
public final class CExport {
  /** The prefix of the library's names and files, unless another is asked for. */
  public static final String PREFIX = "safesched";

  private static final List<String> LIBRARY =
      List.of(
          "safesched.h",
          "safesched.c",
          "safesched_counters.h",
          "safesched_internal.h",
          "safesched_shield.c",
          "safesched_dump.c");

  private static final List<String> PORTS =
      List.of(
          "safesched_dispatcher.h",
          "safesched_dispatcher.c",
          "safesched_cortex_m3.h",
          "safesched_cortex_m3.c",
          "safesched_linux.c",
          "safesched_freertos.c");

  private static final List<String> EXAMPLES =
      List.of(
          "workload.h",
          "workload.c",
          "bare-metal/Makefile",
          "bare-metal/board.c",
          "bare-metal/board.h",
          "bare-metal/board.ld",
          "bare-metal/main.c",
          "bare-metal/own_rule.c",
          "bare-metal/start.c",
          "bare-metal/timing.h",
          "linux/Makefile",
          "linux/main.c",
          "preemptive/Makefile",
          "preemptive/jobs.c",
          "preemptive/jobs.h",
          "preemptive/main.c");

  private static final String LICENCE = "/* SPDX-License-Identifier: Apache-2.0 */\n";
  private static final String TEXT = "safesched_text.c";
  private static final String POLICY = "safesched_policy.c";
  private static final String POLICY_CONFIG = "safesched_policy_config.h";
  private static final String DENSITY = "safesched_density.h";

  /** Headers that an export of release 0.1.0 may have left in the folder. */
  private static final List<String> RETIRED =
      List.of("safesched_prospect.h", "safesched_outlook.h", "safesched_features.h");

  /** A prefix that would give the name of a standard header or type, or of an example's file. */
  private static final Pattern STANDARD =
      Pattern.compile(
          "std.*|u?int(\\d+|ptr|max|types|_.*)?|s?size|ptrdiff|wchar|wint|time|clock(id)?|timer|"
              + "pthread.*|sched|string|strings|errno|limits|math|float|assert|ctype|locale|signal|"
              + "setjmp|features|endian|alloca|newlib|unistd|l?l?div|fpos|off|pid|key|mode|dev|id|"
              + "cpu_set|workload.*|board|timing|jobs");

  /** More deadlines than this in one scan are worth a warning. */
  private static final long MANY_DEADLINES = 10_000;

  private final TaskSystem system;
  private final DevicePolicy policy;
  private final ShieldConstants shield;
  private final String prefix;
  private final Map<String, String> files = new LinkedHashMap<>();

  /** The words of the code, before the prefix is changed. */
  private final Set<String> words = new HashSet<>();

  /**
   * Makes the files, and writes none.
   *
   * @param learnt is asked for the embedded agent, if that is the policy, once the system is known
   *     to be safe
   * @throws org.safesched.env.RefusedException if the shield is not proven safe for the system
   */
  public CExport(TaskSystem system, DevicePolicy policy, Supplier<Agent> learnt, String prefix) {
    if (!prefix.matches("[a-z][a-z0-9]*(_[a-z0-9]+)*") || prefix.length() > 24) {
      throw new InputException(
          "the prefix \"%s\" is not a valid C name. Use up to 24 lower-case letters, digits and single underscores, a letter first."
              .formatted(prefix));
    }
    Feature.require("the C export", Feature.VERSION_3, system.structure());
    this.system = system;
    this.policy = policy;
    this.prefix = prefix;
    shield = new ShieldConstants(system);
    SystemText text = new SystemText(system);
    LIBRARY.forEach(name -> add(name, resource("library/" + name)));
    String policyBounds = addPolicy(policy, learnt);
    add("safesched_config.h", shield.header(policy, policyBounds, text.pieces()));
    add("safesched_config.c", shield.arrivals());
    add("safesched_shield_config.h", shield.tasks());
    add(TEXT, text.source());
    files.put("MISRA.txt", prefixed(resource("library/MISRA.txt")));
    PORTS.forEach(name -> add("ports/" + name, resource("ports/" + name)));
    EXAMPLES.forEach(name -> add("examples/" + name, resource("examples/" + name)));
    add("examples/workload_config.h", WorkloadTables.header(system, policy));
    add("examples/workload_config.c", WorkloadTables.tables(system));
    if (STANDARD.matcher(prefix).matches() || words.stream().anyMatch(this::clashes)) {
      throw new InputException(
          "the prefix \"%s\" would clash with names that C or the library has. Choose another."
              .formatted(prefix));
    }
  }

  /**
   * Makes the files of the shield alone. They are refused wherever those with a policy would be.
   */
  public static CExport ofShield(TaskSystem system, String prefix) {
    return new CExport(
        system, DevicePolicy.NONE, () -> (state, allowed) -> allowed.next(0), prefix);
  }

  private boolean clashes(String word) {
    return !prefix.equals(PREFIX) && !prefixed(word).equals(word) && words.contains(prefixed(word));
  }

  /** Adds a policy's files, and returns the bounds of its loops in words. */
  private String addPolicy(DevicePolicy policy, Supplier<Agent> learnt) {
    if (policy != DevicePolicy.NONE) {
      add(POLICY, resource("policies/" + policy + ".c"));
    }
    String passes = "The " + policy + " policy passes over the tasks ";
    return switch (policy) {
      case NONE -> "There is no policy: this is the shield alone.";
      case EDF -> passes + "once.";
      case FIXED_PRIORITY -> {
        addPolicyConfig(
            CText.array(
                "static const uint16_t by_priority[SAFESCHED_TASKS]",
                WorkloadTables.byPriority(system)));
        yield passes + "once.";
      }
      case DENSITY, ADMISSION -> {
        add(DENSITY, resource("policies/" + DENSITY));
        addPolicyConfig(DensityTables.of(system));
        yield passes
            + (policy == DevicePolicy.DENSITY ? "once" : "at most 4 SAFESCHED_TASKS + 4 times")
            + ",\nand over at most "
            + DensityTables.MOST_STAGES
            + " stages of a job's computation time whenever it values the job.";
      }
      case EMBEDDED -> {
        addPolicyConfig(EmbeddedTables.of(((EmbeddedAgent) learnt.get()).tables()));
        yield passes
            + "at most four times,\nand over at most "
            + Stages.MOST
            + " ranges of a preemptive job's work in one of them.";
      }
    };
  }

  private void addPolicyConfig(String body) {
    add(POLICY_CONFIG, CText.banner("The policy's constants.") + body);
  }

  private void add(String name, String text) {
    files.put(prefixed(name), (name.matches(".*\\.[ch]") ? LICENCE : "") + prefixed(text));
    if (!name.equals(TEXT)) {
      words.addAll(List.of(text.split("\\W+", -1)));
    }
  }

  private String prefixed(String text) {
    return text.replaceAll("\\b" + PREFIX + "(?=_|\\.[ch]\\b)", prefix)
        .replaceAll("(?<=\\b|-D)SAFESCHED(?=_)", prefix.toUpperCase(Locale.ROOT));
  }

  private static String resource(String name) {
    try (InputStream in = CExport.class.getResourceAsStream("c/" + name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Adds the review sheet. Its sizes come from the compiler for the Cortex-M3, if that is
   * installed.
   *
   * @param source the bytes of the file that the system was read from, if it was
   */
  public void addReviewSheet(Optional<byte[]> source) {
    ReviewSheet sheet = new ReviewSheet(SporadicJitter.removedFrom(system), policy, warnings());
    files.put(ReviewSheet.FILE, sheet.text(source, Footprint.of(files, prefix)));
  }

  /** Returns the most deadlines that the shield passes in one decision. */
  public long mostDeadlines() {
    return shield.mostDeadlines();
  }

  /** Returns what a user must know before trusting the library. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    system.caveats().forEach(caveat -> warnings.add(caveat.toString()));
    warnings.addAll(SporadicJitter.notes(system));
    if (Assessment.of(SporadicJitter.removedFrom(system)).restsOnArrivals()) {
      warnings.add(
          "the hard deadlines hold only if jobs arrive at exactly the system's times. One late"
              + " release can cause a hard miss, and a release between two listed gaps is put off.");
    }
    if (system.structure().hasOverheads()) {
      if (system.structure().decisionTime() == 0) {
        warnings.add(
            "the system has no decision_time, so the guarantee leaves out the time that deciding"
                + " takes. Measure it as the preemptive example does, enter it, and export again.");
      }
      if (system.tasks().stream()
          .anyMatch(task -> task.preemptive() && task.guarantee().present())) {
        warnings.add(
            "with overheads, the library may notice an overrun late. So the longest time of a task"
                + " with a guarantee must be a true bound, or a hard task can miss.");
      }
    } else if (system.structure().switchTime() == 0) {
      warnings.add(
          "the system has no switch_time, so the guarantee leaves out the time that deciding takes."
              + " Measure it as the bare-metal example does, enter it, and export again.");
    } else if (!shield.coversIdling()) {
      warnings.add(
          "a hard job that is released during a decision to idle may be unable to wait for its end."
              + " The library counts that as a late call. Lengthen the shortest hard deadlines by"
              + " the switch time.");
    }
    if (mostDeadlines() > MANY_DEADLINES) {
      warnings.add(
          CText.fill(
              "one decision may pass %,d deadlines. A lower hard utilisation, or shorter hard"
                  + " deadlines for slow tasks, would tighten that bound.",
              mostDeadlines()));
    }
    return warnings;
  }

  /** Refuses a folder in which {@link #write} would replace a file, unless it is forced. */
  public void checkFree(Path folder, boolean force) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InputException(folder + " is a file. Give --out a folder.");
    }
    for (String name : replaced()) {
      if (!force && Files.exists(folder.resolve(name))) {
        throw new InputException(
            folder.resolve(name) + " exists. Choose another --out, or replace it with --force.");
      }
    }
  }

  /**
   * Writes the files, and returns them.
   *
   * @param force whether files of the same names may be replaced
   */
  public List<Path> write(Path folder, boolean force) {
    checkFree(folder, force);
    // Without its header, a folder that is half old and half new cannot be compiled.
    String header = prefixed("safesched.h");
    replaced().stream()
        .filter(name -> name.equals(header) || !files.containsKey(name))
        .forEach(name -> delete(folder.resolve(name)));
    files.forEach(
        (name, text) -> {
          if (!name.equals(header)) {
            AtomicFiles.write(folder.resolve(name), text);
          }
        });
    AtomicFiles.write(folder.resolve(header), Objects.requireNonNull(files.get(header)));
    return files.keySet().stream().map(folder::resolve).toList();
  }

  /** Returns the names of the files that {@link #write} replaces or deletes. */
  public List<String> replaced() {
    // Another policy's files would be compiled along with this one's.
    List<String> names = new ArrayList<>(files.keySet());
    List.of(POLICY, POLICY_CONFIG, DENSITY).forEach(name -> names.add(prefixed(name)));
    RETIRED.forEach(name -> names.add(prefixed(name)));
    // So would an earlier review sheet be taken for this export's.
    names.add(ReviewSheet.FILE);
    return names;
  }

  private static void delete(Path file) {
    try {
      if (Files.exists(file)) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot replace " + file + ": " + AtomicFiles.reason(e), e);
    }
  }
}
