package org.safesched.agents.embedded.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;

/**
 * All that the embedded policy knows, in the whole numbers that a device holds.
 *
 * <p>Each task's state picks a {@linkplain TaskAxes row}, and so does the CPU's. A row has a bias
 * and two vectors: what it <em>gives</em> to the context, and what it <em>takes</em> from it. The
 * context is the sum of what all the picked rows give, with negative entries raised to 0. A row's
 * score is its bias plus the product of the context and what it takes.
 *
 * <p>The CPU's first row stands for no loaded job, and its score is that of idling. Where resuming
 * a job takes time, it has one more row for each task, whose score is added to that of the loaded
 * job.
 */
public final class LookupTables {
  /** The greatest length of a row's vectors. What a narrower row leaves out counts as 0. */
  public static final int LANES = 8;

  /** A bias is stored divided by 2 to this power. */
  public static final int BIAS_SHIFT = 5;

  private static final int MOST_UNROLLED = 16;

  /** An upper bound on the policy's code on a Cortex-M3, and the bytes of its constants. */
  private static final int CODE_BYTES = 1536;

  private static final int TASK_BYTES = 20;
  private static final int SPAN_BYTES = 12;
  private static final int VERSION = 1;

  public final Structure structure;
  public final int width;

  /** What a byte of {@link #gives} is for 0. No sum of such bytes exceeds 16 bits. */
  public final int zero;

  /** Whether starting a job can commit the CPU, so that it may be better to idle. */
  public final boolean commits;

  final TaskAxes[] axes;

  /** Each task's first row, then the CPU's, and then the number of rows. */
  final int[] first;

  /** By row: eight unsigned bytes, the first lowest. */
  final long[] gives;

  /** By row and lane. */
  final byte[] takes;

  final short[] biases;

  private LookupTables(Structure structure, int width, TaskAxes[] axes) {
    this.structure = structure;
    this.width = width;
    this.axes = axes;
    int size = axes.length;
    zero = Math.min(128, Short.MAX_VALUE / (size + 1));
    boolean switches = structure.switchTime() > 0;
    commits = switches || structure.tasks().stream().anyMatch(task -> !task.preemptive());
    boolean resumes = switches && anyPreemptive();
    first = new int[size + 2];
    for (int task = 0; task < size; task++) {
      first[task + 1] = first[task] + axes[task].rows;
    }
    first[size + 1] = first[size] + (resumes ? size + 1 : 1);
    gives = new long[first[size + 1]];
    takes = new byte[gives.length * LANES];
    biases = new short[gives.length];
  }

  /**
   * Returns the finest tables for a system that fit in so many bytes, and are no wider than asked.
   */
  public static LookupTables within(TaskSystem system, long flash, int width) {
    long least = 0;
    for (Resolution shape : Resolution.LADDER) {
      TaskAxes[] axes = new TaskAxes[system.size()];
      Arrays.setAll(axes, i -> TaskAxes.of(system.task(i), system.structure().task(i), shape));
      LookupTables tables =
          new LookupTables(system.structure(), Math.min(width, shape.width()), axes);
      least = tables.flash();
      if (least <= flash) {
        return tables;
      }
    }
    throw new InputException(
        "flash %s is too little for this system. Use %s bytes or more.".formatted(flash, least));
  }

  /** Returns an upper bound on the bytes of the exported policy, its code included. */
  public long flash() {
    int row = 2 * width + Short.BYTES;
    long bytes = CODE_BYTES + (long) rows(axes.length) * row;
    bytes += unrolled() ? axes.length * (anyPreemptive() ? 288L : 128L) : 0;
    for (TaskAxes task : axes) {
      bytes += TASK_BYTES + (long) task.spans().length * SPAN_BYTES;
      bytes += (long) task.vacantRows * width + (long) (task.rows - task.vacantRows) * row;
    }
    return bytes;
  }

