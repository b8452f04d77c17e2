package org.safesched.agents;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;

/**
 * Named settings of an agent, the same in Java, in an experiment file and on the command line.
 * Immutable. Names are in snake case, and a value may be given as its text.
 */
public final class Settings {
  /** No settings: every default stands. */
  public static final Settings NONE = new Settings(Map.of());

  /** The defaults of an agent that has no settings. */
  record Empty() {}

  private final Map<String, Object> values;

  private Settings(Map<String, Object> values) {
    this.values = Collections.unmodifiableMap(values);
  }

  /** Returns the given settings. */
  public static Settings of(Map<String, ?> values) {
    Map<String, Object> named = new LinkedHashMap<>();
    values.forEach((name, value) -> named.put(key(name), plain(value)));
    return new Settings(named);
  }

  /** Returns the components of a record as settings. */
  public static Settings of(Record record) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      values.put(nameOf(component), read(component, record));
    }
    return of(values);
  }

  private static String nameOf(RecordComponent component) {
    return Names.snakeCase(component.getName());
  }

  /** Returns these settings with one added or replaced. */
  public Settings with(String name, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(values);
    more.put(key(name), plain(value));
    return new Settings(more);
  }

  /** Returns the settings by name. Values are numbers, booleans or text. */
  public Map<String, Object> asMap() {
    return values;
  }

  /**
   * Returns a record of defaults with these settings in place of its components. A component is an
   * {@code int}, {@code long}, {@code double}, {@code boolean}, {@code String} or enum.
   *
   * @throws InputException for an unknown name, or a value of the wrong kind or out of range
   */
  @SuppressWarnings("unchecked")
  public <R extends Record> R applyTo(R defaults) {
    RecordComponent[] components = defaults.getClass().getRecordComponents();
    List<String> known = Arrays.stream(components).map(Settings::nameOf).toList();
    for (String name : values.keySet()) {
      if (!known.contains(name)) {
        throw Names.unknown("setting", name, known);
      }
    }
    Object[] arguments = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      Object given = values.get(known.get(i));
      arguments[i] =
          given == null ? read(components[i], defaults) : convert(components[i], given.toString());
    }
    try {
      Constructor<?> constructor =
          defaults
              .getClass()
              .getDeclaredConstructor(
                  Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return (R) constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof InputException bad ? bad : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static void requireRange(String name, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new InputException(
          "%s %s is out of range. Use %s to %s."
              .formatted(name, show(value), show(min), show(max)));
    }
  }

  private static String show(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  private static Object convert(RecordComponent component, String text) {
    Class<?> type = component.getType();
    String name = nameOf(component);
    if (type == String.class) {
      return text;
    }
    if (type.isEnum() || type == boolean.class) {
      List<Object> choices =
          type.isEnum() ? List.of((Object[]) type.getEnumConstants()) : List.of(true, false);
      List<String> names = choices.stream().map(choice -> plain(choice).toString()).toList();
      int index = names.indexOf(Names.canonical(text));
      if (index < 0) {
        throw Names.unknown(name, text, names);
      }
      return choices.get(index);
    }
    double number = Numbers.decimal(name, text).doubleValue();
    Setting bounds = component.getAnnotation(Setting.class);
    double most = type == int.class ? Integer.MAX_VALUE : 1e15;
    requireRange(
        name,
        number,
        bounds == null ? -most : bounds.min(),
        bounds == null ? most : Math.min(most, bounds.max()));
    if (type == double.class) {
      return number;
    }
    if (number != Math.rint(number)) {
      throw new InputException(name + " " + text + " is not a whole number. Round it.");
    }
    return type == int.class ? (Object) (int) number : (Object) (long) number;
  }

  private static Object read(RecordComponent component, Record record) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String key(String name) {
    return Names.canonical(name).replace('-', '_');
  }

  private static Object plain(Object value) {
    if (value instanceof Enum<?> constant) {
      return Names.canonical(constant.name());
    }
    return value instanceof Number || value instanceof Boolean ? value : value.toString();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Settings that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
