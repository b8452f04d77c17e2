package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Reads a use case of rt-app, whose threads loop over events. Its times are in microseconds. */
public final class RtAppReader {
  private static final Pattern TASKS =
      Pattern.compile("\"tasks\"\\s*+:\\s*+(/\\*(?s:.{0,500}?)\\*/\\s*+)?\\{");

  /** workgen lets these events go without a value. */
  private static final Pattern VALUELESS =
      Pattern.compile("(?<=[{,])(\\s*+\"(?:suspend|yield)\\w*\")(?=\\s*[,}])");

  private static final String DEADLINE = "SCHED_DEADLINE";
  private static final List<String> POLICIES =
      List.of("SCHED_OTHER", "SCHED_BATCH", "SCHED_IDLE", "SCHED_RR", "SCHED_FIFO", DEADLINE);

  /** One entry of "tasks". A thread with no phases is its own only phase. */
  private record Entry(
      String name, Node body, List<Node> phases, long instances, RtAppEvents events) {
    String nameOf(long instance) {
      return instances == 1 ? name : name + "-" + instance;
    }
  }

  private final Draft draft;
  private final Notes notes;
  private final Node root;
  private final RtAppKeys keys;
  private final List<Entry> threads = new ArrayList<>();

  /** Starts on the text of a use case. */
  public RtAppReader(String text, Draft draft) {
    this.draft = draft;
    notes = draft.notes;
    keys = new RtAppKeys(draft);
    root =
        Documents.parseWithRepeatedKeys(
            VALUELESS.matcher(text).replaceAll("$1:\"\""), draft.source);
  }

  /**
   * Returns whether the start of a file is a use case: its tasks are a map, where ours are a list.
   */
  public static boolean recognises(String head) {
    return TASKS.matcher(head).find();
  }

  /** Returns a task for each instance of each thread. */
  public List<RealTask> read() {
    keys.checkFile(root);
    for (Node.Entry thread : root.require("tasks").entries("\"tasks\"")) {
      TaskList.checkRoom(threads.size(), thread.key().place());
      threads.add(thread.value().placing(() -> thread(thread)));
    }
    List<RealTask> tasks = new ArrayList<>();
    for (Entry thread : threads) {
      if (thread.instances == 0) {
        notes.add("With no instance, so left out: %s.", Text.quote(thread.name));
      }
      for (int i = 0; i < thread.instances; i++) {
        TaskList.checkRoom(tasks.size(), thread.body.place());
        tasks.add(task(thread.nameOf(i), thread));
      }
    }
    return tasks;
  }

  private Entry thread(Node.Entry entry) {
    Node body = entry.value();
    Optional<List<Node>> listed =
        body.find("phases")
            .map(all -> all.entries("phases").stream().map(Node.Entry::value).toList());
    List<Node> phases = listed.orElse(List.of(body));
    RtAppEvents events = new RtAppEvents(phases, draft);
    if (listed.isPresent()) {
      keys.checkThread(body);
    }
    phases.forEach(phase -> keys.checkPhase(phase, !events.timers.isEmpty(), listed.isEmpty()));
    long instances =
        body.find("instance").map(it -> it.whole("instance", 0, Structure.MAX_TASKS)).orElse(1L);
    return new Entry(entry.key().text("a thread's name"), body, phases, instances, events);
  }

