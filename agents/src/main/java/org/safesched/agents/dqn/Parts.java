package org.safesched.agents.dqn;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.agents.internal.Torch;
import org.safesched.env.InputException;
import org.safesched.env.Observation;
import org.safesched.env.Reward;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Plugins;

/** Finds what a DQN's settings name: among the context's plugins first, then on the class path. */
final class Parts {
  static final String BUILT_IN_NETWORK = "mlp";

  private Parts() {}

  /** Returns the context's settings, with the name of each plugin that they do not overrule. */
  static Settings named(AgentContext context) {
    Settings settings = context.settings();
    settings =
        add(settings, "observation", context.plugin(Observation.class).map(Observation::name));
    settings = add(settings, "reward", context.plugin(Reward.class).map(Reward::name));
    return add(settings, "network", context.plugin(NetworkFactory.class).map(it -> it.name()));
  }

  private static Settings add(Settings settings, String key, Optional<String> name) {
    return name.isEmpty() || settings.asMap().containsKey(key)
        ? settings
        : settings.with(key, name.get());
  }

  /** Returns another context with the plugins that a DQN would take from the first. */
  static AgentContext lend(AgentContext from, AgentContext to) {
    for (Class<?> type : List.of(Observation.class, Reward.class, NetworkFactory.class)) {
      to = from.plugin(type).map(to::withPlugin).orElse(to);
    }
    return to;
  }

  static Observation observation(AgentContext context, DqnSettings settings) {
    String name = settings.observation();
    Optional<Observation> given = given(context, Observation.class, Observation::name, name);
    if (given.isEmpty() && name.equals(BatchObservation.PYTHON)) {
      throw new InputException(
          "this agent sees through a Python function, which is not saved with it. Give that"
              + " again, in Python: Agent.load(folder, observation=function).");
    }
    return given.orElseGet(() -> Observation.named(name));
  }

  static Reward reward(AgentContext context, DqnSettings settings) {
    return given(context, Reward.class, Reward::name, settings.reward())
        .orElseGet(() -> Reward.named(settings.reward()));
  }

  /** Returns a user's network, or null for the built-in one. */
  static @Nullable NetworkFactory network(AgentContext context, DqnSettings settings) {
    String name = settings.network();
    if (name.equalsIgnoreCase(BUILT_IN_NETWORK)) {
      return null;
    }
    // A user's class may touch DJL as it loads.
    Torch.configure();
    return given(context, NetworkFactory.class, it -> it.name(), name)
        .orElseGet(() -> listed(name));
  }

  private static NetworkFactory listed(String name) {
    List<NetworkFactory> all;
    try {
      all = Plugins.all(NetworkFactory.class, List.of(), it -> it.name());
    } catch (LinkageError e) {
      throw Torch.missing("the network " + name, e);
    }
    if (all.isEmpty()) {
      throw Names.unknown("network", name, List.of(BUILT_IN_NETWORK));
    }
    return Plugins.named("network", name, all, it -> it.name());
  }

  private static <T> Optional<T> given(
      AgentContext context, Class<T> type, Function<T, String> nameOf, String name) {
    return context.plugin(type).filter(it -> nameOf.apply(it).equalsIgnoreCase(name));
  }
}
