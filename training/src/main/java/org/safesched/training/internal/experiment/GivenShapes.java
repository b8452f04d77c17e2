package org.safesched.training.internal.experiment;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Settings;

/** Rewards and observations that the program which runs an experiment supplies under names. */
public interface GivenShapes {
  /** Has none. */
  GivenShapes NONE =
      new GivenShapes() {
        @Override
        public Optional<String> version(String setting, String name) {
          return Optional.empty();
        }

        @Override
        public AgentContext plug(AgentContext context, String setting, String name) {
          return context;
        }
      };

  /**
   * Returns, if it has a shape of this name, a text that changes whenever the shape's code does.
   */
  Optional<String> version(String setting, String name);

  /** Returns a context whose setting is that shape. */
  AgentContext plug(AgentContext context, String setting, String name);

  /** Returns those of some settings that name one of these shapes. */
  default Map<String, String> among(Map<String, Object> settings) {
    Map<String, String> own = new TreeMap<>();
    for (String setting : List.of("observation", "reward")) {
      String name = String.valueOf(settings.get(setting));
      version(setting, name).ifPresent(version -> own.put(setting, name));
    }
    return own;
  }

  /** Returns a context with each shape that some settings name. */
  default AgentContext plugAll(AgentContext context, Map<String, Object> settings) {
    AgentContext plugged = context;
    for (var shape : among(settings).entrySet()) {
      plugged = plug(plugged, shape.getKey(), shape.getValue());
    }
    return plugged;
  }

  /** Returns settings in which each shape has the name that it was given by. */
  default Settings named(Settings resolved, Map<String, Object> given) {
    Settings named = resolved;
    for (var shape : among(given).entrySet()) {
      named = named.with(shape.getKey(), shape.getValue());
    }
    return named;
  }

  /** Returns the versions of the shapes that some settings name, in one text. */
  default String versions(Map<String, Object> settings) {
    return among(settings).entrySet().stream()
        .map(shape -> version(shape.getKey(), shape.getValue()).orElseThrow())
        .collect(Collectors.joining());
  }
}