  /**
   * Returns whether the exported code is repeated for each task, which pays for a few plain ones.
   */
  public boolean unrolled() {
    return axes.length <= MOST_UNROLLED
        && Arrays.stream(axes).allMatch(task -> task.vacantRows == task.ages);
  }

  private boolean anyPreemptive() {
    return structure.tasks().stream().anyMatch(TaskStructure::preemptive);
  }

  public TaskAxes axes(int task) {
    return axes[task];
  }

  /** Returns the number of rows of a task, or past the last task of the CPU. */
  public int rows(int owner) {
    return first[owner + 1] - first[owner];
  }

  /** Returns a row's unsigned bytes, the first lowest. */
  public long gives(int owner, int row) {
    return gives[first[owner] + row];
  }

  public int takes(int owner, int row, int lane) {
    return takes[(first[owner] + row) * LANES + lane];
  }

  public int bias(int owner, int row) {
    return biases[first[owner] + row];
  }

  /** Returns whether each row of other tables stands for the same states as here. */
  boolean cutLike(LookupTables other) {
    boolean alike = width == other.width && Arrays.equals(first, other.first);
    for (int task = 0; alike && task < axes.length; task++) {
      alike =
          axes[task].ages == other.axes[task].ages
              && Arrays.equals(axes[task].spans(), other.axes[task].spans());
    }
    return alike;
  }

  LookupTables copy() {
    LookupTables copy = new LookupTables(structure, width, axes);
    copy.copyFrom(this);
    return copy;
  }

  /** Takes on the rows of tables that are cut alike. */
  void copyFrom(LookupTables other) {
    System.arraycopy(other.gives, 0, gives, 0, gives.length);
    System.arraycopy(other.takes, 0, takes, 0, takes.length);
    System.arraycopy(other.biases, 0, biases, 0, biases.length);
  }

  /** Writes the cuts as well as the rows, so that no later way of cutting changes their meaning. */
  void write(DataOutputStream out) throws IOException {
    out.writeInt(VERSION);
    out.writeInt(axes.length);
    out.writeByte(width);
    for (TaskAxes task : axes) {
      out.writeByte(task.ages);
      out.writeByte(task.spans().length);
      for (TaskAxes.Span span : task.spans()) {
        out.writeInt(span.below());
        out.writeInt(span.outcome());
        out.writeByte(span.level());
      }
    }
    out.writeInt(gives.length);
    for (int row = 0; row < gives.length; row++) {
      out.writeLong(gives[row]);
      out.write(takes, row * LANES, LANES);
      out.writeShort(biases[row]);
    }
  }

  static LookupTables read(DataInputStream in, Structure structure) throws IOException {
    int version = in.readInt();
    if (version != VERSION) {
      throw new InputException(
          "format version %s is newer than this release reads. Upgrade safesched."
              .formatted(version));
    }
    requireFit(in.readInt() == structure.size());
    int width = in.readByte();
    TaskAxes[] axes = new TaskAxes[structure.size()];
    for (int task = 0; task < axes.length; task++) {
      int ages = in.readByte();
      TaskAxes.Span[] spans = new TaskAxes.Span[in.readByte()];
      for (int k = 0; k < spans.length; k++) {
        spans[k] = new TaskAxes.Span(in.readInt(), in.readInt(), in.readByte());
      }
      requireFit(spans[spans.length - 1].below() == structure.task(task).computation().max());
      axes[task] = new TaskAxes(structure.task(task), ages, spans);
    }
    LookupTables tables = new LookupTables(structure, width, axes);
    requireFit(in.readInt() == tables.gives.length);
    for (int row = 0; row < tables.gives.length; row++) {
      tables.gives[row] = in.readLong();
      in.readFully(tables.takes, row * LANES, LANES);
      tables.biases[row] = in.readShort();
    }
    return tables;
  }

  private static void requireFit(boolean fits) {
    if (!fits) {
      throw new InputException("the tables were made for another system. Train the agent anew.");
    }
  }
}
