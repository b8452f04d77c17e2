package org.safesched.env.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/**
 * Decodes UTF-8, and takes each byte that is not valid there as Windows-1252. Deciding byte by byte
 * lets a long file be read once, wherever its first accent is.
 */
final class Utf8OrLegacyReader extends Reader {
  private static final int BUFFER = 1 << 14;

  private final InputStream in;
  private final Runnable onFirstLegacyByte;
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer decoded = CharBuffer.allocate(BUFFER).flip();
  private boolean legacy;
  private boolean ended;

  Utf8OrLegacyReader(InputStream in, Runnable onFirstLegacyByte) {
    this.in = in;
    this.onFirstLegacyByte = onFirstLegacyByte;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!decoded.hasRemaining()) {
      if (ended) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, decoded.remaining());
    decoded.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    ended = count == 0;
    bytes.position(bytes.position() + count).flip();
    decoded.clear();
    // No byte gives more than one character, so the output cannot overflow.
    while (utf8.decode(bytes, decoded, ended).isError()) {
      decoded.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
      if (!legacy) {
        legacy = true;
        onFirstLegacyByte.run();
      }
    }
    decoded.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
