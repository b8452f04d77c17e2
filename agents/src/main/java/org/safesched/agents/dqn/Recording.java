package org.safesched.agents.dqn;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.safesched.agents.AgentContext;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.kernel.StateVector;

/**
 * Reads the decisions in a NumPy file that {@code record} wrote. It needs two arrays of integers,
 * which is too little to load ND4J for.
 */
final class Recording {
  private static final int MOST_BYTES = 1 << 30;
  private static final String FIX = " Make one with safesched record, on this system.";

  /** What precedes the header in version 1 of the format: a magic string, a version, a length. */
  private static final int PREFIX = 10;

  private static final Pattern ROWS_OF_INTS =
      Pattern.compile("'descr': *'<i4', *'fortran_order': *False, *'shape': *\\((\\d{1,9}),");

  private Recording() {}

  private record Table(int rows, IntBuffer numbers) {}

  static void read(Path file, AgentContext context, Demonstrations into) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      add(table(zip, "states"), table(zip, "actions"), context, into);
    } catch (ZipException e) {
      throw new InputException(file + ": this is not a recording, or it is damaged." + FIX, e);
    } catch (IOException e) {
      throw new InputException(file + ": " + AtomicFiles.reason(e) + "." + FIX, e);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  private static void add(Table states, Table actions, AgentContext context, Demonstrations into) {
    Structure structure = context.system().structure();
    int[] row = new int[StateVector.length(structure)];
    if (states.rows < actions.rows
        || actions.numbers.remaining() != actions.rows
        || states.numbers.remaining() != (long) states.rows * row.length) {
      throw ofAnotherSystem();
    }
    Dynamics reading = new Dynamics(structure);
    Dynamics scratch = new Dynamics(structure);
    ActionFilter shield = context.newShield();
    ActionMask allowed = new ActionMask(structure.size());
    for (int step = 0; step < actions.rows; step++) {
      states.numbers.get(row);
      int action = actions.numbers.get();
      if (!StateVector.possible(row, structure) || action < 0 || action > structure.size()) {
        throw ofAnotherSystem();
      }
      StateVector.read(row, 0, reading);
      if (!reading.state().held()) {
        shield.allowed(reading.state(), allowed);
        into.add(scratch, reading.state(), allowed, action);
      }
    }
  }

  private static InputException ofAnotherSystem() {
    return new InputException("this recording is of another system." + FIX);
  }

  private static Table table(ZipFile zip, String name) throws IOException {
    ZipEntry entry = zip.getEntry(name + ".npy");
    if (entry == null) {
      throw new InputException("this recording holds no " + name + "." + FIX);
    }
    try (InputStream in = zip.getInputStream(entry)) {
      ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(MOST_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
      int start =
          bytes.limit() < PREFIX
              ? PREFIX
              : PREFIX + Short.toUnsignedInt(bytes.getShort(PREFIX - 2));
      int length = Math.min(start, bytes.limit());
      Matcher header =
          ROWS_OF_INTS.matcher(new String(bytes.array(), 0, length, StandardCharsets.ISO_8859_1));
      if (start > bytes.limit() || !header.find()) {
        throw new InputException("its " + name + " are not rows of 32-bit integers." + FIX);
      }
      return new Table(Integer.parseInt(header.group(1)), bytes.position(start).asIntBuffer());
    }
  }
}
