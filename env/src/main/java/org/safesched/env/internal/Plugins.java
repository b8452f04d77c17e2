package org.safesched.env.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import org.safesched.env.InputException;

/** Finds observations, rewards and agents by name: the built-in ones, and those that users add. */
public final class Plugins {
  private Plugins() {}

  /** Returns the built-in ones, then those that the class path lists as services. */
  public static <T> List<T> all(Class<T> type, List<T> builtIn, Function<T, String> nameOf) {
    List<T> all = new ArrayList<>(builtIn);
    try {
      ServiceLoader.load(type, type.getClassLoader()).forEach(all::add);
    } catch (ServiceConfigurationError e) {
      throw new InputException(
          e.getMessage()
              + ". List only public classes with a public constructor that takes no arguments in"
              + " META-INF/services/"
              + type.getName(),
          e);
    }
    Set<String> names = new HashSet<>();
    for (T one : all) {
      if (!names.add(Names.canonical(nameOf.apply(one)))) {
        throw new InputException(
            "%s takes the name \"%s\", which is in use. Give it another."
                .formatted(one.getClass().getName(), nameOf.apply(one)));
      }
    }
    return List.copyOf(all);
  }

  /** Returns the one of a name, in any letter case. */
  public static <T> T named(String kind, String name, List<T> all, Function<T, String> nameOf) {
    return all.stream()
        .filter(one -> Names.canonical(nameOf.apply(one)).equals(Names.canonical(name)))
        .findFirst()
        .orElseThrow(() -> Names.unknown(kind, name, all.stream().map(nameOf).toList()));
  }
}
