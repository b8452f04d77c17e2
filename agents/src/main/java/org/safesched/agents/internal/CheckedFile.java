package org.safesched.agents.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.safesched.env.internal.AtomicFiles;

/**
 * A binary file under a CRC-32C. It is written atomically, and checked whole before any of it is
 * believed. Neither needs it to fit in memory. The constants differ in where the checksum stands.
 */
public enum CheckedFile {
  /** The caller keeps the checksum, as a saved agent's manifest does. */
  APART(0),
  /** The checksum is the file's last four bytes. */
  ENDS_IN_INT(Integer.BYTES),
  /** The checksum is the file's last eight bytes. */
  ENDS_IN_LONG(Long.BYTES);

  private static final int BUFFER = 1 << 16;

  /** Writes a file's content. */
  public interface Body {
    /** Writes all of it, and leaves the stream open. */
    void write(DataOutputStream out) throws IOException;
  }

  /** A file or a resource, which can be read more than once. */
  public interface Source {
    /** Opens it at its start. */
    InputStream open() throws IOException;
  }

  /** Says that a file's content is not what its checksum stands for. */
  public static final class Damaged extends IOException {
    private static final long serialVersionUID = 1;

    Damaged() {
      super("the file is damaged");
    }
  }

  private final int trailer;

  CheckedFile(int trailer) {
    this.trailer = trailer;
  }

  /** Writes a file, and returns the checksum of its content. */
  public long write(Path file, Body body) {
    CRC32C checksum = new CRC32C();
    AtomicFiles.write(
        file,
        stream -> {
          var out =
              new DataOutputStream(
                  new BufferedOutputStream(new CheckedOutputStream(stream, checksum), BUFFER));
          body.write(out);
          out.flush();
          for (int place = trailer - 1; place >= 0; place--) {
            stream.write((int) (checksum.getValue() >>> (Byte.SIZE * place)));
          }
        });
    return checksum.getValue();
  }

  /** Opens a file that ends in its checksum, or throws {@link Damaged}. */
  public DataInputStream open(Source source) throws IOException {
    return open(source, OptionalLong.empty());
  }

  /** Opens a file whose content must have the given checksum, or throws {@link Damaged}. */
  public DataInputStream open(Source source, long checksum) throws IOException {
    return open(source, OptionalLong.of(checksum));
  }

  private DataInputStream open(Source source, OptionalLong expected) throws IOException {
    try (InputStream in = source.open()) {
      verify(in, trailer, expected);
    } catch (EOFException e) {
      throw new Damaged();
    }
    return new DataInputStream(new BufferedInputStream(source.open(), BUFFER));
  }

  private static void verify(InputStream in, int trailer, OptionalLong expected)
      throws IOException {
    CRC32C checksum = new CRC32C();
    // The buffer starts with the latest bytes read, which are the trailer unless more follow.
    byte[] buffer = new byte[trailer + BUFFER];
    new DataInputStream(in).readFully(buffer, 0, trailer);
    long length = 0;
    for (int count; (count = in.read(buffer, trailer, BUFFER)) >= 0; length += count) {
      checksum.update(buffer, 0, count);
      System.arraycopy(buffer, count, buffer, 0, trailer);
    }
    long stored = 0;
    for (int place = 0; place < trailer; place++) {
      stored = stored << Byte.SIZE | Byte.toUnsignedLong(buffer[place]);
    }
    // The checksum of nothing is 0, so a file that holds only a trailer of zeros would pass.
    if (checksum.getValue() != expected.orElse(stored) || (length == 0 && trailer > 0)) {
      throw new Damaged();
    }
  }
}
