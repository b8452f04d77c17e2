package org.safesched.importers.internal.workbooks;

import org.safesched.importers.internal.draft.XmlHandler;
import org.xml.sax.Attributes;

/** Streams one part of a workbook. Names lose their prefixes, which each program chooses. */
abstract class PartHandler extends XmlHandler {
  private final StringBuilder text = new StringBuilder();

  PartHandler(Archive archive) {
    super(archive.source);
  }

  /** Is told that an element starts, and of the text since the tag before. */
  abstract void start(String name, Attributes attributes, String before);

  /** Is told that an element ends, and of the text since the tag before. */
  void end(String name, String before) {}

  /** Returns the first attribute of a name, or nothing. */
  static String attribute(Attributes attributes, String name) {
    for (int i = 0; i < attributes.getLength(); i++) {
      if (local(attributes.getQName(i)).equals(name)) {
        return attributes.getValue(i);
      }
    }
    return "";
  }

  static int number(Attributes attributes, String name, int otherwise) {
    String text = attribute(attributes, name);
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }

  static boolean isSet(Attributes attributes, String name) {
    return attribute(attributes, name).matches("1|true");
  }

  @Override
  protected final void open(String tag, Attributes attributes) {
    start(local(tag), attributes, takeText());
  }

  @Override
  protected final void close(String tag) {
    end(local(tag), takeText());
  }

  @Override
  public final void characters(char[] characters, int start, int length) {
    text.append(characters, start, length);
  }

  private String takeText() {
    String taken = text.toString();
    text.setLength(0);
    return taken;
  }

  private static String local(String name) {
    return name.substring(name.indexOf(':') + 1);
  }
}
