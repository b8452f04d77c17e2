package org.safesched.importers.internal.draft;

import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Documents;

/** Streams the lines of a file, with any line ends, and refuses one that is too long. */
public final class Lines {
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]{0,20}[mK]");

  private final Reader in;
  private final String source;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder pending = new StringBuilder();
  private int position;
  private int filled;
  private long line;
  private int returns;

  /** Starts at the reader's next character, as line 1. */
  public Lines(Reader in, String source) {
    this.in = in;
    this.source = source;
  }

  /** Returns text without a terminal's colour codes, and a web page's no-break spaces as spaces. */
  public static String plain(String text) {
    String spaced = text.replace('\u00A0', ' ');
    return spaced.indexOf('\033') < 0 ? spaced : COLOUR.matcher(spaced).replaceAll("");
  }

  /** Returns the number of the last line read. */
  public long number() {
    return line;
  }

  /** Returns the next line, or null at the end. */
  public @Nullable String next() throws IOException {
    pending.setLength(0);
    while (true) {
      if (position == filled) {
        position = 0;
        filled = Math.max(0, in.read(buffer));
        if (filled == 0) {
          line++;
          return pending.isEmpty() ? null : plain(pending.toString().replace("\032", ""));
        }
      }
      int start = position;
      while (position < filled && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      pending.append(buffer, start, position - start);
      if (pending.length() > Documents.MAX_TOKEN) {
        throw new InputException(
            "%s:%s: the line is past the limit of %s characters. Put each row on its own line."
                .formatted(source, line + 1, Documents.MAX_TOKEN));
      }
      if (position < filled) {
        boolean feed = buffer[position++] == '\n';
        boolean sameEnd = feed && returns > 0 && pending.isEmpty();
        returns = feed ? 0 : 1;
        if (!sameEnd) {
          line++;
          return plain(pending.toString());
        }
      }
    }
  }
}
