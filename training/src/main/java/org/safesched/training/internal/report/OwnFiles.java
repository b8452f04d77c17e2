package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Json;
import org.safesched.training.internal.experiment.ResultFolder;

/**
 * The tables and figures that a report writes. A list keeps the checksum of each, so that the next
 * report replaces or deletes only those that are still as it wrote them.
 */
final class OwnFiles {
  private static final String LIST = ".written.json";
  private static final Pattern NAME =
      Pattern.compile("(tables|figures)/[A-Za-z0-9_-][A-Za-z0-9_.-]*");

  private final Path root;
  private final Map<String, Long> earlier = new HashMap<>();
  private final Map<String, Long> written = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();

  /** The files that a user made or changed, and that are therefore not up to date. */
  final List<String> kept = new ArrayList<>();

  OwnFiles(Path root) {
    this.root = root;
    try {
      Json.MAPPER
          .readTree(Files.readAllBytes(root.resolve(LIST)))
          .path("files")
          .properties()
          .stream()
          .filter(it -> NAME.matcher(it.getKey()).matches())
          .forEach(it -> earlier.put(it.getKey(), it.getValue().asLong()));
    } catch (IOException e) {
      // Without a list no file counts as ours, so none is lost.
    }
  }

  /** Writes a file, under a numbered name if its own is taken, and returns its path. */
  Path write(String folder, String stem, String ending, byte[] content) {
    String plain = stem.replaceAll("[^A-Za-z0-9_-]+", "_");
    String start = folder + "/" + plain.substring(0, Math.min(120, plain.length()));
    long checksum = checksum(content);
    for (int n = 1; ; n++) {
      String name = start + (n == 1 ? "" : "." + n) + ending;
      Path file = root.resolve(name);
      Optional<Long> found = checksum(file);
      if (!taken.add(name.toLowerCase(Locale.ROOT))) {
        continue;
      }
      if (found.isEmpty() || found.get() == checksum || found.get().equals(earlier.get(name))) {
        if (!found.equals(Optional.of(checksum))) {
          AtomicFiles.write(file, out -> out.write(content));
        }
        written.put(name, checksum);
        return file;
      }
      kept.add(name);
    }
  }

  /** Deletes what an earlier report wrote and this one did not, and saves the list. */
  void finish() {
    earlier.forEach(
        (name, checksum) -> {
          if (!written.containsKey(name)
              && checksum(root.resolve(name)).equals(Optional.of(checksum))) {
            ResultFolder.delete(root.resolve(name));
          }
        });
    if (!written.isEmpty() || !earlier.isEmpty()) {
      ObjectNode list =
          Json.MAPPER.createObjectNode().put("format", "safesched-written").put("version", 1);
      AtomicFiles.write(root.resolve(LIST), list.set("files", Json.tree(written)) + "\n");
    }
  }

  private static Optional<Long> checksum(Path file) {
    try {
      return Optional.of(checksum(Files.readAllBytes(file)));
    } catch (IOException e) {
      return Files.exists(file) ? Optional.of(-1L) : Optional.empty();
    }
  }

  private static long checksum(byte[] content) {
    CRC32C sum = new CRC32C();
    sum.update(content);
    return sum.getValue();
  }
}
