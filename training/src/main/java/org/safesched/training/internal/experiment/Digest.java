package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.internal.Text;

/** Names for content: 96 bits of SHA-256, in hexadecimal. */
final class Digest {
  private static final int BYTES = 12;
  private static final Pattern FORM = Pattern.compile("[0-9a-f]{" + 2 * BYTES + "}");

  private Digest() {}

  static String of(Object... parts) {
    MessageDigest sha = sha();
    for (Object part : parts) {
      String text = part.toString();
      sha.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
    }
    return HexFormat.of().formatHex(sha.digest(), 0, BYTES);
  }

  /** Returns the digest of a file, or of the files under a folder, wherever they stand. */
  static String ofFiles(Path root) {
    MessageDigest sha = sha();
    try (Stream<Path> files = Files.walk(root.toRealPath())) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), sha)) {
          in.transferTo(OutputStream.nullOutputStream());
        }
      }
    } catch (IOException e) {
      throw Text.unreadable(root, e);
    }
    return HexFormat.of().formatHex(sha.digest(), 0, BYTES);
  }

  /** Returns the digest of the jar or folder that a class came from. */
  static String ofCode(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    try {
      return source == null || !source.getLocation().getProtocol().equals("file")
          ? type.getName()
          : ofFiles(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException e) {
      return type.getName();
    }
  }

  static void check(String id) {
    if (!FORM.matcher(id).matches()) {
      throw new IllegalArgumentException("not an id: " + id);
    }
  }

  private static MessageDigest sha() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
