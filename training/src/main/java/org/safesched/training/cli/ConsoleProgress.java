package org.safesched.training.cli;

import java.io.PrintWriter;
import java.time.Duration;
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

  private final PrintWriter err;

  @SuppressWarnings("SystemConsoleNull") // Its successor, isTerminal, is not in Java 17.
  private final boolean terminal = System.console() != null;

  ConsoleProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public Stage start(String what, long total) {
    return new Stage() {
      private final long started = System.nanoTime();
      private @Nullable ProgressBar bar;
      private String status = "";

      @Override
      public synchronized void update(long done) {
        long elapsed = System.nanoTime() - started;
        if (bar == null && elapsed > PATIENCE.toNanos()) {
          bar = open(what, total, Duration.ofNanos(elapsed));
        }
        if (bar != null) {
          bar.stepTo(done).setExtraMessage(status);
        }
      }

      @Override
      public synchronized void status(String text) {
        status = Output.printable(text);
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

  private ProgressBar open(String what, long total, Duration elapsed) {
    return new ProgressBarBuilder()
        .setTaskName(Output.printable(what))
        .setInitialMax(total)
        .startsFrom(0, elapsed)
        .continuousUpdate()
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 250 : 10_000)
        .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
        .build();
  }

  private void draw(String line) {
    err.print(terminal ? "\r" + line : line.stripTrailing() + System.lineSeparator());
    err.flush();
  }
}
