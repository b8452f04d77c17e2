package org.safesched.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import me.tongfei.progressbar.DefaultProgressBarRenderer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import me.tongfei.progressbar.ProgressState;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Progress;

/**
 * A bar that redraws itself on a terminal, or a line every half minute in a log. Work that ends
 * before the first line is due shows none.
 */
final class ConsoleProgress implements Progress {
  private static final Duration PATIENCE = Duration.ofMillis(700);
  private static final Duration REDRAW = Duration.ofMillis(250);
  private static final Duration LOG_INTERVAL = Duration.ofSeconds(30);
  private static final int WIDTH = 79;
  private static final int STATUS = 22;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier nanos;

  ConsoleProgress(PrintWriter err) {
    this(err, errorIsTerminal(), System::nanoTime);
  }

  ConsoleProgress(PrintWriter err, boolean terminal, LongSupplier nanos) {
    this.err = err;
    this.terminal = terminal;
    this.nanos = nanos;
  }

  /**
   * Java's console says nothing of standard error, so it decides only where the system does not.
   */
  @SuppressWarnings("SystemConsoleNull") // Its successor, isTerminal, is not in Java 17.
  private static boolean errorIsTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts|tty).*");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }

  @Override
  public Stage start(String what, long total) {
    return new Stage() {
      private final long started = nanos.getAsLong();
      private @Nullable ProgressBar bar;
      private String status = "";
      private long most;

      @Override
      public synchronized void update(long done) {
        // Workers may report out of order.
        most = Math.max(most, done);
        Duration elapsed = Duration.ofNanos(nanos.getAsLong() - started);
        if (bar == null && elapsed.compareTo(terminal ? PATIENCE : LOG_INTERVAL) >= 0) {
          bar = open(what, total, most, status, elapsed);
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

  private ProgressBar open(String what, long total, long done, String status, Duration elapsed) {
    AtomicReference<String> last = new AtomicReference<>("");
    Renderer renderer = new Renderer();
    ProgressBar bar =
        new ProgressBarBuilder()
            .setTaskName(Output.printable(what))
            .setInitialMax(total)
            .startsFrom(0, elapsed)
            .continuousUpdate()
            .setRenderer(renderer)
            .setUpdateIntervalMillis((int) (terminal ? REDRAW : LOG_INTERVAL).toMillis())
            .setConsumer(new DelegatingProgressBarConsumer(line -> draw(line, last), WIDTH))
            .build()
            .stepTo(done)
            .setExtraMessage(status);
    renderer.ready = true;
    bar.refresh();
    return bar;
  }

  /** The library draws its last line twice, which shows in a log. */
  private synchronized void draw(String line, AtomicReference<String> last) {
    if (line.isBlank()) {
      return;
    }
    String before = last.getAndSet(line);
    if (!terminal && (line.equals(before) || before.contains(" 100% ["))) {
      return;
    }
    err.print(terminal ? "\r" + line : line.stripTrailing() + System.lineSeparator());
    err.flush();
  }

  /** Draws the percentage and the bar from one state, and nothing before the first state is set. */
  private static final class Renderer extends DefaultProgressBarRenderer {
    private volatile boolean ready;

    Renderer() {
      super(ProgressBarStyle.ASCII, "", 1, false, null, ChronoUnit.SECONDS, true, Renderer::left);
    }

    @Override
    public String render(ProgressState state, int width) {
      synchronized (state) {
        return ready ? super.render(state, width) : "";
      }
    }

    private static Optional<Duration> left(ProgressState state) {
      double share = state.getNormalizedProgress();
      double millis = (double) state.getTotalElapsed().toMillis();
      return share > 0
          ? Optional.of(Duration.ofMillis((long) (millis * (1 - share) / share)))
          : Optional.empty();
    }
  }
}
