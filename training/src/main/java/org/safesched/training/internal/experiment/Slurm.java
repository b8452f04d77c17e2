package org.safesched.training.internal.experiment;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.internal.AtomicFiles;

/**
 * Submits unfinished jobs to Slurm as one job array, and a second job that builds the report when
 * the array ends. The folder, this program and its Java must be at the same paths on every node.
 *
 * @param options of {@code sbatch}, such as {@code --time=30}, each passed as one argument
 * @param cpus per task of the array
 * @param mostTasks a limit on the array below the cluster's own
 * @param reportMain the class whose {@code main} takes {@code report DIR}
 */
public record Slurm(List<String> options, int cpus, int mostTasks, Class<?> reportMain) {
  private static final List<Pattern> LIMITS =
      List.of(
          Pattern.compile("(?m)^MaxArraySize\\s*=\\s*(\\d{1,9})"),
          Pattern.compile("max_array_tasks=(\\d{1,9})"));
  private static final Pattern JOB_COUNT = Pattern.compile("(?m)^MaxJobCount\\s*=\\s*(\\d{1,9})");
  private static final Pattern JOB_ID = Pattern.compile("(?m)^(\\d+)(?:;(\\S+))?\\s*$");
  private static final Pattern CLUSTERS = Pattern.compile("(?:--clusters?=|-M ?)(.+)");
  private static final Pattern MEMORY = Pattern.compile("(?i)--mem=([1-9]\\d*)([KMGT]?)B?");
  private static final Duration POLL = Duration.ofSeconds(1);

  /** The longest pause between polls, as a multiple of the first. */
  private static final int LONGEST_POLL = 30;

  /** With the pauses, this rides out an outage of at least ten minutes. */
  static final int MOST_FAILED_POLLS = 30;

  /**
   * What was submitted.
   *
   * @param tasks the size of the array
   * @param folder where its scripts and logs are
   * @param cluster the one that took the jobs, or empty for this machine's own
   */
  public record Submission(
      String arrayJob, String reportJob, int tasks, Path folder, String cluster) {}

  private record Queued(String id, String cluster) {}

  /** Submits jobs. If there are more than an array may hold, each task takes several. */
  public Submission submit(ResultFolder results, List<? extends Work> jobs) {
    int tasks = Math.min(jobs.size(), Math.min(mostTasks, largestArray()));
    Path root = results.root().toAbsolutePath();
    Path folder = ResultFolder.fresh(root.resolve("slurm"), "submission");
    List<List<String>> shares = Stream.<List<String>>generate(ArrayList::new).limit(tasks).toList();
    List<? extends Work> ordered =
        Sweep.inOrder(jobs).stream().sorted(Comparator.comparing(j -> -Meter.weight(j))).toList();
    for (int i = 0; i < ordered.size(); i++) {
      shares.get(i % tasks).add(ordered.get(i).id());
    }
    results.experiment().save(folder.resolve(ArrayTask.PLAN));
    Stored.write(folder.resolve(ArrayTask.SHARES), "shares", new ArrayTask.Shares(shares));
    String arguments =
        "%s %s \"$SLURM_ARRAY_TASK_ID\" %s".formatted(quote(root), quote(folder), cpus);
    AtomicFiles.write(folder.resolve("trials.sh"), script(ArrayTask.class, arguments));
    AtomicFiles.write(folder.resolve("report.sh"), script(reportMain, "report " + quote(root)));
    Queued array = sbatch(folder, "trials", "-%a", List.of("--array=0-" + (tasks - 1)));
    // Of several clusters sbatch picks one each time, and a job's number holds on its own alone.
    List<String> after = new ArrayList<>(on(array.cluster));
    after.add("--dependency=afterany:" + array.id);
    try {
      Queued report = sbatch(folder, "report", "", after);
      return new Submission(array.id, report.id, tasks, folder, array.cluster);
    } catch (InputException e) {
      throw e.at("the trials are queued as job " + array.id + ", but their report is not");
    }
  }

  private static List<String> on(String cluster) {
    return cluster.isEmpty() ? List.of() : List.of("--clusters=" + cluster);
  }

  /** Returns the least limit of the clusters that the options name, or else this one's. */
  private int largestArray() {
    String named = System.getenv().getOrDefault("SBATCH_CLUSTERS", "");
    for (String option : options) {
      Matcher clusters = CLUSTERS.matcher(option);
      named = clusters.matches() ? clusters.group(1) : named;
    }
    int least = Integer.MAX_VALUE;
    for (String cluster : named.split(",", -1)) {
      List<String> command = new ArrayList<>(List.of("scontrol"));
      command.addAll(on(cluster.equals("all") ? "" : cluster));
      command.addAll(List.of("show", "config"));
      least = Math.min(least, limit(call(command)));
    }
    return least;
  }

