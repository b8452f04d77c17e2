package org.safesched.training.internal.experiment;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Text;

/** The JSON files of a result folder. Each names its format and its version. */
final class Stored {
  static final int VERSION = 1;

  static final ObjectMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  private Stored() {}

  /** Writes the fields of each part, a record or a map, into one object. */
  static void write(Path file, String format, Object... parts) {
    ObjectNode object = JSON.createObjectNode();
    object.put("format", "safesched-" + format).put("version", VERSION);
    for (Object part : parts) {
      object.setAll(JSON.<ObjectNode>valueToTree(part));
    }
    AtomicFiles.write(file, object + "\n");
  }

  /** Returns a file's content, or nothing if it is missing or damaged. A newer one is refused. */
  static <T> Optional<T> read(Path file, String format, Class<T> type) {
    try {
      if (!Files.isRegularFile(file)) {
        return Optional.empty();
      }
      JsonNode object = JSON.readTree(Files.readAllBytes(file));
      if (!object.path("format").asText().equals("safesched-" + format)) {
        return Optional.empty();
      }
      if (object.path("version").asInt() > VERSION) {
        throw new InputException(
            "%s: it has format version %s, and this release reads up to %s. Upgrade safesched."
                .formatted(file, object.get("version"), VERSION));
      }
      return Optional.of(JSON.treeToValue(object, type));
    } catch (JsonProcessingException | CharConversionException | NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw Text.unreadable(file, e);
    }
  }

  static JsonNode tree(TaskSystem system) {
    try {
      return JSON.readTree(TaskSystems.toJson(system));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }
}
