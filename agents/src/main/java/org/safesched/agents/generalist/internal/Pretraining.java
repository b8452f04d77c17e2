package org.safesched.agents.generalist.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.safesched.agents.Progress;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.generalist.GeneralistFactory;
import org.safesched.agents.internal.CheckedFile;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Release;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldKind;

/**
 * Trains weights for any system, from generated ones. Each round draws new systems, and depends
 * only on the seed and on the checkpoint that the round before it left. So a run gives the same
 * weights on any number of threads, however often it is interrupted.
 */
public final class Pretraining {
  /** The files of a finished run, and of an unfinished one. */
  public static final String WEIGHTS = "weights.bin";

  public static final String PROVENANCE = "provenance.json";
  public static final String CHECKPOINT = "checkpoint.bin";

  /** Systems' seeds start here, far above any that a benchmark uses. */
  private static final long FIRST_SYSTEM = 1_000_000_000;

  // In measured software below this load and above this skew, races are too noisy to teach much.
  private static final double LIGHT_LOAD = 1.1;
  private static final double SKEWED = 0.55;

  private static final int TRACKS = 128;
  private static final int UPDATES_PER_DRAW = 50;
  private static final int FORMAT = 1;

  /** What a run is to do. */
  public record Plan(
      @Setting(value = "rounds, each followed by a checkpoint", min = 1, max = 1e6) int rounds,
      @Setting(value = "updates in a round, each on 512 new races", min = 1, max = 1e4) int updates,
      @Setting(value = "units in the first layer", min = 1, max = Network.WIDEST) int first,
      @Setting(value = "units in the second layer", min = 1, max = Network.WIDEST) int second,
      @Setting(value = "most jobs scored in a decision", min = 2, max = Network.MOST_JOBS)
          int shortlist,
      @Setting(value = "Adam's first step size, which falls to nothing", max = 1) double rate,
      @Setting(value = "last temperature, in mean costs per job", min = 1e-4, max = 10)
          double temperature,
      @Setting(value = "earlier batches that each update learns from again", max = 100) int replays,
      @Setting(value = "weight decay, in proportion to the step size", max = 1) double decay) {
    /** The plan of the shipped weights. */
    public static final Plan SHIPPED = new Plan(7, 1000, 48, 32, 4, 0.003, 0.03, 4, 0.03);
  }

  private final Plan plan;
  private final List<TaskSystem> given;
  private final long seed;
  private final Path folder;
  private Network network;
  private int round;
  private long decisions;
  private long hardMisses;
  private double seconds;

  /** Prepares a run that keeps its files in a folder. */
  public Pretraining(Plan plan, long seed, Path folder) {
    this(plan, List.of(), seed, folder);
  }

  /** Prepares a run in which every second system is drawn from the given ones, if there are any. */
  public Pretraining(Plan plan, List<TaskSystem> given, long seed, Path folder) {
    // A shield refuses an unschedulable system.
    given.forEach(system -> ShieldKind.MGS.create(system.structure()));
    given.forEach(
        system ->
            Feature.require(
                "agent generalist", new GeneralistFactory().handledFeatures(), system.structure()));
    this.given = List.copyOf(given);
    this.plan = plan;
    this.seed = seed;
    this.folder = folder;
    network = Network.random(plan.first, plan.second, plan.shortlist, Rng.derive(seed, "weights"));
  }

  /** Trains from the folder's checkpoint or from the start, and returns the provenance. */
  public ObjectNode run(int threads, Progress progress) {
    Path checkpoint = folder.resolve(CHECKPOINT);
    RaceLearner.Method method = new RaceLearner.Method(plan.replays, 512, plan.decay);
    try (DataInputStream saved =
        Files.exists(checkpoint)
            ? CheckedFile.ENDS_IN_INT.open(() -> Files.newInputStream(checkpoint))
            : null) {
      if (saved != null) {
        resume(checkpoint, saved);
      }
      try (RaceLearner learner = new RaceLearner(network, method, threads);
          Progress.Stage stage = progress.start("Training the generalist", plan.rounds)) {
        if (saved != null) {
          learner.read(saved);
        }
        while (round < plan.rounds) {
          stage.update(round);
          trainRound(learner);
          CheckedFile.ENDS_IN_INT.write(checkpoint, out -> save(out, learner));
        }
        stage.update(round);
      }
      long checksum = CheckedFile.ENDS_IN_INT.write(folder.resolve(WEIGHTS), network::write);
      ObjectNode provenance = provenance(threads).put("weights_crc32c", checksum);
      AtomicFiles.write(folder.resolve(PROVENANCE), provenance.toPrettyString() + "\n");
      Files.delete(checkpoint);
      return provenance;
    } catch (CheckedFile.Damaged e) {
      throw new InputException(checkpoint + ": " + Pretrained.DAMAGED, e);
    } catch (IOException e) {
      throw new InputException(checkpoint + ": " + AtomicFiles.reason(e) + ".", e);
    }
  }