  /** Returns when both jobs have left the queue, however they ended. */
  public static void await(Submission submission, Runnable eachPoll) throws InterruptedException {
    // Without --all, squeue leaves out the jobs of hidden partitions.
    List<String> query =
        new ArrayList<>(List.of("squeue", "--me", "--all", "--noheader", "--format=%F"));
    query.addAll(on(submission.cluster));
    await(submission, eachPoll, () -> call(query), POLL);
  }

  /** A busy or restarting controller fails some queries, which says nothing about the jobs. */
  static void await(Submission submission, Runnable eachPoll, Supplier<String> queue, Duration poll)
      throws InterruptedException {
    Set<String> ids = Set.of(submission.arrayJob, submission.reportJob);
    long pause = poll.toMillis();
    int failures = 0;
    while (true) {
      try {
        if (queue.get().lines().map(String::strip).noneMatch(ids::contains)) {
          return;
        }
        failures = 0;
      } catch (InputException e) {
        if (++failures == MOST_FAILED_POLLS) {
          throw e.at(
              "stopped waiting after %s failed queries in a row. Jobs %s and %s go on, and build the report. The last answer"
                  .formatted(failures, submission.arrayJob, submission.reportJob));
        }
      }
      eachPoll.run();
      Thread.sleep(Math.min(LONGEST_POLL * poll.toMillis(), pause * (1 + failures)));
      pause = Math.min(LONGEST_POLL * poll.toMillis(), pause + pause / 10);
    }
  }

  /** Returns the largest array that a configuration allows, with half the queue left to others. */
  static int limit(String config) {
    int limit = Integer.MAX_VALUE;
    for (Pattern pattern : LIMITS) {
      Matcher found = pattern.matcher(config);
      limit = found.find() ? Math.min(limit, Integer.parseInt(found.group(1))) : limit;
    }
    if (limit == 0) {
      throw new InputException(
          "this cluster allows no job arrays. Run without --slurm in one job.");
    }
    Matcher count = JOB_COUNT.matcher(config);
    return count.find()
        ? Math.min(limit, Math.max(1, Integer.parseInt(count.group(1)) / 2))
        : limit;
  }

  private Queued sbatch(Path folder, String name, String logSuffix, List<String> role) {
    List<String> command = new ArrayList<>(List.of("sbatch", "--parsable"));
    command.add("--job-name=safesched-" + name);
    command.add("--cpus-per-task=" + cpus);
    command.add("--chdir=" + folder);
    command.add(
        "--output=" + folder.resolve(name).toString().replace("%", "%%") + logSuffix + ".log");
    command.addAll(options);
    command.addAll(role);
    command.add(folder.resolve(name + ".sh").toString());
    String answer = call(command);
    Matcher id = JOB_ID.matcher(answer);
    if (!id.find()) {
      throw new InputException("sbatch gave no job number: " + answer.strip());
    }
    return new Queued(id.group(1), Objects.requireNonNullElse(id.group(2), ""));
  }

  /** Holds no name from the experiment: those stay in the plan. Paths are quoted. */
  private String script(Class<?> main, String arguments) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    String memory = "";
    for (String option : options) {
      Matcher size = MEMORY.matcher(option);
      if (size.matches()) {
        memory = " -XX:MaxRAM=" + size.group(1) + (size.group(2).isEmpty() ? "M" : size.group(2));
      }
    }
    // Half of the memory is left for native libraries.
    return """
        #!/bin/sh
        exec %s -XX:+UseParallelGC -XX:ActiveProcessorCount=%s -XX:MaxRAMPercentage=50%s \\
          --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow \\
          ${SAFESCHED_JAVA_OPTS:-} -cp %s \\
          %s %s
        """
        .formatted(
            quote(Path.of(System.getProperty("java.home"), "bin", "java")),
            cpus,
            memory,
            quote(classPath),
            main.getName(),
            arguments);
  }

  private static String quote(Object word) {
    return "'" + word.toString().replace("'", "'\\''") + "'";
  }

  private static String call(List<String> command) {
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      // A user's own defaults, such as SQUEUE_PARTITION or SQUEUE_STATES, would hide our jobs.
      builder.environment().keySet().removeIf(name -> name.startsWith("SQUEUE_"));
      Process process = builder.start();
      process.getOutputStream().close();
      String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0) {
        throw new InputException(command.get(0) + " failed: " + answer.strip());
      }
      return answer;
    } catch (IOException e) {
      throw new InputException(
          "cannot run %s. Submit from a machine that has Slurm's commands, or leave --slurm out."
              .formatted(command.get(0)),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
