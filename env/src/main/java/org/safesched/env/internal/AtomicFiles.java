package org.safesched.env.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.regex.Pattern;

/** Writes files so that a reader, or a crash, finds the old content or the new, never a part. */
public final class AtomicFiles {
  /** The end of the name of a file that is still being written, or whose writer was killed. */
  public static final String PARTIAL = ".partial";

  private AtomicFiles() {}

  /** Produces the content of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes everything to {@code out}, and leaves it open. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes text as UTF-8. */
  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Writes a file, making its folders and replacing any file of that name. */
  public static void write(Path file, Content content) {
    Path target = file.toAbsolutePath();
    Path partial = target.resolveSibling("." + UUID.randomUUID() + PARTIAL);
    try {
      Path folder = target.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try {
        try (FileChannel channel =
            FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
          OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
          content.writeTo(out);
          out.flush();
          channel.force(false);
        }
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write %s: %s. Check the path, its permissions and the free space."
              .formatted(file, reason(e)),
          e);
    }
  }

  /** Returns why a file operation failed, in a user's words. */
  public static String reason(IOException e) {
    if (e instanceof java.nio.file.NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof java.nio.file.AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof java.nio.file.FileAlreadyExistsException exists) {
      return exists.getFile() + " is a file, not a folder";
    }
    if (e instanceof java.nio.file.FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return String.valueOf(e.getMessage());
  }

  /** Returns whether a file is one that {@link #write} began and has not finished. */
  public static boolean isPartial(Path file) {
    return String.valueOf(file.getFileName()).matches("[.][-0-9a-f]{36}" + Pattern.quote(PARTIAL));
  }

  /**
   * Fails if no file could be written in a folder, which need not exist. Nothing is left behind.
   */
  public static void requireWritable(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (existing.getParent() != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      existing = existing.getParent();
    }
    try {
      if (!Files.isDirectory(existing)) {
        throw new java.nio.file.FileAlreadyExistsException(existing.toString());
      }
      // Permissions do not tell of a read-only or a full file system, so only a trial does.
      Files.delete(Files.createFile(existing.resolve("." + UUID.randomUUID() + PARTIAL)));
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write in %s: %s. Choose another folder.".formatted(folder, reason(e)), e);
    }
  }
}
