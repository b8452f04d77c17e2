package org.safesched.env.internal;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Reads YAML from the events of SnakeYAML, the parser under Jackson's YAML module, since Jackson
 * leaves aliases unresolved. Tags are ignored, so a file can never construct an object.
 */
final class YamlSyntax {
  private static final int CHARACTERS_PER_VALUE = 256;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private record Anchor(Node node, long values, int height) {}

  private final NodeBuilder nodes;
  private final StreamReader reader;
  private final Parser parser;
  private final Map<String, Anchor> anchors = new HashMap<>();
  private int deepest;

  private YamlSyntax(String text, String source) {
    nodes = new NodeBuilder(source);
    reader = new StreamReader(new ShortTokens(text));
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Text.MAX_CHARACTERS + 1);
    parser = new ParserImpl(reader, options);
  }

  static Node parse(String text, String source) {
    YamlSyntax syntax = new YamlSyntax(plainSpaces(text, source), source);
    try {
      return syntax.document();
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      Mark context = e.getContextMark();
      String from =
          context == null || context.getLine() + 1 == line
              ? ""
              : ", from line " + (context.getLine() + 1) + " on";
      String fix =
          e.getProblem().contains("TAB")
              ? "Replace the tabs with spaces."
              : "Check the indentation, brackets and quotes" + from + ".";
      throw new Documents.Malformed(
          source,
          line,
          "this is not valid YAML: " + Text.printable(e.getProblem()) + ". " + fix,
          e);
    } catch (YAMLException | NumberFormatException e) {
      throw new Documents.Malformed(
          source, syntax.reader.getLine() + 1, "this is not valid YAML. Check this line.", e);
    }
  }

  /**
   * Turns tabs and no-break spaces between tokens into spaces, as pasting from a page leaves them.
   * Those inside a word stay, and so does a tab in the indentation, whose width is anyone's guess.
   */
  private static String plainSpaces(String text, String source) {
    char[] chars = text.toCharArray();
    int line = 1;
    boolean indenting = true;
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c == '\u00A0' || (c == '\t' && !indenting)) {
        boolean between = indenting || " :,-{[".indexOf(chars[i - 1]) >= 0;
        chars[i] = between || c == '\t' ? ' ' : c;
      } else if (!Character.isSurrogate(c) && !StreamReader.isPrintable(c)) {
        throw new NodeBuilder(source)
            .error(
                line, "the control character " + Text.quote("" + c) + " is not text. Remove it.");
      } else if (c == '\n') {
        line++;
        for (int k = i - 1; k >= 0 && (chars[k] == '\t' || chars[k] == ' '); k--) {
          chars[k] = ' ';
        }
      }
      indenting = c == '\n' || (indenting && (chars[i] == ' ' || c == '\t'));
    }
    return new String(chars);
  }

  private Node document() {
    parser.getEvent();
    Node root = nodes.empty(1);
    while (parser.getEvent().is(Event.ID.DocumentStart)) {
      Node next = value(0);
      if (!root.isNull() && !next.isNull()) {
        throw next.error("a second document starts here. Keep one in each file.");
      }
      root = next.isNull() ? root : next;
      parser.getEvent();
    }
    return root;
  }

  private Node value(int depth) {
    Event event = parser.getEvent();
    int line = event.getStartMark().getLine() + 1;
    String name = ((NodeEvent) event).getAnchor();
    if (event instanceof AliasEvent) {
      Anchor anchor = anchors.get(name);
      if (anchor == null) {
        throw nodes.error(
            line,
            "alias %s has no finished anchor above it. Define it first, or quote the text."
                .formatted(Text.quote("*" + name)));
      }
      nodes.count(anchor.values, line, depth + anchor.height);
      deepest = Math.max(deepest, depth + anchor.height);
      return anchor.node;
    }
    long before = nodes.values();
    int deepestBefore = deepest;
    deepest = depth;
    nodes.count(1, line, depth);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      // Long text counts for more, or aliases could repeat it at no charge.
      nodes.count(scalar.getValue().length() / CHARACTERS_PER_VALUE, line, depth);
      boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = empty ? nodes.empty(line) : nodes.scalar(line, scalar.getValue());
    } else {
      node = event.is(Event.ID.SequenceStart) ? list(line, depth) : map(line, depth);
      parser.getEvent();
    }
    if (name != null) {
      anchors.put(name, new Anchor(node, nodes.values() - before, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private Node list(int line, int depth) {
    List<Node> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(value(depth + 1));
    }
    return nodes.list(line, items);
  }

  private Node map(int line, int depth) {
    List<Node.Entry> own = new ArrayList<>();
    List<Node.Entry> merged = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      nodes.count(-1, line, depth); // A key is not a value.
      Node key = value(depth + 1);
      boolean merges = key.text("a key").equals("<<");
      Node value = value(depth + 1);
      if (merges) {
        for (Node part : value.isList() ? value.items("<<") : List.of(value)) {
          merged.addAll(part.entries("the value of <<"));
        }
      } else {
        own.add(new Node.Entry(key, value));
      }
    }
    return nodes.map(line, own, merged);
  }

  /** Stops the scanner from looking far ahead, which takes it quadratic time. */
  private final class ShortTokens extends StringReader {
    private int given;

    ShortTokens(String text) {
      super(text);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      if (given - reader.getIndex() > Documents.MAX_TOKEN + length) {
        throw nodes.error(
            reader.getLine() + 1,
            "a word or comment is past the limit of %s characters. Shorten it."
                .formatted(Documents.MAX_TOKEN));
      }
      int count = super.read(into, offset, length);
      for (int i = 0; i < count; i++) {
        given += Character.isLowSurrogate(into[offset + i]) ? 0 : 1;
      }
      return count;
    }
  }
}