  private RealTask task(String name, Entry thread) {
    RtAppEvents events = thread.events;
    RealTask task = new RealTask(name, thread.body.place(), events.work());
    if (task.computation.greatest().signum() == 0 && draft.overrides.takes(name, "")) {
      throw thread.body.error(
          "thread %s has no run event. Add one, or leave it out with --skip."
              .formatted(Text.quote(name)));
    }
    task.gaps = events.hasJobs() ? gaps(thread, task) : null;
    task.whyNoPeriod = "no timer and no sleep, so no period";
    task.sporadic = true; // A timer that is late starts again from then.
    task.offset = time(thread.body, "delay").orElse(BigDecimal.ZERO);
    if (events.timers.isEmpty() && events.hasJobs()) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "With a sleep and no timer, so their period is their work and their sleep: %s.",
          task.quoted());
    }
    if (events.varies()) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "With phases that differ, taken in random order by their shares: %s.",
          task.quoted());
    }
    readReservation(thread, task, readPolicy(thread, task));
    readCpus(thread, task);
    return task;
  }

  /** Each use of a timer moves it on by a period, so threads that share one take turns. */
  private Times gaps(Entry thread, RealTask task) {
    RtAppEvents events = thread.events;
    if (events.tangled) {
      notes.unread(
          "timers",
          "How the timers of %s drift apart in its phases".formatted(task.quoted()),
          "Give them one ref.");
    } else if (events.timers.size() > 1) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "With several timers, which run side by side, so all their events are one job: %s.",
          task.quoted());
    }
    Set<String> shared = new TreeSet<>(events.timers);
    shared.removeIf(timer -> timer.startsWith("unique"));
    List<Entry> users =
        threads.stream()
            .filter(it -> !Collections.disjoint(it.events.timers, shared) && kept(it) > 0)
            .toList();
    long count = users.stream().mapToLong(this::kept).sum();
    if (count < 2 || !draft.overrides.takes(task.name, "")) {
      return events.gaps();
    }
    if (!users.stream().allMatch(other -> takesEqualTurns(thread, other))) {
      notes.unread(
          "shared-timer",
          "The order in which unlike threads take their turns at the timer "
              + Text.quote(shared.iterator().next()),
          "If each is to keep its own period, start its ref with \"unique\".");
    }
    notes.add(
        Caveat.Kind.ASSUMED,
        "These share a timer, so once they have started each runs in its turn: %s.",
        task.quoted());
    BigDecimal others =
        users.stream()
            .filter(other -> other.events.hasJobs())
            .map(it -> it.events.gaps().least().multiply(BigDecimal.valueOf(kept(it))))
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .subtract(events.gaps().least());
    return events.gaps().map(others::add);
  }

  /** Counts the instances that are not left out. The others' turns at a timer fall to them. */
  private long kept(Entry thread) {
    return LongStream.range(0, thread.instances)
        .filter(i -> draft.overrides.takes(thread.nameOf(i), ""))
        .count();
  }

  /** If their jobs are the same, the work that comes does not depend on whose turn it is. */
  private boolean takesEqualTurns(Entry one, Entry other) {
    return other.events.timers.size() == 1
        && other.events.hasJobs()
        && !other.events.varies()
        && other.events.work().greatest().compareTo(one.events.work().greatest()) == 0
        && other.events.gaps().least().compareTo(one.events.gaps().least()) == 0
        && cpus(other).equals(cpus(one));
  }

  /** Sets the least urgent priority of any phase, and returns whether any has a reservation. */
  private boolean readPolicy(Entry thread, RealTask task) {
    String policy =
        thread
            .body
            .find("policy")
            .or(() -> root.find("global").flatMap(global -> global.find("default_policy")))
            .map(RtAppReader::policy)
            .orElse("SCHED_OTHER");
    Optional<Node> priority = thread.body.find("priority");
    SortedSet<Integer> levels = new TreeSet<>();
    for (Node phase : thread.phases) {
      // A phase keeps what it does not set, but a policy brings its own default priority.
      Optional<Node> own = phase.find("policy");
      policy = own.map(RtAppReader::policy).orElse(policy);
      priority =
          own.isPresent() || phase.find("priority").isPresent() ? phase.find("priority") : priority;
      levels.add(level(policy, priority.map(it -> it.whole("priority", -20, 99))));
    }
    task.priority = levels.isEmpty() ? null : levels.last();
    if (levels.size() > 1) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "Their priority changes with their phase, and the least urgent was taken, so under fixed priorities other tasks may respond later than is shown: %s.",
          task.quoted());
    }
    return levels.contains(-1);
  }

  private static String policy(Node node) {
    String name = node.text("policy");
    if (!POLICIES.contains(name)) {
      throw Names.unknown("policy", name, POLICIES).at(node.place());
    }
    return name;
  }

  /** Returns the kernel's own number, in which lower runs first. */
  private static int level(String policy, Optional<Long> priority) {
    return switch (policy) {
      case DEADLINE -> -1;
      case "SCHED_FIFO", "SCHED_RR" -> (int) (99 - priority.orElse(10L));
      case "SCHED_IDLE" -> 140;
      default -> (int) (120 + priority.orElse(0L));
    };
  }

  /** The kernel stops a thread that has used its dl-runtime, until its next dl-period. */
  private void readReservation(Entry thread, RealTask task, boolean reserved) {
    List<BigDecimal> periods = times(thread, "dl-period", "period");
    List<BigDecimal> budgets = times(thread, "dl-runtime", "runtime");
    boolean oldGrammar = thread.body.find("exec").isPresent();
    if (task.gaps == null && !periods.isEmpty() && (oldGrammar || reserved)) {
      task.gaps = Times.fixed(periods.get(0));
      if (!oldGrammar) {
        // It never waits, so it takes all that is reserved.
        task.computation =
            Times.fixed(budgets.isEmpty() ? periods.get(0) : budgets.get(budgets.size() - 1));
      }
    }
    if (task.gaps == null) {
      task.deadline = times(thread, "dl-deadline", "deadline").stream().findFirst().orElse(null);
      return;
    }
    BigDecimal gap = task.gaps().least();
    boolean slow =
        reserved && !periods.isEmpty() && periods.get(periods.size() - 1).compareTo(gap) > 0;
    task.deadline =
        times(thread, "dl-deadline", "deadline").stream()
            .findFirst()
            .or(() -> periods.stream().findFirst().map(gap::min))
            .map(deadline -> slow ? deadline.min(gap) : deadline)
            .orElse(null);
    if (slow) {
      notes.unread(
          "dl-period",
          "The dl-period of %s, which renews its budget only every %s though a job comes every %s,"
              .formatted(
                  task.quoted(),
                  draft.clock.show(periods.get(periods.size() - 1)),
                  draft.clock.show(gap)),
          "Make it no longer than the timer's period.");
    }
    if (reserved
        && (budgets.isEmpty() || budgets.get(0).compareTo(task.computation.greatest()) < 0)) {
      notes.unread(
          "dl-runtime",
          "The dl-runtime of %s, which is less than its work,".formatted(task.quoted()),
          "");
    }
  }

  private void readCpus(Entry thread, RealTask task) {
    Set<String> cpus = cpus(thread);
    task.cpu = cpus.size() == 1 ? cpus.iterator().next() : "";
    if (task.cpu.isEmpty()) {
      notes.add(
          Caveat.Kind.ASSUMED, "Not bound to one CPU, and counted on this one: %s.", task.quoted());
    }
  }

  /** A phase runs on its own CPUs, else on its thread's, else on any, which has an empty name. */
  private static Set<String> cpus(Entry thread) {
    Set<String> cpus = new TreeSet<>();
    for (Node phase : thread.phases) {
      phase
          .find("cpus")
          .or(() -> thread.body.find("cpus"))
          .ifPresentOrElse(
              list -> list.items("cpus").forEach(cpu -> cpus.add(cpu.text("a CPU"))),
              () -> cpus.add(""));
    }
    return cpus;
  }

  /**
   * Returns the values above 0, in rising order, that a thread and its phases give to a setting.
   * Its old name counts only in the thread, and only if the new one is missing there.
   */
  private List<BigDecimal> times(Entry thread, String key, String oldKey) {
    return Stream.concat(
            time(thread.body, key).or(() -> time(thread.body, oldKey)).stream(),
            thread.phases.stream().flatMap(phase -> time(phase, key).stream()))
        .sorted()
        .toList();
  }

  private Optional<BigDecimal> time(Node map, String key) {
    return map.find(key).map(it -> RtAppEvents.time(it, key, draft)).filter(it -> it.signum() > 0);
  }
}
