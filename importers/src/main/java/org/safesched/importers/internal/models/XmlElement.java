package org.safesched.importers.internal.models;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.XmlHandler;
import org.safesched.importers.internal.tables.DecimalMark;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;

/**
 * An element of a model in XML.
 *
 * @param tag its name
 * @param pairs the names and values of its attributes, by turns
 * @param children its elements in order
 * @param source its file
 * @param line where it starts
 */
record XmlElement(
    String tag, List<String> pairs, List<XmlElement> children, String source, int line) {
  private static final int MOST_PARTS = 1_000_000;

  /** Returns the root of a document. */
  static XmlElement parse(String text, String source) throws IOException {
    Deque<XmlElement> open = new ArrayDeque<>();
    XmlElement top = new XmlElement("", List.of(), new ArrayList<>(), source, 1);
    open.push(top);
    XmlHandler builder =
        new XmlHandler(source) {
          private int parts;

          @Override
          protected void open(String tag, Attributes attributes) {
            parts += 2 + attributes.getLength();
            if (parts > MOST_PARTS) {
              throw new InputException(
                  "%s:%s: the model is past the limit of %s tags and attributes. Make it smaller."
                      .formatted(source, line(), MOST_PARTS));
            }
            String[] pairs = new String[2 * attributes.getLength()];
            Arrays.setAll(
                pairs,
                i ->
                    i % 2 == 0
                        ? attributes.getQName(i / 2)
                        : Text.strip(attributes.getValue(i / 2)));
            XmlElement element =
                new XmlElement(tag, List.of(pairs), new ArrayList<>(), source, line());
            open.element().children.add(element);
            open.push(element);
          }

          @Override
          protected void close(String tag) {
            open.pop();
          }
        };
    // Spaces before the declaration are an error to XML, and a common slip.
    builder.parse(
        new InputSource(new StringReader(text.replaceFirst("^(\\s++)(<\\?xml[^>]*+>)", "$2$1"))));
    return top.children.get(0);
  }

  /** Returns the names of the attributes. */
  Stream<String> keys() {
    return IntStream.range(0, pairs.size() / 2).mapToObj(i -> pairs.get(2 * i));
  }

  /** Returns an attribute that is not empty. Letter case does not matter in its name. */
  Optional<String> get(String key) {
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.get(i).equalsIgnoreCase(key) && !pairs.get(i + 1).isEmpty()) {
        return Optional.of(pairs.get(i + 1));
      }
    }
    return Optional.empty();
  }

  Optional<BigDecimal> number(String key) {
    return get(key).map(text -> placing(() -> DecimalMark.UNKNOWN.read(key, text, true)));
  }

  /** Returns the children of any of some tags. */
  List<XmlElement> all(String... tags) {
    return children.stream()
        .filter(c -> Arrays.stream(tags).anyMatch(c.tag::equalsIgnoreCase))
        .toList();
  }

  Optional<XmlElement> child(String name) {
    return all(name).stream().findFirst();
  }

  /** Returns this element and all below it. */
  Stream<XmlElement> descendants() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(XmlElement::descendants));
  }

  /** Returns the {@code xsi:type} without its prefix, or nothing. */
  String type() {
    return get("xsi:type").map(type -> type.substring(type.indexOf(':') + 1)).orElse("");
  }

  String name() {
    return get("name").orElse("");
  }

  String place() {
    return source + ":" + line;
  }

  InputException error(String message) {
    return new InputException(place() + ": " + message);
  }

  /** Runs a step that knows no places, and puts this one in front of its error. */
  <T> T placing(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(source + ":") ? e : e.at(place());
    }
  }

  @Override
  public String toString() {
    return tag + " at " + place();
  }
}
