package org.safesched.importers.internal.workbooks;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.xml.sax.InputSource;

/** The parts of a workbook, within the limits on what they unpack and expand to. */
final class Archive {
  private static final int MOST_BYTES = 32_000_000;

  /** The file's name in messages. */
  final String source;

  private final ZipFile zip;
  private int bytes;
  private long characters;

  Archive(ZipFile zip, String source) {
    this.zip = zip;
    this.source = source;
  }

  boolean has(String part) {
    return zip.getEntry(part) != null;
  }

  boolean hasPictures() {
    return zip.stream().anyMatch(part -> part.getName().matches("(xl/media|Pictures)/.+"));
  }

  /** Streams a part. It counts the bytes, since the sizes that an archive states can be false. */
  void read(String part, PartHandler handler) throws IOException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      throw new IOException("no part " + part);
    }
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] content = in.readNBytes(MOST_BYTES - bytes + 1);
      bytes += content.length;
      if (bytes > MOST_BYTES) {
        throw new InputException(
            "%s: the workbook unpacks past the limit of %s bytes. Save the sheet as CSV."
                .formatted(source, MOST_BYTES));
      }
      handler.parse(new InputSource(new ByteArrayInputStream(content)));
    }
  }

  /** Counts characters against the limit on text, before they are made. */
  void spend(long count) {
    characters += count;
    if (characters > Text.MAX_CHARACTERS) {
      throw new InputException(
          "%s: the workbook is past the limit of %s characters. Save the sheet as CSV."
              .formatted(source, Text.MAX_CHARACTERS));
    }
  }
}
