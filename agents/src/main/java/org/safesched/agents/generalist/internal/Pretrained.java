package org.safesched.agents.generalist.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.safesched.agents.internal.CheckedFile;
import org.safesched.env.InputException;
import org.safesched.env.internal.AtomicFiles;

/** Finds the weights that {@link Pretraining} made: those that ship, or a user's own. */
public final class Pretrained {
  /** The network that the agent uses by default. */
  public static final String STANDARD = "standard";

  /** A quicker network, with about 1,000 multiply-adds for each candidate. */
  public static final String SMALL = "small";

  static final String DAMAGED =
      "the file is damaged, or pretrain did not write it. Copy it again, or train anew.";

  private Pretrained() {}

  /** Reads the shipped network of a name, or else the one in a folder that pretrain wrote. */
  public static Network named(String name) {
    try (var in = CheckedFile.ENDS_IN_INT.open(() -> open(name))) {
      return Network.read(in);
    } catch (CheckedFile.Damaged e) {
      throw new InputException("weights " + name + ": " + DAMAGED, e);
    } catch (IOException e) {
      throw new InputException(missing(name, AtomicFiles.reason(e)), e);
    } catch (InvalidPathException e) {
      throw new InputException(missing(name, "this is not a valid path"), e);
    } catch (InputException e) {
      throw e.at("weights " + name);
    }
  }

  private static String missing(String name, String reason) {
    return "weights %s: %s. Use %s, %s, or a folder that pretrain wrote."
        .formatted(name, reason, STANDARD, SMALL);
  }

  private static InputStream open(String name) throws IOException {
    if (List.of(STANDARD, SMALL).contains(name)) {
      return Objects.requireNonNull(
          Pretrained.class.getResourceAsStream(name + "/" + Pretraining.WEIGHTS));
    }
    Path path = Path.of(name);
    return Files.newInputStream(Files.isDirectory(path) ? path.resolve(Pretraining.WEIGHTS) : path);
  }
}
