package org.safesched.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Progress;

/**
 * A bar that redraws itself on a terminal, or an occasional line in a log. Quick work shows none.
 */
final class ConsoleProgress implements Progress {
  private static final Duration PATIENCE = Duration.ofMillis(700);
  private static final int WIDTH = 79;
  private static final int STATUS = 22;

  private final PrintWriter err;
  private final Duration patience;

  @SuppressWarnings("SystemConsoleNull") // Its successor, isTerminal, is not in Java 17.
  private final boolean terminal = System.console() != null;

  ConsoleProgress(PrintWriter err) {
    this(err, PATIENCE);
  }

  ConsoleProgress(PrintWriter err, Duration patience) {
    this.err = err;
    this.patience = patience;
  }

  @Override
  public Stage start(String what, long total) {
    return new Stage() {
      private final long started = System.nanoTime();
      private @Nullable ProgressBar bar;
      private String status = "";
      private long most;

      @Override
      public synchronized void update(long done) {
        // Workers may report out of order.
        most = Math.max(most, done);
        long elapsed = System.nanoTime() - started;
        if (bar == null && elapsed >= patience.toNanos()) {
          bar = open(what, total, most, Duration.ofNanos(elapsed));
        }
        if (bar != null) {
          bar.stepTo(most).setExtraMessage(status);
        }
      }

      @Override
      public synchronized void status(String text) {
        // The bar gets the room that is left, and would shrink under a status that grows.
        status = (Output.printable(text) + " ".repeat(STATUS)).substring(0, STATUS);
      }

      @Override
      public synchronized void close() {
        if (bar != null) {
          bar.close();
          if (terminal) {
            err.println();
          }
        }
      }
    };
  }

  private ProgressBar open(String what, long total, long done, Duration elapsed) {
    AtomicReference<String> last = new AtomicReference<>("");
    return new ProgressBarBuilder()
        .setTaskName(Output.printable(what))
        .setInitialMax(total)
        .startsFrom(0, elapsed)
        .continuousUpdate()
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 250 : 10_000)
        .setConsumer(new DelegatingProgressBarConsumer(line -> draw(line, last), WIDTH))
        .build()
        .stepTo(done);
  }

  /** The library draws its last line twice, which shows in a log. */
  private synchronized void draw(String line, AtomicReference<String> last) {
    String before = last.getAndSet(line);
    if (!terminal && (line.isBlank() || line.equals(before) || before.contains(" 100% ["))) {
      return;
    }
    err.print(terminal ? "\r" + line : line.stripTrailing() + System.lineSeparator());
    err.flush();
  }
}
