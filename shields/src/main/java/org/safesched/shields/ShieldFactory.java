package org.safesched.shields;

import java.util.List;
import java.util.Set;
import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.FeatureAware;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Plugins;

/**
 * Makes a shield for a system. {@link ShieldKind} has the built-in ones. To name your own in a
 * command or an experiment, list its class in {@code
 * META-INF/services/org.safesched.shields.ShieldFactory}.
 */
public interface ShieldFactory extends FeatureAware {
  /** Returns the shield's name, which users may type in any letter case. */
  String name();

  /** Returns the name as commands and files write it. */
  default String id() {
    return Names.canonical(name());
  }

  /**
   * Returns a new shield for a system.
   *
   * @throws RefusedException if it cannot protect that system
   */
  ActionFilter create(Structure structure);

  /**
   * Returns the features that the shield handles, by default {@link Feature#VERSION_2}. Unlike an
   * agent, a shield has to allow for sporadic tasks, so it takes them only if it says so.
   */
  @Override
  default Set<Feature> handledFeatures() {
    return Feature.VERSION_2;
  }

  /** Returns the built-in shields, and then those on the class path. */
  static List<ShieldFactory> all() {
    return Plugins.all(ShieldFactory.class, List.of(ShieldKind.values()), ShieldFactory::id);
  }

  /** Returns the shield of a name, or throws an {@link InputException} that lists the names. */
  static ShieldFactory named(String name) {
    return Plugins.named("shield", name, all(), ShieldFactory::id);
  }
}
