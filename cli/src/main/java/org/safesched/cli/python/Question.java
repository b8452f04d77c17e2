package org.safesched.cli.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.env.State;

/** Gathers the numbers of a question to Python, about the states of one system. */
final class Question {
  private @Nullable StateRows row;
  private int[] numbers = new int[1 << 10];
  private int count;

  /** Adds a state: its planes of jobs, and then those of the CPU. */
  void add(State state) {
    if (row == null) {
      row = new StateRows(state.structure(), 1);
    }
    row.write(0, state);
    add(row.jobs);
    add(row.cpu);
  }

  void add(IntBuffer more) {
    reserve(more.capacity());
    more.get(0, numbers, count, more.capacity());
    count += more.capacity();
  }

  void add(int number) {
    reserve(1);
    numbers[count++] = number;
  }

  /** Adds a double as two numbers, the lower half first. */
  void addDouble(double number) {
    long bits = Double.doubleToRawLongBits(number);
    add((int) bits);
    add((int) (bits >>> Integer.SIZE));
  }

  private void reserve(int more) {
    if (count + more > numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * (count + more));
    }
  }

  /** Asks the question, starts the next one, and returns the answer. */
  ByteBuffer ask(PythonFunctions.Line line, String kind) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Integer.BYTES).order(ByteOrder.nativeOrder());
    bytes.asIntBuffer().put(numbers, 0, count);
    count = 0;
    // A user's functions are called one at a time.
    synchronized (line) {
      return ByteBuffer.wrap(line.ask(kind, bytes.array())).order(ByteOrder.nativeOrder());
    }
  }
}
