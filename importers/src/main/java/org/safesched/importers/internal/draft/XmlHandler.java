package org.safesched.importers.internal.draft;

import java.io.IOException;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Text;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Streams XML within the limit on nesting, and loads nothing from outside it. */
public abstract class XmlHandler extends DefaultHandler {
  private final String source;
  private @Nullable Locator locator;
  private int depth;

  /** Starts on the file that messages call {@code source}. */
  protected XmlHandler(String source) {
    this.source = source;
  }

  /** Is told that an element starts. */
  protected abstract void open(String tag, Attributes attributes);

  /** Is told that an element ends. */
  protected abstract void close(String tag);

  /** Reads a document to its end. */
  public final void parse(InputSource input) throws IOException {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      // With no DOCTYPE there are no entities: nothing outside is loaded, and nothing expands.
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(input, this);
    } catch (SAXParseException e) {
      String message = String.valueOf(e.getMessage());
      String problem =
          message.contains("disallow-doctype-decl")
              ? "a DOCTYPE is not read, since it can load other files. Remove it."
              : "this is not valid XML: " + Text.printable(message);
      throw new InputException(source + ":" + e.getLineNumber() + ": " + problem, e);
    } catch (SAXException e) {
      throw new InputException(
          source + ":" + line() + ": this is not valid XML. Check this line.", e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the line that has been reached. */
  protected final int line() {
    return locator == null ? 1 : locator.getLineNumber();
  }

  @Override
  public final void setDocumentLocator(Locator given) {
    locator = given;
  }

  @Override
  public final void startElement(String uri, String local, String tag, Attributes attributes) {
    try {
      Documents.checkDepth(++depth);
    } catch (InputException e) {
      throw e.at(source + ":" + line());
    }
    open(tag, attributes);
  }

  @Override
  public final void endElement(String uri, String local, String tag) {
    depth--;
    close(tag);
  }
}