  private void trainRound(RaceLearner learner) {
    long start = System.nanoTime();
    Rng seeds = new Rng(Rng.derive(seed, round));
    learner.forget();
    for (int done = 0; done < plan.updates; done += UPDATES_PER_DRAW) {
      List<Racetrack> tracks = drawTracks(seeds);
      for (int update = done; update < Math.min(plan.updates, done + UPDATES_PER_DRAW); update++) {
        double rest = 1 - (double) learner.updates() / ((double) plan.rounds * plan.updates);
        learner.update(
            tracks,
            plan.rate * rest * Math.sqrt(rest),
            plan.temperature * (1 + 9 * rest * rest * rest));
      }
      decisions += tracks.stream().mapToLong(Racetrack::decisions).sum();
      hardMisses += tracks.stream().mapToLong(Racetrack::hardMisses).sum();
    }
    seconds += (double) (System.nanoTime() - start) / 1e9;
    round++;
  }

  private List<Racetrack> drawTracks(Rng seeds) {
    List<Racetrack> tracks = new ArrayList<>();
    while (tracks.size() < TRACKS) {
      long own = FIRST_SYSTEM + (seeds.nextLong() >>> 2);
      if (!given.isEmpty() && tracks.size() % 2 == 1) {
        tracks.add(track(given.get(seeds.nextInt(given.size())), own));
        continue;
      }
      TrainingSystems.Drawn drawn = TrainingSystems.draw(own);
      TaskSystem system = drawn.system();
      if (Schedulability.of(system.structure()).verdict() == Schedulability.Verdict.SCHEDULABLE) {
        Racetrack track = track(system, own);
        SystemProfile profile = track.system();
        boolean light = drawn.measured() && profile.skew > SKEWED && profile.load < LIGHT_LOAD;
        tracks.add(light ? track.taught() : track);
      }
    }
    return tracks;
  }

  private Racetrack track(TaskSystem system, long own) {
    return new Racetrack(system, ShieldKind.MGS.create(system.structure()), network, null, own);
  }

  private String identity() {
    int digest = given.stream().map(TaskSystems::toJson).toList().hashCode();
    String systems =
        given.isEmpty()
            ? ""
            : ", on %s given systems of checksum %x".formatted(given.size(), digest);
    return "seed " + seed + " and " + Settings.of(plan) + systems;
  }

  private void save(DataOutputStream out, RaceLearner learner) throws IOException {
    out.writeInt(FORMAT);
    out.writeUTF(identity());
    out.writeInt(round);
    out.writeLong(decisions);
    out.writeLong(hardMisses);
    out.writeDouble(seconds);
    network.write(out);
    learner.write(out);
  }

  /** Reads a checkpoint up to the optimiser's state. */
  private void resume(Path checkpoint, DataInputStream in) throws IOException {
    try {
      if (in.readInt() != FORMAT) {
        throw new InputException("it is in another format. Choose another --out.");
      }
      String made = in.readUTF();
      if (!made.equals(identity())) {
        throw new InputException(
            "it belongs to a run with " + made + ". Repeat those, or choose another --out.");
      }
      round = in.readInt();
      decisions = in.readLong();
      hardMisses = in.readLong();
      seconds = in.readDouble();
      network = Network.read(in);
    } catch (InputException e) {
      throw e.at(checkpoint.toString());
    }
  }

  private ObjectNode provenance(int threads) {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("format", "safesched-generalist").put("version", FORMAT);
    json.put("safesched", Release.version()).put("java", Runtime.version().toString());
    StringBuilder command = new StringBuilder("safesched pretrain");
    command.append(given.isEmpty() ? "" : " SYSTEM...").append(" --out DIR --seed " + seed);
    if (!given.isEmpty()) {
      json.set(
          "given_systems",
          Json.tree(given.stream().map(it -> Json.parse(TaskSystems.toJson(it))).toList()));
    }
    Settings.of(plan)
        .asMap()
        .forEach((key, value) -> command.append(" --set " + key + "=" + value));
    json.put("command", command.toString()).put("seed", seed);
    json.set("settings", Json.tree(Settings.of(plan).asMap()));
    json.put("weights", network.size())
        .put("systems", (long) TRACKS * plan.rounds * ((plan.updates - 1) / UPDATES_PER_DRAW + 1));
    json.put("decisions", decisions).put("hard_misses", hardMisses);
    return json.put("seconds", Math.round(seconds)).put("threads", threads);
  }
}
